package tms.terminal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import tms.strings.SafeText;

/**
 * One line of JSON as UTF-8 bytes. With Jackson's generator, decoding a long capture took a fifth longer. Only strings need care, and a test reads every character back with Jackson.
 */
final class JsonBuffer {
    private static final byte[] DIGITS = "0123456789abcdef".getBytes(US_ASCII);

    /** What one character may take, as an escape. */
    private static final int LONGEST_CHARACTER = 6;

    private byte[] bytes = new byte[1024];
    private int size;

    private void makeRoom(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
        }
    }

    void raw(char ascii) {
        makeRoom(1);
        bytes[size++] = (byte) ascii;
    }

    /** For a number, a word such as true, or a key of this program's own. */
    @SuppressWarnings("deprecation") // it copies only the low bytes, which is what is wanted
    void raw(String ascii) {
        makeRoom(ascii.length());
        ascii.getBytes(0, ascii.length(), bytes, size);
        size += ascii.length();
    }

    /** Writes the comma, unless an object or a list has just begun. */
    void separate() {
        if (bytes[size - 1] != '{' && bytes[size - 1] != '[') {
            raw(',');
        }
    }

    void key(String name) {
        makeRoom(name.length() + 4);
        separate();
        bytes[size++] = '"';
        raw(name);
        bytes[size++] = '"';
        bytes[size++] = ':';
    }

    void hex(byte[] data) {
        makeRoom(2 * data.length + 2);
        byte[] out = bytes;
        int at = size;
        out[at++] = '"';
        for (byte b : data) {
            out[at++] = DIGITS[b >> 4 & 15];
            out[at++] = DIGITS[b & 15];
        }
        out[at++] = '"';
        size = at;
    }

    void string(String text) {
        raw('"');
        int plain = 0;
        while (plain < text.length() && isPlain(text.charAt(plain))) {
            plain++;
        }
        if (plain == text.length()) {
            raw(text);
        } else {
            makeRoom(LONGEST_CHARACTER * text.length());
            for (int at = 0; at < text.length(); at++) {
                character(text.charAt(at));
            }
        }
        raw('"');
    }

    private static boolean isPlain(char c) {
        return c >= ' ' && c <= '~' && c != '"' && c != '\\';
    }

    /** JSON itself lets the controls above 31 through, and terminals obey some of them. */
    private void character(char c) {
        int named = "\"\\\b\t\n\f\r".indexOf(c);
        if (named >= 0) {
            raw('\\');
            raw("\"\\btnfr".charAt(named));
        } else if (c < ' ' || c == 0x7F || Character.isSurrogate(c)) {
            raw("\\u" + HexFormat.of().withUpperCase().toHexDigits(c));
        } else if (SafeText.isUnsafe(c)) {
            raw("\\u" + HexFormat.of().toHexDigits(c));
        } else if (c < 0x80) {
            raw(c);
        } else {
            if (c >= 0x800) {
                bytes[size++] = (byte) (0xE0 | c >> 12);
                bytes[size++] = (byte) (0x80 | (c >> 6 & 0x3F));
            } else {
                bytes[size++] = (byte) (0xC0 | c >> 6);
            }
            bytes[size++] = (byte) (0x80 | (c & 0x3F));
        }
    }

    void clear() {
        size = 0;
    }

    void writeTo(OutputStream out) throws IOException {
        out.write(bytes, 0, size);
    }
}
