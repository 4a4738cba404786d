package tms.decode.paste;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.decode.capture.Pcap;
import tms.decode.dissector.Frame;
import tms.decode.dissector.Layer;
import tms.decode.dissector.LayerDecoder;
import tms.decode.dissector.LayerDetector;
import tms.decode.line.LogLine;

/** Tries each {@link Notation} on a line that is no ordinary hex, and takes the first that gives a packet. */
final class NotationReader {
    /** A paste may mix notations. A longer input keeps to those that it has used, or to hex, once it has shown a message. */
    private static final int LONGEST_PASTE = 100;

    /** A count or a length may stand before a run of numbers. */
    private static final int MOST_LEADING = 3;

    /** Less than this is a frame by chance too often. */
    private static final int SHORTEST_DISTINCT = 10;

    private final LayerDecoder layers;
    private final LineJoiner joiner;
    private final Set<Notation> used = EnumSet.noneOf(Notation.class);

    /** The notation of the line before, whose frame this one may continue. */
    private @Nullable Notation previous;

    private long previousLine;

    NotationReader(LayerDecoder layers, LineJoiner joiner) {
        this.layers = layers;
        this.joiner = joiner;
    }

    /** Returns whether the line continues a frame that is wrapped. */
    boolean continues(LogLine line) {
        if (previous == null || line.number() != previousLine + 1 || joiner.isEmpty()) {
            return false;
        }
        List<byte[]> readings = previous.readings(line.text());
        if (readings.size() != 1) {
            return false;
        }
        take(previous, readings.get(0), line, Frame.Surroundings.ENCLOSED);
        return true;
    }

    /** Returns whether the line holds a frame, or the start of one. */
    boolean read(LogLine line) {
        String text = line.text();
        if (text.startsWith("#") || text.startsWith("// ")) {
            return false;
        }
        boolean isDecided = line.number() > LONGEST_PASTE && layers.statistics().hasMessages();
        for (Notation notation : isDecided ? used : EnumSet.allOf(Notation.class)) {
            for (byte[] reading : notation.readings(text)) {
                if (offer(notation, reading, line)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean offer(Notation notation, byte[] bytes, LogLine line) {
        if (Pcap.startsWithMagic(bytes)) {
            return begin(notation, bytes, line, Frame.Surroundings.ENCLOSED);
        }
        int mostLeading = notation == Notation.BASE64 ? 0 : MOST_LEADING;
        for (int start = 0; start <= mostLeading && start < bytes.length; start++) {
            LayerDetector.Shape shape = layers.detector().at(bytes, start, bytes.length);
            if (shape != null && isDistinct(shape)) {
                int end = Math.min(bytes.length, start + shape.length());
                boolean moreFollows = shape.openEnded() || layers.detector().isFrameAt(bytes, end);
                byte[] frame = Arrays.copyOfRange(bytes, start, moreFollows ? bytes.length : end);
                return begin(notation, frame, line, Frame.Surroundings.ENCLOSED);
            }
        }
        LayerDetector.Shape shape = layers.detector().at(bytes, 0, bytes.length);
        boolean isWeakFrame =
                shape != null && shape.sure() && shape.layer() != Layer.BLOCKS && shape.isWholeIn(bytes.length);
        return isWeakFrame && begin(notation, bytes, line, Frame.Surroundings.GUESSED);
    }

    /** A block has only a CRC-16, and a DMR Standard text only its line break. */
    private static boolean isDistinct(LayerDetector.Shape shape) {
        return shape.sure()
                && !shape.isWeakInDump()
                && shape.layer() != Layer.LRRP
                && shape.length() >= SHORTEST_DISTINCT;
    }

    private boolean begin(Notation notation, byte[] bytes, LogLine line, Frame.Surroundings surroundings) {
        joiner.flush();
        layers.sawWords();
        layers.statistics().noteNotation(notation.description);
        used.add(notation);
        take(notation, bytes, line, surroundings);
        return true;
    }

    private void take(Notation notation, byte[] bytes, LogLine line, Frame.Surroundings surroundings) {
        previous = notation;
        previousLine = line.number();
        joiner.add(new Frame(bytes, line.origin(), surroundings));
        // A DMR Standard text has no size, so only the next line tells whether it has ended.
        if (surroundings == Frame.Surroundings.GUESSED && !LayerDetector.hasStandardPrefix(bytes)) {
            joiner.flush();
        }
    }
}
