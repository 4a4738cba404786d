package tms.decode.paste;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.decode.capture.Pcap;
import tms.decode.dissector.Frame;
import tms.decode.dissector.Layer;
import tms.decode.dissector.LayerDecoder;
import tms.decode.dissector.LayerDetector;
import tms.protocol.Pdu;
import tms.protocol.Port;

/** Joins hex that was wrapped over several lines. Lines that do not add up to a frame are judged one by one. */
final class LineJoiner {
    /** Bytes that start like nothing may yet be a burst, or a link header with IP to come. */
    private static final int MAX_UNKNOWN = 66;

    /** The widths at which tools usually wrap. After a line of one of them, it is worth waiting for the next. */
    private static final Set<Integer> WIDTHS = Set.of(8, 12, 16, 20, 24, 30, 32, 38, 40);

    private static final int MAX_LINES = 1 << 16;

    private final LayerDecoder layers;
    private final List<Frame> lines = new ArrayList<>();
    private byte[] joined = new byte[256];
    private int size;

    /** Where the last frame in the joined bytes starts. */
    private int cursor;

    /** How many of the lines, and of the bytes, make up whole frames. */
    private int wholeLines;

    private int wholeSize;

    /** The latest run of lines of one width that were no frames: how many, their width, and the number of the last. */
    private int strayLines;

    private int strayWidth;
    private long lastStrayLine;

    LineJoiner(LayerDecoder layers) {
        this.layers = layers;
    }

    FrameMatch match(byte[] bytes) {
        return match(bytes, layers.detector().at(bytes, 0, bytes.length));
    }

    private FrameMatch match(byte[] bytes, LayerDetector.@Nullable Shape shape) {
        if (shape != null && shape.sure() && shape.isWholeIn(bytes.length)) {
            return FrameMatch.WHOLE;
        }
        if (layers.expectsBlock(bytes.length) || Block.opensConfirmedData(bytes)) {
            return FrameMatch.WHOLE;
        }
        if (shape != null && shape.sure()) {
            return FrameMatch.START;
        }
        return FrameMatch.NONE;
    }

    /** Whether more bytes may belong to these. */
    boolean isUnfinished(byte[] bytes) {
        return match(bytes) != FrameMatch.WHOLE || isStandardText(bytes);
    }

    /** Whether some bytes are rather the next part of others than a frame of their own. */
    boolean isUnfinishedPart(byte[] before, byte[] next) {
        LayerDetector.Shape shape = layers.detector().at(before, 0, before.length);
        boolean fills = shape != null && before.length + next.length <= shape.length();
        return fills || match(next) != FrameMatch.WHOLE;
    }

    boolean isEmpty() {
        return lines.isEmpty();
    }

    /** Whether a line that reads like a mere number is more likely the end of what is here. */
    boolean expects(String number) {
        return !lines.isEmpty()
                && (wholeLines < lines.size() || isWrapped() || lines.size() > 1 || number.endsWith("00"));
    }

    /** Whether a frame has begun and is short of its size. */
    boolean isWaiting() {
        LayerDetector.Shape shape = null;
        if (!lines.isEmpty()) {
            shape = layers.detector().at(joined, cursor, size);
        }
        return shape != null && cursor + shape.length() > size;
    }

    void add(Frame line) {
        byte[] bytes = line.bytes();
        LayerDetector.Shape own = layers.detector().at(bytes, 0, bytes.length);
        if (!lines.isEmpty() && !continues(bytes, own)) {
            flush();
        }
        if (lines.isEmpty()
                && match(bytes, own) == FrameMatch.WHOLE
                && (line.surroundings() == Frame.Surroundings.AMONG_WORDS || !isStandardText(bytes))) {
            layers.decode(line, own);
            return;
        }
        lines.add(line);
        if (size + bytes.length > joined.length) {
            joined = Arrays.copyOf(joined, Math.max(size + bytes.length, 2 * joined.length));
        }
        System.arraycopy(bytes, 0, joined, size, bytes.length);
        size += bytes.length;
        LayerDetector.Shape shape = lastShape();
        boolean whole = shape != null && shape.isWholeIn(size - cursor);
        if (whole) {
            wholeLines = lines.size();
            wholeSize = size;
        }
        boolean hopeless = shape == null && size - cursor > MAX_UNKNOWN && !isText() && !isCapture();
        boolean mayGoOn = shape != null
                && shape.openEnded()
                && bytes.length == width()
                && (isWrapped() || shape.layer() == Layer.DMR_STANDARD);
        if ((whole && !mayGoOn) || hopeless || size > Frame.LIMIT || lines.size() == MAX_LINES) {
            flush();
        }
    }

    /** Such a text has no size, so only the next line tells whether it has ended. */
    private boolean isStandardText(byte[] bytes) {
        return LayerDetector.hasStandardPrefix(bytes) && !layers.expectsBlock(bytes.length);
    }

    /** No more has come for now, as on a live pipe. A text that was not wrapped at a usual width has then ended. */
    void pause() {
        if (!lines.isEmpty() && wholeLines == lines.size() && !isWrapped()) {
            flush();
        }
    }

    /** A line that looks like a frame's start is one, unless it is just what the waiting frame lacks. */
    private boolean continues(byte[] bytes, LayerDetector.@Nullable Shape own) {
        LayerDetector.Shape shape = layers.detector().at(joined, cursor, size);
        FrameMatch verdict = match(bytes, own);
        if (shape != null
                && shape.layer() == Layer.DMR_STANDARD
                && !isWrapped()
                && !layers.detector().continuesText(joined, cursor, size, bytes, bytes.length < width())) {
            return false;
        } else if (verdict == FrameMatch.NONE || isCapture()) {
            return wholeLines < lines.size() || bytes.length <= width();
        } else if (shape == null || cursor + shape.length() <= size) {
            return shape == null && cursor == 0 && own != null && isLinkHeader(bytes, own);
        }
        // Wrapped lines are of one width, and some start like a frame by chance, or hold the next layer's start.
        int lacking = cursor + shape.length() - size;
        boolean inner = shape.isOuter()
                && own != null
                && own.layer() != shape.layer()
                && bytes.length <= width()
                && (size - cursor <= shape.skip() + 28 || bytes.length == Math.min(width(), lacking));
        return inner
                || (verdict == FrameMatch.START
                        && (bytes.length == lacking || (lines.size() > 1 && bytes.length == width())));
    }

    /** Whether all so far is the link header of the IP packet that starts the next. */
    private boolean isLinkHeader(byte[] bytes, LayerDetector.Shape own) {
        byte[] both = ByteBuffer.allocate(size + bytes.length)
                .put(joined, 0, size)
                .put(bytes)
                .array();
        LayerDetector.Shape shape = null;
        if (own.layer() == Layer.IP) {
            shape = layers.detector().at(both, 0, both.length);
        }
        return shape != null && shape.layer() == Layer.IP && shape.skip() == size + own.skip();
    }

    /** Moves the cursor past the frames that have ended, and returns the shape of the one after them. */
    private LayerDetector.@Nullable Shape lastShape() {
        LayerDetector.Shape shape = null;
        if (!isCapture()) {
            shape = layers.detector().at(joined, cursor, size);
        }
        while (shape != null && cursor + shape.length() < size) {
            LayerDetector.Shape next = layers.detector().at(joined, cursor + shape.length(), size);
            if (shape.openEnded() && (next == null || !next.sure())) {
                break;
            }
            cursor += shape.length();
            shape = next;
        }
        return shape;
    }

    /** The bytes on the first line. */
    private int width() {
        return lines.get(0).bytes().length;
    }

    /** Whether the first line is as wide as a tool would wrap it, or is one word of a command line. */
    private boolean isWrapped() {
        return WIDTHS.contains(width()) || width() <= 4;
    }

    private boolean isCapture() {
        return size >= 4 && Pcap.startsWithMagic(joined);
    }

    /** Hytera's text has neither a prefix nor a size. */
    private boolean isText() {
        return size <= Pdu.MAX_SIZE
                && (WIDTHS.contains(width()) || width() <= 2)
                && Port.guess(Arrays.copyOf(joined, size)) == Port.DMR_STANDARD;
    }

    void flush() {
        if (lines.isEmpty()) {
            return;
        }
        LayerDetector.Shape first = layers.detector().at(joined, 0, size);
        // A wrapped frame that is cut short is one fault, not one for each line.
        boolean cutShort = first != null && first.sure() && first.length() > size && isWrapped();
        boolean blocks = first != null && first.layer() == Layer.BLOCKS;
        if (wholeLines == 0 && (cutShort || blocks || isCapture() || (first == null && isText()))) {
            wholeLines = lines.size();
            wholeSize = size;
        }
        if (wholeLines > 0) {
            Frame start = lines.get(0);
            if (first == null || !first.sure() || (first.isWeakInDump() && continuesDump(start))) {
                start = countStray(start);
                lastStrayLine = lines.get(wholeLines - 1).origin().line();
            }
            Pcap.decode(start.with(Arrays.copyOf(joined, wholeSize)), layers);
        }
        for (Frame line : lines.subList(wholeLines, lines.size())) {
            layers.decode(countStray(line));
        }
        lines.clear();
        size = cursor = wholeLines = wholeSize = 0;
    }

    /** A dump's lines follow each other at one width. Only its last is shorter. */
    private boolean continuesDump(Frame line) {
        int width = line.bytes().length;
        boolean fits = width == strayWidth || (width < strayWidth && strayLines > 1);
        return fits
                && line.surroundings() == Frame.Surroundings.ALONE
                && line.origin().line() == lastStrayLine + 1;
    }

    /** Notes a line that nothing vouches for, and returns it with its real surroundings. */
    private Frame countStray(Frame line) {
        boolean inDump = continuesDump(line);
        strayLines = inDump ? strayLines + 1 : 1;
        strayWidth = line.bytes().length;
        lastStrayLine = line.origin().line();
        if (strayLines > 2) {
            layers.sawDump();
        }
        return inDump ? line.inDump() : line;
    }
}
