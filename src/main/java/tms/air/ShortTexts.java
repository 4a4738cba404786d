package tms.air;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.UnsupportedCharsetException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.air.code.Bits;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/** The character sets of defined short data and of UDT. */
final class ShortTexts {
    private static final int SEVEN_BIT = 2;
    private static final String BCD = "0123456789*#????";

    private ShortTexts() {}

    static Content shortData(DataHeader header, byte[] data, Fields fields) throws MalformedException {
        String text = Quirks.isHyteraLocation(data) ? null : shortText(header, data, fields);
        return text == null ? new Content.Opaque("defined short data", data) : new Content.ShortText(text);
    }

    private static @Nullable String shortText(DataHeader header, byte[] data, Fields fields) throws MalformedException {
        int format = header.definedDataFormat();
        if (format < SEVEN_BIT) {
            return Quirks.textInBinaryData(data, fields);
        }
        String text = format == SEVEN_BIT
                ? packed(data, data.length * 8 - header.padBits() % 8, 7)
                : decode(data, charset(format));
        String other = Quirks.realCharset(charset(format));
        if (text == null && other != null) {
            text = decode(data, other);
        }
        fields.add("text", data, requireNonNullElse(text, "not in the character set that the header names"));
        return text;
    }

    private static String charset(int format) {
        if (format <= 17) {
            return "ISO-8859-" + (format <= 13 ? format - 2 : format - 1);
        }
        if (format > 24) {
            return "unknown";
        }
        return List.of("UTF-8", "UTF-16", "UTF-16BE", "UTF-16LE", "UTF-32", "UTF-32BE", "UTF-32LE")
                .get(format - 18);
    }

    /** The data is the blocks with their CRC, which is right. */
    static Content udt(DataHeader header, byte[] data, int textBits, Fields fields) {
        int bits = Math.max(0, textBits);
        String text = switch (header.udtFormat()) {
            case 2 -> packed(data, bits, 4);
            case 3 -> packed(data, bits, 7);
            case 4 -> decode(Arrays.copyOf(data, bits / 8), "ISO-8859-1");
            case 7 -> decode(Arrays.copyOf(data, bits / 16 * 2), "UTF-16BE");
            case 10 -> {
                if (bits < 32) {
                    yield null;
                }
                yield decode(Arrays.copyOfRange(data, 4, bits / 16 * 2), "UTF-16BE"); // after an address
            }
            default -> null;
        };
        fields.add("UDT", data, requireNonNullElse(text, "no text"));
        if (text == null) {
            return new Content.Opaque("UDT", data);
        }
        return new Content.UdtText(text);
    }

    /** Digits of 4 bits or characters of 7, the high bit first. */
    private static String packed(byte[] data, int bits, int width) {
        var text = new StringBuilder();
        for (int at = 0; at + width <= bits; at += width) {
            int value = (int) Bits.get(data, at, width);
            text.append(width == 4 ? BCD.charAt(value) : (char) value);
        }
        return trim(text.toString());
    }

    /** Java lacks two parts of ISO 8859, of which the ASCII half can still be read. */
    private static @Nullable String decode(byte[] data, String name) {
        try {
            Charset charset;
            if (name.startsWith("ISO") && !Charset.isSupported(name)) {
                charset = US_ASCII;
            } else {
                charset = Charset.forName(name);
            }
            return trim(charset.newDecoder().decode(ByteBuffer.wrap(data)).toString());
        } catch (CharacterCodingException | UnsupportedCharsetException e) {
            return null;
        }
    }

    private static String trim(String text) {
        int length = text.length();
        while (length > 0 && text.charAt(length - 1) == 0) {
            length--;
        }
        return text.substring(0, length);
    }
}
