package tms.decode.paste;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.decode.line.Hex;

/** The literals of bytes on a line of source code, and what stands between them. */
final class Literals {
    private static final Pattern ELEMENT = Pattern.compile("0[xX]\\p{XDigit}{1,2}|-?(0|[1-9]\\d{0,2})");

    /** Go prints bytes as decimals between spaces. */
    private static final Pattern GO_SLICE =
            Pattern.compile("\\[((?:(?:0|[1-9]\\d{0,2}) ){2,2000}+(?:0|[1-9]\\d{0,2}))]");

    /** Some bytes, and where their literal starts and ends. */
    record Literal(byte[] bytes, int from, int to) {}

    private Literals() {}

    /** Python's bytes, strings with {@code \x} escapes, and strings of hex. */
    static List<Literal> quoted(String line) {
        List<Literal> literals = new ArrayList<>();
        for (int at = 0; at < line.length(); at++) {
            char quote = line.charAt(at);
            if (quote != '\'' && quote != '"' && quote != '`') {
                continue;
            }
            boolean prefixed =
                    at > 0 && line.charAt(at - 1) == 'b' && (at < 2 || !Character.isLetterOrDigit(line.charAt(at - 2)));
            int close = at + 1;
            while (close < line.length()
                    && (Hex.digit(line.charAt(close)) >= 0 || line.charAt(close) == ' ' || line.charAt(close) == ':')) {
                close++;
            }
            // b'0003bf0001' is hex that was printed as bytes.
            byte[] bytes = null;
            if (close < line.length() && line.charAt(close) == quote && !(prefixed && close - at <= 5)) {
                bytes = Hex.parse(line.substring(at + 1, close));
            }
            if (bytes == null && (prefixed || startsWithEscape(line, at + 1))) {
                var out = new ByteArrayOutputStream();
                close = unescape(line, at + 1, quote, out);
                bytes = out.toByteArray();
            }
            if (bytes != null && bytes.length > 0) {
                literals.add(new Literal(bytes, prefixed ? at - 1 : at, Math.min(line.length(), close + 1)));
                at = close;
            }
        }
        return literals;
    }

    /** A frame's first byte is never a printable one, unless it is an IP packet's E. */
    private static boolean startsWithEscape(String line, int at) {
        int backslash = line.startsWith("E\\", at) ? at + 1 : at;
        return Stream.of("\\x", "\\0", "\\u00", "\\105").anyMatch(escape -> line.startsWith(escape, backslash));
    }

    /** Escapes that have lost their quotes, as a shell takes them off. */
    static byte[] unquoted(String line) {
        int start = line.indexOf('\\');
        var out = new ByteArrayOutputStream();
        unescape(line, line.startsWith("E", start - 1) ? start - 1 : start, '\n', out);
        return out.toByteArray();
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
            } else if (c == 'u' && line.startsWith("00", at + 1) && Hex.end(line, at + 1) >= at + 5) {
                out.write(Integer.parseInt(line, at + 3, at + 5, 16));
                at += 4;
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

    /** Go's printed slices. One of nothing but two-digit numbers is left to be read as hex. */
    static List<Literal> slices(String line) {
        List<Literal> literals = new ArrayList<>();
        for (Matcher slice = GO_SLICE.matcher(line); slice.find(); ) {
            byte[] bytes = numbers(slice.group(1).split(" ", -1), false);
            if (bytes != null) {
                literals.add(new Literal(bytes, slice.start(), slice.end()));
            }
        }
        return literals;
    }

    /** The elements of a C or Java array on a line, decimal or {@code 0x}; null if the line is no such list. */
    static byte @Nullable [] elements(String line, boolean inside) {
        int close = Math.max(line.lastIndexOf('}'), line.lastIndexOf(']'));
        int start = Math.max(line.lastIndexOf('{'), line.lastIndexOf('['));
        String list = line.substring(start + 1, close > start ? close : line.length())
                .replace("(byte)", "")
                .strip();
        boolean goesOn = list.endsWith(",");
        byte[] bytes =
                numbers((goesOn ? list.substring(0, list.length() - 1) : list).split(",", -1), inside || start >= 0);
        int fewest = goesOn ? 2 : 3;
        if (bytes != null && bytes.length >= (inside ? 1 : fewest)) {
            return bytes;
        }
        return null;
    }

    /** Unless they are plainly numbers, there must be one that could not be hex. */
    private static byte @Nullable [] numbers(String[] elements, boolean plainly) {
        byte[] bytes = new byte[elements.length];
        boolean sure = plainly;
        for (int i = 0; i < elements.length; i++) {
            String element = elements[i].strip();
            int value = ELEMENT.matcher(element).matches() ? Integer.decode(element) : 256;
            if (value < -128 || value > 255) {
                return null;
            }
            sure |= element.length() != 2 || value < 0;
            bytes[i] = (byte) value;
        }
        return sure ? bytes : null;
    }
}
