package tms.decode.line;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.decode.event.Event;
import tms.protocol.MalformedException;

/** Hex digits in text. */
public final class Hex {
    private static final byte[] VALUES = new byte[256];
    private static final String RUN = "(?<!\\w)(?:(?:0x|\\\\x)?\\p{XDigit}{2}[ ,:-]*+){8,}+";

    static {
        for (int c = 0; c < 256; c++) {
            VALUES[c] = (byte) Character.digit(c, 16);
        }
    }

    private Hex() {}

    /** A digit's value, or -1. */
    public static int digit(char c) {
        return c < 256 ? VALUES[c] : -1;
    }

    public static boolean isSeparator(char c) {
        return c == ' ' || c == '\t' || c == ':' || c == '-' || c == ',';
    }

    /** Where the digits start in a word that may open with {@code 0x} or {@code \x}. */
    public static int skipPrefix(String text, int at) {
        boolean prefixed = at + 2 < text.length()
                && (text.charAt(at + 1) | 0x20) == 'x'
                && (text.charAt(at) == '0' || text.charAt(at) == '\\');
        return prefixed ? at + 2 : at;
    }

    /** Where the run of digits at the end of a text starts. */
    public static int start(String text) {
        int at = text.length();
        while (at > 0 && digit(text.charAt(at - 1)) >= 0) {
            at--;
        }
        return at;
    }

    /** Where a run of digits ends. */
    public static int end(String text, int from) {
        int at = from;
        while (at < text.length() && digit(text.charAt(at)) >= 0) {
            at++;
        }
        return at;
    }

    /** The bytes of a range that is nothing but pairs of digits; otherwise null. */
    public static byte @Nullable [] word(byte[] text, int from, int to) {
        if ((to - from) % 2 != 0 || (from < to && VALUES[text[from] & 255] < 0)) {
            return null;
        }
        byte[] out = new byte[(to - from) / 2];
        int faults = 0;
        for (int i = 0; i < out.length; i++) {
            int pair = VALUES[text[from + 2 * i] & 255] << 4 | VALUES[text[from + 2 * i + 1] & 255];
            out[i] = (byte) pair;
            faults |= pair;
        }
        return faults < 0 ? null : out;
    }

    /** The bytes of a text that is nothing but hex and separators; otherwise null. */
    public static byte @Nullable [] parse(String text) {
        byte[] out = new byte[(text.length() + 1) / 2];
        int size = 0;
        for (int at = 0; at < text.length(); ) {
            int from = skipPrefix(text, at);
            int to = from;
            for (int pair;
                    to + 1 < text.length() && (pair = digit(text.charAt(to)) << 4 | digit(text.charAt(to + 1))) >= 0;
                    to += 2) {
                out[size++] = (byte) pair;
            }
            if (to == from && from > at && digit(text.charAt(to)) >= 0) {
                out[size++] = (byte) digit(text.charAt(to++)); // 0xD
            } else if (to == from && !isSeparator(text.charAt(at))) {
                return null;
            }
            at = to == from ? at + 1 : to;
        }
        return size == out.length ? out : Arrays.copyOf(out, size);
    }

    /** The whole bytes of the first long run of hex in a text, which may end in half a byte or in a wrong character. */
    public static byte[] first(String text) {
        Matcher run = Pattern.compile(RUN).matcher(text);
        return run.find() ? requireNonNullElse(parse(run.group()), new byte[0]) : new byte[0];
    }

    /** The bytes from a place to the end of a text, as {@code [45][00]} or unbroken; null if anything else is there. */
    public static byte @Nullable [] bracketed(String text, int from) {
        byte[] out = new byte[(text.length() - from) / 2];
        int size = 0;
        for (int at = from; at < text.length(); at++) {
            char c = text.charAt(at);
            int pair = at + 1 < text.length() ? digit(c) << 4 | digit(text.charAt(at + 1)) : -1;
            if (pair >= 0) {
                out[size++] = (byte) pair;
                at++;
            } else if (c != '[' && c != ']' && c != ' ' && c != ':') {
                if (size >= 10 && text.charAt(at - 1) == ' ') {
                    return Arrays.copyOf(out, size);
                }
                return null; // a remark may follow
            }
        }
        return Arrays.copyOf(out, size);
    }

    /** Why a line that was plainly meant as hex is not; null if it looks like prose. */
    public static Event.@Nullable Failure diagnose(String line) {
        int digits = 0;
        int decimal = 0;
        int nonDigits = 0;
        int offset = -1;
        char firstNonDigit = 0;
        for (int at = 0; at < line.length(); at++) {
            at = skipPrefix(line, at);
            char c = line.charAt(at);
            if (digit(c) >= 0) {
                digits++;
                if (c <= '9') {
                    decimal++;
                }
            } else if (!isSeparator(c) && nonDigits++ == 0) {
                offset = digits / 2;
                firstNonDigit = c;
            }
        }
        boolean opensLikePdu = line.startsWith("00") || line.startsWith("0x");
        if (digits < (opensLikePdu ? 3 : 12) || decimal < 2 || nonDigits > Math.max(2, digits / 10) || offset == 0) {
            return null;
        }
        if (nonDigits <= 0) {
            offset = digits / 2;
        }
        String cause;
        if (nonDigits > 0) {
            cause = "'" + firstNonDigit + "' is not a hex digit";
        } else {
            cause = "a byte has one hex digit, and needs two";
        }
        return Event.Failure.of(new MalformedException(offset, cause));
    }
}
