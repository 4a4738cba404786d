package tms.capture.layer;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.WireReader;

/** Hytera's text protocol: bare, in HSTRP on its way to a repeater, or in HRNP on its way to a radio. */
final class HyteraText implements Wrapper {
    private static final int HSTRP = 0x324200;
    private static final int HRNP = 0x7E;
    private static final int HEADER = 5;
    private static final int END = 3;
    private static final int GROUP_ANSWER = 0xB2;

    @Override
    public int length(byte[] bytes, int at, int end) {
        int start = messageStart(bytes, at, end);
        if (end - start < HEADER + 3 || (bytes[start] & 0x7F) != 9 || (bytes[start + 1] & 0x3E) != 0) {
            return 0;
        }
        int opcode = bytes[start + 2] & 0xEF; // A1 and A2 are private, B1 and B2 for a group
        int size = WireReader.number(bytes, start + 3, 2);
        int length = start - at + HEADER + size + 2;
        if ((opcode == 0xA1 || opcode == 0xA2) && size >= 9 && size <= Pdu.MAX_SIZE) {
            return length;
        }
        return 0;
    }

    /** Past the envelope, if there is one. */
    private static int messageStart(byte[] bytes, int at, int end) {
        if (end - at > 12 && bytes[at] == HRNP && bytes[at + 3] == 0) {
            return at + 12;
        } else if (end - at <= 6 || bytes[at] != HSTRP >> 16 || WireReader.number(bytes, at, 3) != HSTRP) {
            return at;
        }
        int start = at + 6;
        for (boolean more = (bytes[at + 3] & 0x20) != 0;
                more && start + 2 <= end;
                start += 2 + (bytes[start + 1] & 255)) {
            more = bytes[start] < 0;
        }
        return start;
    }

    @Override
    public void open(byte[] packet, PayloadSink payloads) throws MalformedException {
        int start = messageStart(packet, 0, packet.length);
        var in = new WireReader(packet, payloads.fields);
        in.skip("envelope and type", start + 1);
        in.label("Hytera's text protocol");
        boolean hasOptions = (in.number("flags", 1) & 0x40) != 0;
        int opcode = in.number("opcode", 1);
        int end = start + HEADER + in.number("length", 2);
        int sum = 0;
        for (int i = start + 1; i < Math.min(end, packet.length); i++) {
            sum += packet[i];
        }
        if (end + 2 > packet.length || packet[end + 1] != END) {
            throw in.fault("the Hytera message does not end where its length says");
        } else if (packet[end] != (byte) (~sum + 0x33)) {
            throw new MalformedException(end, "the Hytera message's checksum failed");
        }
        int options = hasOptions ? in.number("option length", 2) : 0;
        in.label("", in.number("request ID", 4));
        boolean group = (opcode & 0x10) != 0;
        Target to = party(in, "destination", group);
        Target from = null;
        if (opcode != GROUP_ANSWER) {
            from = party(in, "source", false);
        }
        int size = end - options - (packet.length - in.remaining());
        if (size < 0 || ((opcode & 15) == 2 && size == 0)) {
            throw in.fault("the Hytera message is too short for its fields");
        }
        byte[] body = in.bytes("content", size);
        Event.Body content;
        if ((opcode & 15) == 1) {
            content = new Event.OtherText(
                    "hytera", new WireReader(body, payloads.fields).text("text", ByteOrder.LITTLE_ENDIAN));
        } else {
            content = answer(body[0] & 255);
        }
        payloads.event(new Event.Parties(from, to, 0), content, Arrays.copyOfRange(packet, start, end + 2));
    }

    private static @Nullable Target party(WireReader in, String name, boolean group) throws MalformedException {
        int id = in.number(name, 4) & Target.MAX_ID;
        in.label("", id);
        return PacketDecoder.target(id, group);
    }

    private static Event.Body answer(int result) {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("format", "hytera");
        values.put("negative", result != 0);
        values.put("result", result);
        return new Event.Foreign("ack", values);
    }

    /** Heartbeats, acknowledgements and other services in either envelope. */
    @Override
    public boolean carriesNoData(byte[] bytes) {
        return (bytes.length >= 6 && WireReader.number(bytes, 0, 3) == HSTRP)
                || (bytes.length >= 12 && bytes[0] == HRNP && WireReader.number(bytes, 8, 2) == bytes.length);
    }
}
