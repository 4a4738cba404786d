package tms.strings;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Guesses what a mistyped word meant. picocli's own guess goes by letter pairs, and finds nothing for "sned". */
public final class Suggestions {
    private Suggestions() {}

    /** The word with the most letters in common, if at most two differ or it starts the same. */
    public static @Nullable String closest(String typed, Collection<String> words) {
        String best = null;
        int least = 3;
        for (String word : words) {
            int difference;
            if (typed.length() > 3 && word.startsWith(typed)) {
                difference = 1;
            } else {
                difference = difference(typed, word);
            }
            if (difference < least && word.length() > 3) {
                best = word;
                least = difference;
            }
        }
        return best;
    }

    private static int difference(String one, String other) {
        var unmatched = new StringBuilder(other);
        int extra = 0;
        for (int i = 0; i < one.length(); i++) {
            int at = unmatched.indexOf(one.substring(i, i + 1));
            if (at < 0) {
                extra++;
            } else {
                unmatched.deleteCharAt(at);
            }
        }
        return extra + unmatched.length();
    }
}
