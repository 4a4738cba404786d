package tms.decode.paste;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;

/** Reads bytes in which a printable one stands for itself, and any other is escaped: in the strings of source code, or as in a URL. */
final class Escapes {
    /** An escape that gives a byte by its number. One such tells bytes from an ordinary string. */
    private static final Pattern NUMERIC = Pattern.compile("\\\\(?:x\\p{XDigit}{2}|u00|[0-3])");

    private static final Pattern SINGLY_ESCAPED = Pattern.compile("[^\\\\]\\\\x");

    private static final Pattern PERCENT = Pattern.compile("%(?=\\p{XDigit}{2})");

    /** The letters of the escapes for the controls from 7 on. */
    private static final String NAMED = "abtnvfr";

    private Escapes() {}

    static Reading read(String written) {
        // In a JSON log the escapes were escaped again.
        boolean isDoubled =
                written.contains("\\\\x") && !SINGLY_ESCAPED.matcher(written).find();
        String line = isDoubled ? written.replace("\\\\", "\\") : written;
        if (line.indexOf('\\') < 0 && line.contains("%0")) {
            line = PERCENT.matcher(line).replaceAll("\\\\x");
        }
        var reading = new Reading();
        if (line.indexOf('\\') >= 0 || line.contains("b'")) {
            readLiterals(line, reading);
        }
        if (reading.runs().isEmpty() && line.indexOf('\\') >= 0) {
            readUnquoted(line, reading);
        }
        return reading;
    }

    private static void readLiterals(String line, Reading reading) {
        int gap = 0;
        for (int at = 0; at < line.length(); at++) {
            char quote = line.charAt(at);
            if ("'\"`".indexOf(quote) < 0 || line.startsWith("\\", at - 1)) {
                continue;
            }
            boolean isBytes = isLetter(line, at - 1) && line.charAt(at - 1) == 'b' && !isLetter(line, at - 2);
            int close = isBytes || !isLetter(line, at - 1) ? closeOf(line, at) : at;
            // b'0003bf0001' is hex that was printed as bytes.
            boolean isHex = close - at > 5 && Hex.end(line, at + 1) == close;
            if ((isBytes && !isHex)
                    || (close > at && NUMERIC.matcher(line).region(at, close).find())) {
                noteWords(line.substring(gap, isBytes ? at - 1 : at), reading);
                reading.add(unescape(line, at + 1, close), true);
                at = close;
                gap = Math.min(line.length(), close + 1);
            }
        }
        if (gap > 0) {
            noteWords(LogLine.withoutComments(line.substring(gap)), reading);
        }
    }

    /** A shell takes the quotes off, and leaves Python's b. */
    private static void readUnquoted(String line, Reading reading) {
        Matcher escape = NUMERIC.matcher(line);
        if (escape.find()) {
            int from = line.indexOf('\\');
            while (isLetter(line, from - 1)) {
                from--;
            }
            noteWords(line.substring(0, from), reading);
            reading.add(unescape(line, line.charAt(from) == 'b' ? from + 1 : from, line.length()), false);
        }
    }

    private static void noteWords(String between, Reading reading) {
        Reading other = Numbers.read(between, Notation.HEX);
        if (other.hasWords() || !other.runs().isEmpty()) {
            reading.word();
        }
    }

    private static boolean isLetter(String line, int at) {
        return at >= 0 && Character.isLetterOrDigit(line.charAt(at));
    }

    /** Where the literal that a quote opens ends: at its closing quote, or with the line. */
    private static int closeOf(String line, int open) {
        int at = open + 1;
        while (at < line.length() && line.charAt(at) != line.charAt(open)) {
            at += line.charAt(at) == '\\' ? 2 : 1;
        }
        return Math.min(at, line.length());
    }

    private static byte[] unescape(String line, int from, int to) {
        var out = new ByteArrayOutputStream();
        for (int at = from; at < to; at++) {
            if (line.charAt(at) != '\\' || at + 1 == to) {
                out.write(line.charAt(at));
                continue;
            }
            char c = line.charAt(++at);
            int digits = c == 'x' ? 2 : 4;
            if ((c == 'x' || c == 'u') && at + digits < to && isHex(line, at + 1, digits)) {
                out.write(HexFormat.fromHexDigits(line, at + 1, at + 1 + digits));
                at += digits;
            } else if (isOctal(c)) {
                int end = at + 1;
                while (end < Math.min(to, at + 3) && isOctal(line.charAt(end))) {
                    end++;
                }
                out.write(Integer.parseInt(line, at, end, 8));
                at = end - 1;
            } else {
                out.write(NAMED.indexOf(c) < 0 ? c : 7 + NAMED.indexOf(c));
            }
        }
        return out.toByteArray();
    }

    private static boolean isHex(String line, int from, int digits) {
        return line.substring(from, from + digits).chars().allMatch(HexFormat::isHexDigit);
    }

    private static boolean isOctal(char c) {
        return c >= '0' && c <= '7';
    }
}
