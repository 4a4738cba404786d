package tms.air;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.UnsupportedCharsetException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.air.code.Bits;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** The character sets of defined short data and of UDT. */
final class ShortTexts {
    private static final int SEVEN_BIT = 2;
    private static final String BCD = "0123456789*#????";

    private ShortTexts() {}

    static Content shortData(DataHeader header, byte[] data, Fields fields) throws MalformedException {
        if (isHyteraLocation(data)) {
            return new Content.Opaque("defined short data", data);
        }
        int format = (header.bytes()[8] & 255) >> 2;
        String text;
        if (format < SEVEN_BIT) { // Hytera-style radios say binary or BCD, and send UTF-16 LE all the same
            var in = new WireReader(data, fields);
            in.skip("lead bytes", 2);
            in.label("not interpreted");
            if (data.length % 2 == 0) {
                text = in.text("text", ByteOrder.LITTLE_ENDIAN);
            } else {
                text = null;
            }
        } else {
            if (format == SEVEN_BIT) {
                text = packed(data, data.length * 8 - (header.bytes()[9] & 7), 7);
            } else {
                text = decode(data, charset(format));
            }
            if (text == null && charset(format).startsWith("UTF-32")) {
                text = decode(data, "UTF-16BE"); // one radio says UTF-32 and sends this
            }
            fields.add("text", data, requireNonNullElse(text, "not in the character set that the header names"));
        }
        if (text == null) {
            return new Content.Opaque("defined short data", data);
        }
        return new Content.ShortText(text);
    }

    /** Two lead bytes, and then a frame of service 8 whose length leads to its end mark. It could pass for a text. */
    private static boolean isHyteraLocation(byte[] data) {
        if (data.length < 9 || (data[2] & 0x7F) != 8) {
            return false;
        }
        int endMark = 8 + WireReader.number(data, 5, 2);
        return endMark < data.length && data[endMark] == 3;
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
    static Content udt(DataHeader header, byte[] data, Fields fields) {
        int bits = Math.max(0, 8 * data.length - 16 - 4 * ((header.bytes()[8] & 255) >> 3));
        String text = switch (header.bytes()[1] & 15) {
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
