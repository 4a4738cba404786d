package tms.protocol;

import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Where real radios and programs depart from the specification of TMS. The plain readers ask here. */
public final class Quirks {
    private Quirks() {}

    /** One open firmware sends only the low byte of a size, so from 124 characters on it is short by 256 or more. */
    public static boolean lacksHighByte(byte[] payload) {
        int counted = payload.length - 2;
        if (counted < 256 || payload[0] != 0 || counted % 256 != (payload[1] & 255)) {
            return false;
        }
        for (int at = 2 + counted % 256; at < payload.length; at++) {
            if (payload[at] != 0) {
                return true;
            }
        }
        return false; // it is only padding
    }

    /** One library does not flag a text's further headers. The last is then known by saying UCS-2, with whole characters after it. */
    static boolean isUnflaggedEncoding(WireReader in, int ahead) {
        return (in.remaining() - ahead) % 2 == 1 && (in.peek(ahead, 1) & 0x9F) == Tms.UCS2;
    }

    /** One firmware drops the last byte of the CR LF, goes on big-endian, and ends with a zero. Returns null for any other text. */
    static @Nullable String shiftedText(WireReader in) throws MalformedException {
        int size = in.remaining();
        boolean isShifted = size >= 6 && in.peek(0, 3) == 0x0D000A && in.peek(3, 1) != 0 && in.peek(size - 1, 1) == 0;
        if (!isShifted) {
            return null;
        }
        in.skip("line break", 3);
        in.label("CR LF without its last byte, after which one firmware goes on big-endian");
        return in.text("text", in.remaining() - 1, ByteOrder.BIG_ENDIAN).replaceAll("\0+$", "");
    }

    /** A registration may have one zero after the bytes that its size counts. */
    static boolean isPaddedRegistration(byte[] payload) {
        return WireReader.number(payload, 0, 2) == payload.length - 3
                && payload[payload.length - 1] == 0
                && (payload[2] & 0x30) == 0x30;
    }
}
