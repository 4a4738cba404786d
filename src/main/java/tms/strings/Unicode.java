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
}
