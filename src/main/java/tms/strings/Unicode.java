package tms.strings;

import java.text.Normalizer;

/** Normalises text in time that is linear in its length. */
public final class Unicode {
    /** The limit of Unicode's stream-safe form. Sorting a run of marks takes quadratic time, and no script needs a longer one. */
    private static final int MAX_MARKS = 30;

    private Unicode() {}

    /** Combining marks past the thirtieth in a row are dropped. */
    public static String normalize(String text, Normalizer.Form form) {
        var bounded = new StringBuilder(text.length());
        int marks = 0;
        for (int at = 0; at < text.length(); ) {
            int c = text.codePointAt(at);
            at += Character.charCount(c);
            marks = isMark(c) ? marks + 1 : 0;
            if (marks <= MAX_MARKS) {
                bounded.appendCodePoint(c);
            }
        }
        return Normalizer.normalize(bounded, form);
    }

    private static boolean isMark(int c) {
        int type = Character.getType(c);
        boolean becomesMark = c == 0xFF9E || c == 0xFF9F;
        return type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK
                || type == Character.ENCLOSING_MARK
                || becomesMark;
    }

    /** Without the spaces around it, of which a spreadsheet or a web page may have left any kind. */
    public static String strip(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** Stripped and composed, with one plain space for each run of spaces. */
    public static String plainSpaces(String text) {
        String stripped = strip(text);
        var plain = new StringBuilder(text.length());
        for (int i = 0; i < stripped.length(); i++) {
            char c = stripped.charAt(i);
            if (!isSpace(c)) {
                plain.append(c);
            } else if (plain.charAt(plain.length() - 1) != ' ') {
                plain.append(' ');
            }
        }
        return isAscii(text) ? plain.toString() : normalize(plain.toString(), Normalizer.Form.NFC);
    }

    /** Such a text can be spared the loading of Unicode's tables. */
    public static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) {
                return false;
            }
        }
        return true;
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || (c > 127 && (Character.isSpaceChar(c) || c == '\u200B'));
    }
}
