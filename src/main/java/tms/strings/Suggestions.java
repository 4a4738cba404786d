package tms.strings;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Guesses what a mistyped word meant. picocli's own guess goes by letter pairs, and finds nothing for "sned". */
public final class Suggestions {
    /** In a word of up to this length, two slips make another word. */
    private static final int SHORT_WORD = 5;

    private static final int FAR = 3;

    private Suggestions() {}

    /** The word that is fewest slips away, or that starts the same. Case and punctuation do not count. */
    public static @Nullable String closest(String typed, Collection<String> words) {
        String letters = letters(typed);
        String best = null;
        int least = FAR;
        for (String word : words) {
            int distance = distance(letters, letters(word));
            if (distance < least) {
                best = word;
                least = distance;
            }
        }
        return best;
    }

    /** A word's letters and digits, in lower case: {@code --Dry_Run} is {@code dryrun}. */
    public static String letters(String word) {
        var letters = new StringBuilder();
        for (char c : word.toLowerCase(Locale.ROOT).toCharArray()) {
            if (Character.isLetterOrDigit(c)) {
                letters.append(c);
            }
        }
        return letters.toString();
    }

    private static int distance(String typed, String word) {
        if (typed.length() > 3 && typed.length() < word.length() && word.startsWith(typed)) {
            return Math.min(word.length() - typed.length(), FAR - 1);
        }
        int allowed = Math.max(typed.length(), word.length()) > SHORT_WORD ? 2 : 1;
        if (Math.min(typed.length(), word.length()) < 2 || Math.abs(typed.length() - word.length()) > allowed) {
            return typed.equals(word) ? 0 : FAR;
        }
        int slips = slips(typed, word);
        return slips <= allowed ? slips : FAR;
    }

    /** The Damerau-Levenshtein distance: a slip adds, drops or changes a letter, or swaps two neighbours. */
    private static int slips(String one, String other) {
        int[][] slips = new int[one.length() + 1][other.length() + 1];
        for (int i = 0; i <= one.length(); i++) {
            for (int j = 0; j <= other.length(); j++) {
                if (i == 0 || j == 0) {
                    slips[i][j] = i + j;
                    continue;
                }
                int changed = slips[i - 1][j - 1] + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
                int least = Math.min(changed, Math.min(slips[i - 1][j], slips[i][j - 1]) + 1);
                boolean swapped = i > 1
                        && j > 1
                        && one.charAt(i - 1) == other.charAt(j - 2)
                        && one.charAt(i - 2) == other.charAt(j - 1);
                slips[i][j] = swapped ? Math.min(least, slips[i - 2][j - 2] + 1) : least;
            }
        }
        return slips[one.length()][other.length()];
    }
}
