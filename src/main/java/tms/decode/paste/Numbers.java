package tms.decode.paste;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import tms.decode.line.Hex;

/** Reads the words of a line as numbers. Whatever punctuation stands between them, they make one run until a word that is none. */
final class Numbers {
    /** A word with this many bytes is more than a mere number, and may be a frame by itself. */
    private static final int LONG_WORD = 3;

    private static final int NONE = Integer.MIN_VALUE;

    /** C and Java print a byte above 127 as an int with this in front. */
    private static final String SIGN_EXTENSION = "ffffff";

    private static final String CUT_OFF = "...";

    private final String line;
    private final Notation notation;
    private final Reading reading = new Reading();
    private final ByteArrayOutputStream run = new ByteArrayOutputStream();
    private boolean isLiteral;
    private int lastSize;

    private Numbers(String line, Notation notation) {
        this.line = line;
        this.notation = notation;
    }

    static Reading read(String line, Notation notation) {
        return new Numbers(line, notation).read();
    }

    private Reading read() {
        int gap = 0;
        for (int at = 0; at < line.length(); at++) {
            int from = at;
            at = wordEnd(from);
            if (at == from || Reading.isSyntax(line, from, at)) {
                continue;
            }
            byte[] bytes = bytesOf(from, at);
            String before = line.substring(gap, from);
            if (bytes == null || before.contains(CUT_OFF)) {
                endRun();
                reading.word();
            }
            if (isLabel(at)) {
                endRun();
            } else if (bytes != null) {
                add(bytes, before);
            }
            gap = at;
        }
        endRun();
        return reading;
    }

    /** A point within a word makes it a fraction or an address. */
    private int wordEnd(int from) {
        int at = from;
        while (isWordPart(at) || (at > from && line.startsWith(".", at) && isWordPart(at + 1))) {
            at++;
        }
        return at;
    }

    private boolean isWordPart(int at) {
        return at < line.length() && (Character.isLetterOrDigit(line.charAt(at)) || line.charAt(at) == '_');
    }

    /** An offset or an address before the bytes. */
    private boolean isLabel(int end) {
        return line.startsWith(": ", end) || line.startsWith(":\t", end);
    }

    private void add(byte[] bytes, String gap) {
        boolean hasLongWord = Math.max(bytes.length, lastSize) >= LONG_WORD;
        boolean isJoined = gap.contains("+") || (hasAny(gap, "'\"") && !hasAny(gap, ",:"));
        boolean endsList = hasAny(gap, "]})") && hasAny(gap, "[{") && hasAny(gap, ",");
        if ((hasLongWord && !isJoined) || endsList || hasAny(gap, ";=")) {
            endRun();
        }
        if (run.size() == 0) {
            isLiteral = hasAny(gap, "'\"`[{");
        }
        run.writeBytes(bytes);
        lastSize = bytes.length;
    }

    private static boolean hasAny(String gap, String characters) {
        for (int at = 0; at < gap.length(); at++) {
            if (characters.indexOf(gap.charAt(at)) >= 0) {
                return true;
            }
        }
        return false;
    }

    private void endRun() {
        reading.add(run.toByteArray(), isLiteral);
        run.reset();
    }

    private byte @Nullable [] bytesOf(int from, int to) {
        int value = switch (notation) {
            case DECIMAL -> decimal(from, to);
            case OCTAL -> octal(from, to);
            default -> hexByte(from, to);
        };
        if (value >= Byte.MIN_VALUE && value <= 255) {
            return new byte[] {(byte) value};
        }
        int digits = Hex.skipPrefix(line, from);
        boolean isHexWord = notation == Notation.HEX && (to - digits) % 2 == 0 && Hex.end(line, digits) == to;
        return isHexWord ? HexFormat.of().parseHex(line, digits, to) : null;
    }

    /** Two digits with a leading zero are hex. Java's bytes have a sign. */
    private int decimal(int from, int to) {
        int value = to - from == 2 && line.charAt(from) == '0' ? NONE : number(from, to, 10, 3);
        boolean isNegative = line.startsWith("-", from - 1) && (from == 1 || !isWordPart(from - 2));
        return isNegative ? -value : value;
    }

    /** Without a mark it has all three digits, or any row of small decimals would have a second reading. */
    private int octal(int from, int to) {
        if (line.startsWith("0o", from)) {
            return number(from + 2, to, 8, 3);
        }
        return to - from == 3 ? number(from, to, 8, 3) : NONE;
    }

    /** As in 0d, 0xd and 0Dh. Only short hex may leave a leading zero out without a mark. */
    private int hexByte(int from, int to) {
        int digits = Hex.skipPrefix(line, from);
        int end = line.charAt(to - 1) == 'h' ? to - 1 : to;
        boolean isAfterByte = run.size() > 0 && lastSize == 1;
        if (isAfterByte && end - digits == 8 && line.regionMatches(true, digits, SIGN_EXTENSION, 0, 6)) {
            digits += 6;
        }
        boolean lacksDigit = notation == Notation.HEX && digits == from && end - digits == 1;
        return lacksDigit ? NONE : number(digits, end, 16, 2);
    }

    private int number(int from, int to, int radix, int mostDigits) {
        if (to == from || to - from > mostDigits) {
            return NONE;
        }
        int value = 0;
        for (int at = from; at < to; at++) {
            int digit = Hex.digit(line.charAt(at));
            if (digit < 0 || digit >= radix) {
                return NONE;
            }
            value = value * radix + digit;
        }
        return value;
    }
}
