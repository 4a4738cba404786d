package tms.capture.container;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.capture.layer.Frame;
import tms.capture.layer.Layer;
import tms.capture.layer.Layers;
import tms.capture.layer.Shapes;
import tms.protocol.Pdu;
import tms.protocol.Port;

/** Joins hex that was wrapped over several lines. Lines that do not add up to a frame are judged one by one. */
final class Joiner {
    /** Bytes that start like nothing may yet be a burst, or a link header with IP to come. */
    private static final int MOST_UNKNOWN = 66;
    /** The widths at which tools wrap. A frame with no size of its own goes on only after a line of one of them. */
    private static final Set<Integer> WIDTHS = Set.of(8, 12, 16, 20, 24, 30, 32, 38, 40);

    private static final int MOST_LINES = 1 << 16;

    private final Layers layers;
    private final List<Frame> lines = new ArrayList<>();
    private byte[] joined = new byte[256];
    private int size;
    /** Where the last frame in the joined bytes starts. */
    private int cursor;
    /** How many of the lines, and of the bytes, make up whole frames. */
    private int wholeLines;

    private int wholeSize;

    Joiner(Layers layers) {
        this.layers = layers;
    }

    Completeness judge(byte[] bytes, Frame.Label label) {
        if (layers.expectsBlock(bytes.length, label)) {
            return Completeness.WHOLE;
        }
        Shapes.Shape shape = layers.shapes().at(bytes, 0, bytes.length);
        if (shape == null || !shape.sure()) {
            return Completeness.NONE;
        }
        return shape.isWholeIn(bytes.length) ? Completeness.WHOLE : Completeness.START;
    }

    boolean isEmpty() {
        return lines.isEmpty();
    }

    /** Whether a frame has begun and is short of its size. */
    boolean isWaiting() {
        Shapes.Shape shape = lines.isEmpty() ? null : layers.shapes().at(joined, cursor, size);
        return shape != null && cursor + shape.length() > size;
    }

    void add(Frame line) {
        byte[] bytes = line.bytes();
        Completeness verdict = judge(bytes, line.label());
        if (!lines.isEmpty() && !continues(bytes, verdict)) {
            flush();
            verdict = judge(bytes, line.label());
        }
        if (lines.isEmpty() && verdict == Completeness.WHOLE && !mayGoOn(bytes, line)) {
            layers.decode(line);
            return;
        }
        lines.add(line);
        if (size + bytes.length > joined.length) {
            joined = Arrays.copyOf(joined, Math.max(size + bytes.length, 2 * joined.length));
        }
        System.arraycopy(bytes, 0, joined, size, bytes.length);
        size += bytes.length;
        Shapes.Shape shape = lastShape();
        boolean whole = shape != null && shape.isWholeIn(size - cursor);
        if (whole) {
            wholeLines = lines.size();
            wholeSize = size;
        }
        boolean fullLine = bytes.length == width() && isWrapped();
        boolean hopeless = shape == null && size - cursor > MOST_UNKNOWN && !isText() && !isCapture();
        boolean mayGoOn = shape != null && shape.openEnded() && fullLine;
        if ((whole && !mayGoOn) || hopeless || size > Frame.LIMIT || lines.size() == MOST_LINES) {
            flush();
        }
    }

    private boolean mayGoOn(byte[] bytes, Frame line) {
        return bytes[0] == 0
                && bytes[1] == '\r'
                && WIDTHS.contains(bytes.length)
                && !layers.expectsBlock(bytes.length, line.label());
    }

    /** A line that looks like a frame's start is one, unless it is just what the waiting frame lacks. */
    private boolean continues(byte[] bytes, Completeness verdict) {
        Shapes.Shape shape = layers.shapes().at(joined, cursor, size);
        if (verdict == Completeness.NONE || isCapture()) {
            return wholeLines < lines.size() || bytes.length <= width();
        } else if (shape == null || cursor + shape.length() <= size) {
            return false;
        }
        // Wrapped lines are of one width, and some start like a frame by chance, or hold the next layer's start.
        boolean nested = shape.layer() == Layer.IP || shape.layer() == Layer.DMRD;
        Shapes.Shape next = layers.shapes().at(bytes, 0, bytes.length);
        boolean inner = nested
                && size - cursor <= shape.skip() + 28
                && next != null
                && next.layer() != shape.layer()
                && bytes.length <= width();
        return inner || (verdict == Completeness.START && cursor + shape.length() == size + bytes.length);
    }

    /** Moves the cursor past the frames that have ended, and returns the shape of the one after them. */
    private Shapes.@Nullable Shape lastShape() {
        Shapes.Shape shape = isCapture() ? null : layers.shapes().at(joined, cursor, size);
        while (shape != null && cursor + shape.length() < size) {
            Shapes.Shape next = layers.shapes().at(joined, cursor + shape.length(), size);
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
        Shapes.Shape first = layers.shapes().at(joined, 0, size);
        // A wrapped frame that is cut short is one fault, not one for each line.
        boolean cutShort = first != null && first.sure() && first.length() > size && isWrapped();
        boolean blocks = first != null && first.layer() == Layer.BLOCKS;
        if (wholeLines == 0 && (cutShort || blocks || isCapture() || (first == null && isText()))) {
            wholeLines = lines.size();
            wholeSize = size;
        }
        if (wholeLines > 0) {
            Pcap.decode(lines.get(0).with(Arrays.copyOf(joined, wholeSize)), layers);
        }
        for (Frame line : lines.subList(wholeLines, lines.size())) {
            layers.decode(line);
        }
        lines.clear();
        size = cursor = wholeLines = wholeSize = 0;
    }
}
