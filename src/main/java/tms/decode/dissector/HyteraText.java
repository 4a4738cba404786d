package tms.decode.dissector;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import tms.decode.event.Event;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.WireReader;

/** Hytera's text protocol, in a {@link HyteraFrame}. */
final class HyteraText implements Wrapper {

    private static final int GROUP_ANSWER = 0xB2;

    @Override
    public int probe(byte[] bytes, int at, int end) {
        int start = HyteraFrame.start(bytes, at, end);
        if (end - start < HyteraFrame.HEADER + 3 || (bytes[start] & 0x7F) != 9 || (bytes[start + 1] & 0x3E) != 0) {
            return 0;
        }
        int opcode = bytes[start + 2] & 0xEF; // A1 and A2 are private, B1 and B2 for a group
        int size = WireReader.number(bytes, start + 3, 2);
        int length = start - at + HyteraFrame.HEADER + size + HyteraFrame.TRAILER;
        if ((opcode != 0xA1 && opcode != 0xA2) || size < 9 || size > Pdu.MAX_SIZE) {
            return 0;
        }
        boolean hasPadByte = end - at == length + 1 && bytes[end - 1] == 0;
        return hasPadByte ? length + 1 : length;
    }

    @Override
    public boolean provesItself(byte[] bytes, int at, int end) {
        return HyteraFrame.isIntact(bytes, at, probe(bytes, at, end), end);
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        byte[] packet = frame.bytes();
        if (probe(packet, 0, packet.length) == 0) {
            throw new MalformedException(0, "it is no text and no position of Hytera's");
        }
        int start = HyteraFrame.start(packet, 0, packet.length);
        var in = new WireReader(packet, out.fields());
        in.skip("envelope and type", start + 1);
        in.label("Hytera's text protocol");
        boolean hasOptions = (in.number("flags", 1) & 0x40) != 0;
        int opcode = in.number("opcode", 1);
        in.skip("length", 2);
        int end = HyteraFrame.endOfContent(packet, start);
        boolean intact = HyteraFrame.hasRightChecksum(packet, start, end);
        // One program sends 0 in place of a checksum.
        if (!intact && packet[end] != 0) {
            throw HyteraFrame.checksumFault(end);
        }
        int options = hasOptions ? in.number("option length", 2) : 0;
        in.labelled("request ID", 4);
        boolean group = (opcode & 0x10) != 0;
        Target to = HyteraFrame.party(in, "destination", group);
        Target from = null;
        if (opcode != GROUP_ANSWER) {
            from = HyteraFrame.party(in, "source", false);
        }
        int size = end - options - (packet.length - in.remaining());
        if (size < 0 || ((opcode & 15) == 2 && size == 0)) {
            throw in.fault("the Hytera message is too short for its fields");
        }
        byte[] body = in.bytes("content", size);
        Frame message = frame.inner(
                        Arrays.copyOfRange(packet, start, end + HyteraFrame.TRAILER), new Event.Parties(from, to, 0))
                .labelledIf(intact)
                .warn(intact ? null : "it has 0 in place of a checksum");
        if ((opcode & 15) == 2) {
            out.report(message, answer(body[0] & 255));
            return;
        }
        String text = new WireReader(body, out.fields()).text("text", ByteOrder.LITTLE_ENDIAN);
        // A text from a Motorola radio keeps the line break that opens it there.
        String words = text.startsWith("\r\n") ? text.substring(2) : text;
        out.report(message.labelledIf(WellFormed.words(words)), new Event.OtherText("hytera", words));
    }

    private static Event.Body answer(int result) {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("format", "hytera");
        values.put("negative", result != 0);
        values.put("result", result);
        return new Event.Foreign("ack", values);
    }

    @Override
    public boolean carriesNoData(byte[] bytes) {
        return HyteraFrame.isEnvelope(bytes);
    }
}
