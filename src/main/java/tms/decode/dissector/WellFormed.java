package tms.decode.dissector;

import tms.protocol.Ack;
import tms.protocol.Availability;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;
import tms.protocol.UnknownPdu;
import tms.protocol.WireReader;

/** Tells content that a radio would send from bytes that merely decode. */
final class WellFormed {
    private WellFormed() {}

    static boolean pdu(Pdu pdu, byte[] payload) {
        if (pdu instanceof Ack || pdu instanceof Availability) {
            // After the size, the first header and the address, these have two more headers at most.
            return WireReader.number(payload, 0, 2) <= 4 + (payload[3] & 255);
        }
        if (pdu instanceof Text text) {
            return !text.body().isEmpty() && text(text.subject()) && message(text.body());
        }
        if (pdu instanceof PlainText text) {
            return !text.body().isBlank() && message(text.body());
        }
        return !(pdu instanceof UnknownPdu);
    }

    /** A program may put a bell or an escape in a text. A NUL is padding, and is never part of one. */
    private static boolean message(String body) {
        if (text(body)) {
            return true;
        }
        String typed = body.replaceAll("[\\x01-\\x1F\\x7F]", "");
        return 2 * typed.length() > body.length() && text(typed) && words(typed);
    }

    /** Whether a person could have typed a text. Padding and a CRC that were taken for text rarely pass. */
    static boolean text(String text) {
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if ((c < ' ' || c > '~') && !isTypable(text.codePointAt(at))) {
                return false;
            }
        }
        return true;
    }

    static boolean isTypable(int c) {
        return switch (Character.getType(c)) {
            case Character.UNASSIGNED, Character.PRIVATE_USE -> false;
            case Character.CONTROL -> c == '\n' || c == '\r' || c == '\t';
            default -> c != 0xFFFD;
        };
    }

    /**
     * Whether a text reads as words. That is asked of one with no prefix, since a table of small numbers passes for
     * accented Latin or rare Cyrillic letters.
     */
    static boolean words(String text) {
        long common = text.chars()
                .filter(c -> (c >= ' ' && c <= '~') || (c >= 'Α' && c <= 'ω') || (c >= 'А' && c <= 'я'))
                .count();
        long letters =
                text.chars().filter(Character::isLetterOrDigit).distinct().count();
        return letters >= 2 && 3 * common >= 2L * text.length();
    }
}
