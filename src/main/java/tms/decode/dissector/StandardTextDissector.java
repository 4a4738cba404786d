package tms.decode.dissector;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import tms.decode.event.InputStatistics;
import tms.protocol.MalformedException;
import tms.protocol.Port;
import tms.protocol.WireReader;

/** A DMR Standard text. It has no size and no checksum, and in Hytera's form not even the line break in front. */
final class StandardTextDissector implements Dissector {
    private static final int PREFIX_SIZE = 4;

    static boolean hasPrefix(byte[] bytes, int at, int end) {
        return end - at >= PREFIX_SIZE && WireReader.number(bytes, at, PREFIX_SIZE) == 0x000D000A;
    }

    @Override
    public int probe(byte[] bytes, int at, int end) {
        return hasPrefix(bytes, at, end) ? end - at : 0;
    }

    @Override
    public boolean resembles(byte[] bytes, Surroundings surroundings) {
        if (!hasPrefix(bytes, 0, bytes.length)) {
            return Port.guess(bytes) == Port.DMR_STANDARD
                    && (surroundings == Surroundings.LINE || bytes.length > PREFIX_SIZE);
        }
        return WellFormed.text(
                new String(bytes, PREFIX_SIZE, (bytes.length - PREFIX_SIZE) & ~1, UTF_16LE).replaceAll("\0+$", ""));
    }

    @Override
    public boolean hasSize() {
        return false;
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        if (mayBeMerePart(frame)) {
            out.passOver(InputStatistics.UNVERIFIED);
        } else {
            PduDissector.read(Port.DMR_STANDARD, frame, out);
        }
    }

    /** Among words nothing says that it is whole. On a paste's first line, though, it is what the user asks about. */
    private static boolean mayBeMerePart(Frame frame) {
        boolean isAskedAbout = frame.origin().line() == 1 && hasPrefix(frame.bytes(), 0, frame.bytes().length);
        boolean isBare = frame.trust() == Trust.UNPROVEN && frame.parties().port() == 0;
        return frame.surroundings() == Surroundings.AMONG_WORDS && isBare && !isAskedAbout;
    }
}
