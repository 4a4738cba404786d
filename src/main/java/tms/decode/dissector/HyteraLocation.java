package tms.decode.dissector;

import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.decode.event.Event;
import tms.position.HyteraPosition;
import tms.position.Position;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Target;
import tms.protocol.WireReader;

/** Hytera's location protocol, in a {@link HyteraFrame}. */
final class HyteraLocation implements Wrapper {
    /** On the air, the frame follows this many bytes of short data. */
    private static final int AIR_LEAD = 2;

    private static final int SERVICE = 8;
    private static final int LONGEST_CONTENT = 100;

    /** A request ID and a radio, which every message starts with. */
    private static final int SHORTEST_CONTENT = 8;

    private static final int PERIODIC_REPORT = 0xD003;
    private static final Set<Integer> REQUESTS = Set.of(0xA001, 0xD001);
    private static final Set<Integer> REPORTS = Set.of(0xA002, 0xA003, PERIODIC_REPORT, 0xD004);

    /** What one frame says. */
    private record Message(Event.Parties parties, Event.Body body, byte[] frame) {}

    @Override
    public int probe(byte[] bytes, int at, int end) {
        return lengthAt(bytes, at, end);
    }

    @Override
    public boolean provesItself(byte[] bytes, int at, int end) {
        return HyteraFrame.isIntact(bytes, at, lengthAt(bytes, at, end), end);
    }

    private static int lengthAt(byte[] bytes, int at, int end) {
        int start = HyteraFrame.start(bytes, at, end);
        if (end - start < HyteraFrame.HEADER + 3 || (bytes[start] & 0x7F) != SERVICE) {
            return 0;
        }
        int opcode = WireReader.number(bytes, start + 1, 2);
        int size = WireReader.number(bytes, start + 3, 2);
        boolean known = REQUESTS.contains(opcode) || REPORTS.contains(opcode);
        if (!known || size < SHORTEST_CONTENT || size > LONGEST_CONTENT) {
            return 0;
        }
        return start - at + HyteraFrame.HEADER + size + HyteraFrame.TRAILER;
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        byte[] packet = frame.bytes();
        Message message = read(packet, HyteraFrame.start(packet, 0, packet.length), false, out.fields());
        out.report(frame.inner(message.frame, message.parties).trusted(Trust.CHECKSUMMED), message.body);
    }

    /** What data off the air says, if it is such a frame. */
    static Event.@Nullable Body inShortData(byte[] data, Fields fields) {
        if (data.length <= AIR_LEAD || lengthAt(data, AIR_LEAD, data.length) == 0) {
            return null;
        }
        try {
            return read(data, HyteraFrame.start(data, AIR_LEAD, data.length), true, fields).body;
        } catch (MalformedException e) {
            return Event.Failure.of(e);
        }
    }

    /** Where a checksum around the frame vouches for it, a wrong one of its own is only a warning. */
    private static Message read(byte[] packet, int start, boolean vouched, Fields fields) throws MalformedException {
        int end = HyteraFrame.endOfContent(packet, start);
        boolean intact = HyteraFrame.hasRightChecksum(packet, start, end);
        if (!intact && !vouched) {
            throw HyteraFrame.checksumFault(end);
        }
        byte[] frame = Arrays.copyOfRange(packet, start, end + HyteraFrame.TRAILER);
        var in = new WireReader(Arrays.copyOf(packet, end), fields);
        in.skip("envelope and type", start + 1);
        in.label("Hytera's location protocol");
        int opcode = in.number("opcode", 2);
        in.label(REQUESTS.contains(opcode) ? "a request" : "a report");
        in.label("bytes: ", in.number("length", 2));
        in.labelled("request ID", 4);
        Target radio = HyteraFrame.party(in, "radio", false);
        if (REQUESTS.contains(opcode)) {
            return new Message(new Event.Parties(null, radio, 0), LrrpDissector.NO_REPORT, frame);
        }
        Position position = readPosition(in, opcode);
        if (!intact) {
            position = position.warn("its own checksum is wrong; the CRC-32 vouches for the content");
        }
        return new Message(new Event.Parties(radio, null, 0), new Event.Located(position), frame);
    }

    private static Position readPosition(WireReader in, int opcode) throws MalformedException {
        if (opcode != PERIODIC_REPORT) {
            int result = in.labelled("result", 2);
            if (result != 0) {
                return HyteraPosition.ofFailure(result);
            }
        }
        return HyteraPosition.read(in);
    }
}
