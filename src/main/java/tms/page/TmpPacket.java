package tms.page;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;

/**
 * A packet either way: SOH, a header of four characters, a body, EOT and four digits of CRC.
 *
 * @param header unique to each packet; a reply repeats it
 * @param body a page between STX and ETX, or one control character
 * @param crc the digits as they stand
 */
public record TmpPacket(String header, String body, String crc) {
    static final char SOH = 1;
    static final char STX = 2;
    static final char ETX = 3;
    static final char EOT = 4;

    private static final int LONGEST = 1024;

    /** What a packet says. */
    public enum Kind {
        PAGE(STX),
        ENQ((char) 5),
        ACK((char) 6),
        NAK((char) 0x15),
        SYNC((char) 0x16),
        CAN((char) 0x18);

        private final char code;

        Kind(char code) {
            this.code = code;
        }

        static @Nullable Kind of(int code) {
            for (Kind kind : values()) {
                if (kind.code == code) {
                    return kind;
                }
            }
            return null;
        }
    }

    /** A page, or with none, an enquiry. */
    public static TmpPacket of(String header, @Nullable Page page, TmpCrc crc) {
        if (page == null) {
            return of(header, Kind.ENQ, crc);
        }
        return seal(header, STX + page.fields() + ETX, crc);
    }

    static TmpPacket of(String header, Kind kind, TmpCrc crc) {
        return seal(header, String.valueOf(kind.code), crc);
    }

    private static TmpPacket seal(String header, String body, TmpCrc crc) {
        return new TmpPacket(header, body, crc.digits(SOH + header + body + EOT));
    }

    /** The length of the packet at a place; beyond the end if it is unfinished; 0 if none starts there. */
    public static int length(byte[] bytes, int at, int end) {
        if (end - at < 6 || bytes[at] != SOH || Kind.of(bytes[at + 5]) == null) {
            return 0;
        }
        for (int i = 1; i < Math.min(end - at, LONGEST); i++) {
            byte b = bytes[at + i];
            if (b == EOT && i > 5) {
                return i + 5;
            } else if (b == SOH || (i < 5 && b < ' ')) {
                return 0;
            }
        }
        return end - at < LONGEST ? end - at + 5 : 0;
    }

    /** Reads exactly one whole packet. */
    public static TmpPacket parse(byte[] bytes) {
        if (bytes.length == 0 || length(bytes, 0, bytes.length) != bytes.length) {
            throw new BadInputException("this is not a whole TMP packet: SOH, header, body, EOT and four digits");
        }
        String text = new String(bytes, ISO_8859_1);
        return new TmpPacket(
                text.substring(1, 5), text.substring(5, text.length() - 5), text.substring(text.length() - 4));
    }

    public byte[] encode() {
        return (SOH + header + body + EOT + crc).getBytes(ISO_8859_1);
    }

    public Kind kind() {
        return requireNonNull(Kind.of(body.charAt(0)));
    }

    /** The page in a packet of that kind. Throws if a field is bad. */
    public Page page() {
        return fields().page();
    }

    /** The fields in a packet of that kind. */
    public PageFields fields() {
        if (body.length() < 2 || body.charAt(body.length() - 1) != ETX) {
            throw new BadInputException("the page does not end with ETX");
        }
        return PageFields.parse(body.substring(1, body.length() - 1));
    }

    public boolean fits(TmpCrc guess) {
        return guess.digits(SOH + header + body + EOT).equalsIgnoreCase(crc);
    }

    /** The known CRCs that give this packet's digits. */
    public List<TmpCrc> fitting() {
        return TmpCrc.known().stream().filter(this::fits).toList();
    }
}
