package tms.capture.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.capture.layer.Frame;

/** Finds bytes as source code writes them: quoted strings, and arrays that may run over several lines. */
final class SourceCode {
    private static final Pattern ELEMENT = Pattern.compile("0[xX]\\p{XDigit}{1,2}|-?(0|[1-9]\\d{0,2})");

    private final Consumer<byte[]> sink;
    private final ByteArrayOutputStream array = new ByteArrayOutputStream();
    /** Whether a bracket is open. */
    private boolean open;
    /** Whether the line before was a list that ended with a comma. */
    private boolean listing;

    SourceCode(Consumer<byte[]> sink) {
        this.sink = sink;
    }

    /** Returns whether the line held a literal, or part of one. */
    boolean read(String line) {
        String code = LogLine.withoutComments(line).strip();
        if (code.isEmpty()) {
            return open;
        }
        byte[] bytes = quoted(line);
        boolean inside = open || listing;
        if (bytes == null && (inside || code.indexOf(',') >= 0)) {
            bytes = array(code, inside);
        }
        int opening = Math.max(code.lastIndexOf('{'), code.lastIndexOf('['));
        int closing = Math.max(code.lastIndexOf('}'), code.lastIndexOf(']'));
        listing = bytes != null && code.endsWith(",");
        if (bytes != null) {
            array.writeBytes(bytes);
        }
        boolean stillOpen =
                opening > closing ? listing || opening == code.length() - 1 : open && listing && closing < 0;
        if (!stillOpen || array.size() > Frame.LIMIT) {
            close();
        }
        open = stillOpen;
        return bytes != null;
    }

    /** Hands over what has been collected. */
    void close() {
        open = false;
        if (array.size() > 0) {
            sink.accept(array.toByteArray());
            array.reset();
        }
    }

    /** The Python bytes, or other quoted strings with {@code \x} escapes, on a line; null if there are none. */
    private static byte @Nullable [] quoted(String line) {
        var out = new ByteArrayOutputStream();
        for (int at = 0; at < line.length(); at++) {
            char quote = line.charAt(at);
            boolean prefixed =
                    at > 0 && line.charAt(at - 1) == 'b' && (at < 2 || !Character.isLetterOrDigit(line.charAt(at - 2)));
            if ((quote == '\'' || quote == '"') && (prefixed || line.startsWith("\\x", at + 1))) {
                at = unescape(line, at + 1, quote, out);
            }
        }
        byte[] bytes = out.toByteArray();
        // b'0003bf0001' is hex that was printed as bytes.
        return bytes.length == 0 || (bytes.length > 4 && Hex.parse(new String(bytes, ISO_8859_1)) != null)
                ? null
                : bytes;
    }

    private static int unescape(String line, int from, char quote, ByteArrayOutputStream out) {
        int at = from;
        for (; at < line.length() && line.charAt(at) != quote; at++) {
            if (line.charAt(at) != '\\' || at + 1 == line.length()) {
                out.write(line.charAt(at));
                continue;
            }
            char c = line.charAt(++at);
            if (c == 'x' && at + 2 < line.length()) {
                out.write(Hex.digit(line.charAt(++at)) << 4 | Hex.digit(line.charAt(++at)));
            } else if (c >= '0' && c <= '7') {
                int value = c - '0';
                for (int more = 2;
                        more > 0 && at + 1 < line.length() && Character.digit(line.charAt(at + 1), 8) >= 0;
                        more--) {
                    value = value * 8 + line.charAt(++at) - '0';
                }
                out.write(value);
            } else {
                int known = "abtnvfr".indexOf(c);
                out.write(known < 0 ? c : 7 + known);
            }
        }
        return at;
    }

    /**
     * The elements of a C or Java array on a line, decimal or {@code 0x}; null if the line is no such list. Outside
     * brackets, a list of two-digit numbers is left to be read as hex.
     */
    private static byte @Nullable [] array(String line, boolean inside) {
        int close = Math.max(line.lastIndexOf('}'), line.lastIndexOf(']'));
        int start = Math.max(line.lastIndexOf('{'), line.lastIndexOf('['));
        String list =
                line.substring(start + 1, close > start ? close : line.length()).replace("(byte)", "");
        String[] elements = list.strip().split(",", -1);
        var out = new ByteArrayOutputStream();
        boolean plainly = inside || start >= 0;
        for (int i = 0; i < elements.length; i++) {
            String element = elements[i].strip();
            if (element.isEmpty() && i == elements.length - 1) {
                break;
            }
            int value = ELEMENT.matcher(element).matches() ? Integer.decode(element) : 256;
            if (value < -128 || value > 255) {
                return null;
            }
            plainly |= element.length() != 2 || value < 0;
            out.write(value);
        }
        return plainly && out.size() >= (inside ? 1 : elements.length == out.size() ? 3 : 2) ? out.toByteArray() : null;
    }
}
