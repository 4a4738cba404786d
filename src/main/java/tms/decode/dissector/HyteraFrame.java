package tms.decode.dissector;

import org.jspecify.annotations.Nullable;
import tms.protocol.MalformedException;
import tms.protocol.Target;
import tms.protocol.WireReader;

/**
 * The frame that Hytera's text and location protocols share: a service, an opcode, a length, the content, a checksum
 * and an end mark. It comes bare, in HSTRP on its way to a repeater, or in HRNP on its way to a radio.
 */
final class HyteraFrame {
    static final int HEADER = 5;
    static final int TRAILER = 2;

    private static final int HSTRP = 0x324200;
    private static final int HRNP = 0x7E;
    private static final int END = 3;

    private HyteraFrame() {}

    /** Past the envelope, if there is one. */
    static int start(byte[] bytes, int at, int end) {
        if (end - at > 12 && bytes[at] == HRNP && bytes[at + 3] == 0) {
            return at + 12;
        }
        if (end - at <= 6 || bytes[at] != HSTRP >> 16 || WireReader.number(bytes, at, 3) != HSTRP) {
            return at;
        }
        int start = at + 6;
        boolean hasOption = (bytes[at + 3] & 0x20) != 0;
        while (hasOption && start + 2 <= end) {
            hasOption = bytes[start] < 0;
            start += 2 + (bytes[start + 1] & 255);
        }
        return start;
    }

    /** Heartbeats, acknowledgements and other services come in the same envelopes. */
    static boolean isEnvelope(byte[] bytes) {
        return (bytes.length >= 6 && WireReader.number(bytes, 0, 3) == HSTRP)
                || (bytes.length >= 12 && bytes[0] == HRNP && WireReader.number(bytes, 8, 2) == bytes.length);
    }

    /** Where the content of the frame at a place ends, and its checksum is. Throws unless the end mark follows. */
    static int endOfContent(byte[] packet, int start) throws MalformedException {
        int end = start + HEADER + WireReader.number(packet, start + 3, 2);
        if (end + TRAILER > packet.length || packet[end + 1] != END) {
            throw new MalformedException(start + 3, "the Hytera message does not end where its length says");
        }
        return end;
    }

    static boolean hasRightChecksum(byte[] packet, int start, int endOfContent) {
        int sum = 0;
        for (int i = start + 1; i < endOfContent; i++) {
            sum += packet[i];
        }
        return packet[endOfContent] == (byte) (~sum + 0x33);
    }

    /** Whether the frame of this length, with its envelope, is all there and has its end mark and a right checksum. */
    static boolean isIntact(byte[] bytes, int at, int length, int end) {
        int last = at + length - 1;
        return length > 0
                && last < end
                && bytes[last] == END
                && hasRightChecksum(bytes, start(bytes, at, end), last - 1);
    }

    static MalformedException checksumFault(int endOfContent) {
        return new MalformedException(endOfContent, "the Hytera message's checksum failed");
    }

    /** Reads an address, whose first byte is a network. */
    static @Nullable Target party(WireReader in, String name, boolean group) throws MalformedException {
        int id = in.number(name, 4) & Target.MAX_ID;
        in.label("", id);
        return AirChannels.party(id, group);
    }
}
