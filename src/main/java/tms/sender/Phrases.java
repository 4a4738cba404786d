package tms.sender;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts a title and a message together. The title does not go in the subject field, which many radios do not show. */
public final class Phrases {
    /** Far more than ten parts hold. Nothing past it is looked at, which bounds the time that any text takes. */
    static final int LONGEST = 20_000;

    private static final int LONGEST_PHRASE = 500;

    private Phrases() {}

    static String bounded(String text) {
        String words = text.strip();
        return words.length() <= LONGEST ? words : words.substring(0, LONGEST);
    }

    /** As in "Hall B: Fire". Either may be empty. */
    public static String titled(String title, String message) {
        String head = title.strip();
        String rest = message.strip();
        if (head.isEmpty() || head.equals(rest)) {
            return rest;
        }
        if (rest.isEmpty()) {
            return head;
        }
        boolean punctuated = ".!?:".indexOf(head.charAt(head.length() - 1)) >= 0;
        return head + (punctuated ? " " : ": ") + rest;
    }

    /** Some texts below each other. */
    static String lines(Stream<String> texts) {
        return bounded(texts.filter(text -> !text.isEmpty()).collect(Collectors.joining("\n")));
    }

    /** The same without the lines that an earlier text has. Cards repeat their message. */
    static String distinctLines(Stream<String> texts) {
        List<String> lines = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        texts.forEach(text -> {
            List<String> fresh =
                    text.lines().filter(line -> !seen.contains(line)).toList();
            lines.addAll(fresh);
            seen.addAll(fresh);
        });
        return bounded(String.join("\n", lines));
    }

    /** Like {@link #titled}, but what one of them says already does not come twice. */
    public static String merged(String title, String message) {
        String head = title.strip();
        String rest = message.strip();
        if (repeats(rest.lines().findFirst().orElse(""), head)) {
            return rest;
        }
        if (head.length() > LONGEST_PHRASE) {
            return titled(head, rest);
        }
        String otherLines = rest.lines().filter(line -> !repeats(head, line)).collect(Collectors.joining("\n"));
        return titled(head, otherLines);
    }

    /** A single word counts only at the start: "No fire drill today" does not repeat the title "Fire". */
    private static boolean repeats(String text, String phrase) {
        boolean beginsWithIt = !phrase.isEmpty()
                && text.regionMatches(true, 0, phrase, 0, phrase.length())
                && isWordEdge(text, phrase.length());
        return beginsWithIt || (phrase.contains(" ") && says(text, phrase));
    }

    /** Whether a text has a short phrase as whole words, in any case. */
    static boolean says(String text, String phrase) {
        if (phrase.isEmpty() || phrase.length() > LONGEST_PHRASE) {
            return false;
        }
        String lower = text.toLowerCase(Locale.ROOT);
        String wanted = phrase.toLowerCase(Locale.ROOT);
        for (int at = lower.indexOf(wanted); at >= 0; at = lower.indexOf(wanted, at + 1)) {
            if (isWordEdge(lower, at - 1) && isWordEdge(lower, at + wanted.length())) {
                return true;
            }
        }
        return false;
    }

    private static boolean isWordEdge(String text, int at) {
        return at < 0 || at >= text.length() || !Character.isLetterOrDigit(text.charAt(at));
    }
}
