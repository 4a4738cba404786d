package tms.protocol;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A text in the DMR Standard format, which has no sequence number and no acknowledgement. */
public record PlainText(String body, Order order) implements Pdu {
    private static final int PREFIX = 0x000D000A;

    /** The makes disagree on the byte order of the UTF-16. */
    public enum Order {
        /** With a line break in front, as AnyTone and its relatives write it. */
        LITTLE_ENDIAN,
        /** With nothing in front, as Hytera writes it. */
        BIG_ENDIAN
    }

    /** A text in the usual order, which is little-endian. */
    public PlainText(String body) {
        this(body, Order.LITTLE_ENDIAN);
    }

    @Override
    public byte[] encode() {
        if (order == Order.BIG_ENDIAN) {
            // An empty datagram would be no text at all.
            return (body.isEmpty() ? "\0" : body).getBytes(UTF_16BE);
        }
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
            return new PlainText(in.text("text", ByteOrder.BIG_ENDIAN), Order.BIG_ENDIAN);
        }
        in.skip("prefix", 4);
        in.label("DMR Standard; little-endian text follows");
        return new PlainText(in.text("text", ByteOrder.LITTLE_ENDIAN));
    }
}
