package tms.alarm;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/**
 * What a question takes for an answer.
 *
 * @param words the words or phrases with which an answer may begin, in lower case; just "any" for every text
 * @param typed whether the user chose them, and so lets a talkgroup's radios answer without the number
 */
public record Expectation(List<String> words, boolean typed) {
    public static final Expectation DEFAULT =
            new Expectation(List.of("ok", "okay", "yes", "ack", "roger", "copy", "10-4", "on my way"), false);
    private static final String ANY = "any";

    /** Reads words between commas. */
    public static Expectation parse(String list, boolean typed) {
        List<String> words = new ArrayList<>();
        for (String item : list.split(",", -1)) {
            List<String> parts = AnswerRules.words(item);
            if (parts.isEmpty() || parts.stream().anyMatch(part -> part.startsWith("#"))) {
                throw new BadInputException(
                        SafeText.quote(item) + " is not a word to expect; write them as ok,yes or any");
            }
            words.add(String.join(" ", parts));
        }
        return new Expectation(words, typed);
    }

    boolean takesAnything() {
        return words.contains(ANY);
    }

    /** How many words of a text make up an expected phrase at its start; 0 if none does. */
    int matchedWords(List<String> text) {
        int longest = 0;
        for (String phrase : words) {
            List<String> parts = List.of(phrase.split(" ", -1));
            if (parts.size() <= text.size() && text.subList(0, parts.size()).equals(parts)) {
                longest = Math.max(longest, parts.size());
            }
        }
        return longest;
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
