package tms.capture.layer;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.air.Content;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.UnknownPdu;

/** Texts that have neither a size nor a checksum of their own, and so are the last guess. */
final class UnframedTexts {
    private static final int COMPRESSED_SIZE = 5;

    private UnframedTexts() {}

    /** The payload behind a compressed UDP/IP header that stands bare, if that is what some bytes are. */
    static Content.@Nullable Udp compressed(byte[] bytes) {
        if (bytes.length < COMPRESSED_SIZE + 3 || (bytes[2] & 0xCC) != 0 || (bytes[3] & 0x7F) != (bytes[4] & 0x7F)) {
            return null;
        }
        Port port = switch (bytes[4] & 0x7F) {
            case 1 -> Port.DMR_STANDARD;
            case 97 -> Port.ARS;
            case 98 -> Port.TMS;
            default -> null;
        };
        byte[] payload = Arrays.copyOfRange(bytes, COMPRESSED_SIZE, bytes.length);
        try {
            Pdu pdu = null;
            if (port != null) {
                pdu = port.decode(payload, Fields.NONE);
            }
            boolean fits = pdu != null
                    && !(pdu instanceof UnknownPdu)
                    && !(pdu instanceof PlainText text && !isText(text.body()));
            if (port != null && fits) {
                return new Content.Udp(port.number(), port.number(), payload);
            }
            return null;
        } catch (MalformedException e) {
            return null;
        }
    }

    /** Whether a person could have typed it. Padding and a CRC that were taken for text rarely pass. */
    static boolean isText(String text) {
        return text.codePoints().allMatch(c -> switch (Character.getType(c)) {
            case Character.UNASSIGNED, Character.PRIVATE_USE -> false;
            case Character.CONTROL -> c == '\n' || c == '\r' || c == '\t';
            default -> c != 0xFFFD;
        });
    }
}
