package tms.protocol;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A text in the DMR Standard format, which has no sequence number and no acknowledgement. */
public record PlainText(String body) implements Pdu {
    private static final int PREFIX = 0x000D000A;

    @Override
    public byte[] encode() {
        byte[] text = body.getBytes(UTF_16LE);
        return ByteBuffer.allocate(4 + text.length).putInt(PREFIX).put(text).array();
    }

    static boolean hasPrefix(byte[] payload) {
        return payload.length >= 4 && WireReader.number(payload, 0, 4) == PREFIX;
    }

    static PlainText decode(byte[] payload, Fields fields) throws MalformedException {
        var in = new WireReader(payload, fields);
        if (payload.length == 0) {
            throw in.fault("the payload is empty");
        }
        if (!hasPrefix(payload)) {
            return new PlainText(in.text("text", ByteOrder.BIG_ENDIAN)); // as Hytera sends it
        }
        in.skip("prefix", 4);
        in.label("DMR Standard; little-endian text follows");
        return new PlainText(in.text("text", ByteOrder.LITTLE_ENDIAN));
    }
}
