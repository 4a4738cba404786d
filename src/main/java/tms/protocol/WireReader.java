package tms.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads big-endian fields within bounds, and labels them for whoever watches. */
public final class WireReader {
    private final byte[] bytes;
    private final Fields fields;
    private int at;
    private int end;
    private int start;
    private String name = "";

    public WireReader(byte[] bytes, Fields fields) {
        this.bytes = bytes;
        this.fields = fields;
        this.end = bytes.length;
    }

    /** An unsigned number of up to four bytes, at a place known to be within bounds. */
    public static int number(byte[] bytes, int at, int size) {
        int value = 0;
        for (int i = at; i < at + size; i++) {
            value = value << 8 | (bytes[i] & 255);
        }
        return value;
    }

    public int number(String field, int size) throws MalformedException {
        skip(field, size);
        return number(bytes, start, size);
    }

    /** Reads a number that is its own label, such as an ID or a port. */
    public int labelled(String field, int size) throws MalformedException {
        int value = number(field, size);
        label("", value);
        return value;
    }

    public byte[] bytes(String field, int size) throws MalformedException {
        skip(field, size);
        return Arrays.copyOfRange(bytes, start, at);
    }

    public void skip(String field, int size) throws MalformedException {
        if (size > remaining()) {
            throw new MalformedException(
                    at, "the " + field + " needs " + size + " bytes, and " + remaining() + " are left");
        }
        name = field;
        start = at;
        at += size;
    }

    /** Reads the two-byte size that opens a TMS or ARS PDU. Only zero padding may follow what it counts. */
    void size() throws MalformedException {
        int size = number("size", 2);
        label("bytes that follow: ", size);
        int last = end;
        while (last > at + size && bytes[last - 1] == 0) {
            last--;
        }
        if (Quirks.lacksHighByte(bytes)) {
            return;
        }
        if (at + size != last) {
            throw fault("the size says that " + size + " bytes follow, but " + remaining() + " do");
        }
        end = last;
    }

    /** Reads the rest as 16-bit text, without trailing NULs. */
    public String text(String field, ByteOrder order) throws MalformedException {
        String text = text(field, remaining(), order);
        int length = text.length();
        while (length > 0 && text.charAt(length - 1) == 0) {
            length--;
        }
        return text.substring(0, length);
    }

    String text(String field, int size, ByteOrder order) throws MalformedException {
        skip(field, size);
        if (size % 2 != 0) {
            throw fault("the " + field + " has an odd number of bytes (" + size + "), and a character takes two");
        }
        int high = order == ByteOrder.BIG_ENDIAN ? 0 : 1;
        String text = latinText(high);
        if (text == null) {
            text = anyText(high);
        }
        label(text);
        return text;
    }

    /** Most texts are Latin-1, and a string of that is made without a detour. Returns null for any other. */
    private @Nullable String latinText(int high) {
        byte[] low = new byte[(at - start) / 2];
        int highBits = 0;
        for (int i = 0; i < low.length; i++) {
            low[i] = bytes[start + 2 * i + 1 - high];
            highBits |= bytes[start + 2 * i + high];
        }
        return highBits == 0 ? new String(low, ISO_8859_1) : null;
    }

    /** Java's own decoder would swallow the character after half a surrogate pair. */
    private String anyText(int high) {
        char[] text = new char[(at - start) / 2];
        for (int i = 0; i < text.length; i++) {
            text[i] = (char) (bytes[start + 2 * i + high] << 8 | (bytes[start + 2 * i + 1 - high] & 255));
        }
        for (int i = 0; i < text.length; i++) {
            boolean opensPair = i + 1 < text.length && Character.isSurrogatePair(text[i], text[i + 1]);
            if (opensPair) {
                i++;
            } else if (Character.isSurrogate(text[i])) {
                text[i] = '\uFFFD';
            }
        }
        return new String(text);
    }

    /** A number this far ahead, within bounds, which is left unread. */
    int peek(int ahead, int size) {
        return number(bytes, at + ahead, size);
    }

    /** The distance to the first 16-bit little-endian CR LF, or -1. */
    int distanceToLineBreak() {
        for (int i = at; i + 4 <= end; i += 2) {
            if (bytes[i] == '\r' && number(bytes, i, 4) == 0x0D000A00) {
                return i - at;
            }
        }
        return -1;
    }

    public int remaining() {
        return end - at;
    }

    /** Says what the field just read means. */
    public void label(String meaning) {
        if (fields.wanted()) {
            fields.add(name, Arrays.copyOfRange(bytes, start, at), meaning);
        }
    }

    public void label(String meaning, int value) {
        if (fields.wanted()) {
            label(meaning + value);
        }
    }

    /** A fault in the field just read. */
    public MalformedException fault(String cause) {
        return new MalformedException(start, cause);
    }
}
