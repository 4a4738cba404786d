package tms.strings;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Guesses what a mistyped word meant. picocli's own guess goes by letter pairs, and finds nothing for "sned". */
public final class Suggestions {
    private Suggestions() {}

    /** The word with the most letters in common, if at most two differ or it starts the same. */
    public static @Nullable String closest(String typed, Collection<String> words) {
        return closestOfAnyLength(
                typed, words.stream().filter(word -> word.length() > 3).toList());
    }

    /** The same among words that are few enough for a short one to be a fair guess. */
    public static @Nullable String closestOfAnyLength(String typed, Collection<String> words) {
        String best = null;
        int least = 3;
        for (String word : words) {
            int difference = typed.length() > 3 && word.startsWith(typed) ? 1 : difference(typed, word);
            if (difference < least) {
                best = word;
                least = difference;
            }
        }
        return best;
    }

    /** The closest word, however far off that is. There must be one. */
    public static String nearest(String typed, Collection<String> words) {
        String close = closest(typed, words);
        if (close != null) {
            return close;
        }
        return Collections.max(
                words,
                Comparator.comparingInt((String word) -> commonPairs(typed, word))
                        .thenComparingInt(word -> -Math.abs(word.length() - typed.length())));
    }

    private static int commonPairs(String one, String other) {
        int count = 0;
        for (int i = 0; i + 2 <= one.length(); i++) {
            count += other.contains(one.substring(i, i + 2)) ? 1 : 0;
        }
        return count;
    }

    private static int difference(String one, String other) {
        if (Math.abs(one.length() - other.length()) > 2) {
            return Integer.MAX_VALUE;
        }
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
