package tms.feature.question;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/**
 * What a question takes for an answer.
 *
 * @param words the first words that answer it, in lower case; just "any" for every text
 * @param typed whether the user chose them, and so lets a talkgroup's radios answer without the number
 */
public record Expectation(List<String> words, boolean typed) {
    public static final Expectation DEFAULT = new Expectation(List.of("ok", "yes"), false);
    private static final String ANY = "any";

    /** Reads words between commas. */
    public static Expectation parse(String list, boolean typed) {
        List<String> words = new ArrayList<>();
        for (String item : list.split(",", -1)) {
            List<String> parts = AnswerRules.words(item);
            if (parts.size() != 1 || parts.get(0).startsWith("#")) {
                throw new BadInputException(
                        SafeText.quote(item) + " is not one word to expect; write them as ok,yes or any");
            }
            words.add(parts.get(0));
        }
        return new Expectation(words, typed);
    }

    boolean takesAnything() {
        return words.contains(ANY);
    }

    /** What a question tells its reader to do, before its number. */
    public String instruction() {
        if (takesAnything()) {
            return "Reply";
        }
        return "Reply " + words.get(0).toUpperCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return String.join(",", words);
    }
}
