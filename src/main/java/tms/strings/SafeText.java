package tms.strings;

import java.util.HexFormat;

/** Makes foreign text fit to print: it can neither drive the terminal nor forge a line. */
public final class SafeText {
    private static final int LONGEST_QUOTE = 60;

    private SafeText() {}

    public static String line(String text) {
        var out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\n' || c == '\r' || c == '\t') {
                out.append(
                        switch (c) {
                            case '\n' -> "\\n";
                            case '\r' -> "\\r";
                            default -> "\\t";
                        });
            } else if (isUnsafe(c)) {
                out.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                out.append(c);
            }
        }
        return out.toString();
    }

    /** A value for a message, in quotes and not too long. */
    public static String quote(String text) {
        return "'" + line(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    /** Controls, line separators, and the marks that reorder what follows them. */
    public static boolean isUnsafe(int c) {
        return Character.isISOControl(c)
                || c == 0x061C
                || c == 0x200E
                || c == 0x200F
                || (c >= 0x2028 && c <= 0x202E)
                || (c >= 0x2066 && c <= 0x2069);
    }
}
