package tms.message;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** Catches the slips on a command line that would send a text to someone who was not meant. */
public final class TargetWords {
    private TargetWords() {}

    /**
     * Refuses {@code tg:1 tg:2 Muster}, which would tell talkgroup 1 "tg:2 Muster".
     *
     * @param command what comes before the targets, such as "tms send"
     * @param targets the targets as they were typed, or null if they come from a file
     * @param text the words of the text, each a separate argument
     */
    public static void refuseTalkgroupAsText(String command, @Nullable String targets, List<String> text) {
        int count = 0;
        while (count < text.size() - 1 && isTalkgroupList(text.get(count))) {
            count++;
        }
        if (count == 0) {
            return;
        }
        String cause =
                SafeText.quote(text.get(0)) + " would be part of the text, and not a target; nothing was sent.\n";
        String otherwise = "  (If it is part of the text, put quotes around the text.)";
        if (targets == null) {
            throw new BadInputException(cause + "Add it to the file." + otherwise);
        }
        var meant = new StringJoiner(",").add(withoutLastComma(targets));
        text.subList(0, count).forEach(word -> meant.add(withoutLastComma(word)));
        String words = String.join(" ", text.subList(count, text.size()));
        throw new BadInputException(cause + "For several targets write: " + command + " " + forShell(meant.toString())
                + " " + forShell(words) + otherwise);
    }

    private static boolean isTalkgroupList(String word) {
        return word.regionMatches(true, 0, "tg:", 0, 3)
                && !word.contains(" ")
                && Stream.of(withoutLastComma(word).split(",", -1)).allMatch(Targets::isLiteral);
    }

    private static String withoutLastComma(String word) {
        return word.endsWith(",") ? word.substring(0, word.length() - 1) : word;
    }

    /** A word as it can be pasted into a shell. */
    public static String forShell(String word) {
        return word.matches("[\\w:,./=-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** Warns of {@code tg:1,2,3}, in which only the first is a talkgroup. */
    public static void warnOfRadiosAfterTalkgroup(String list, Consumer<String> warn) {
        if (!list.regionMatches(true, 0, "tg:", 0, 3)) {
            return;
        }
        List<String> radios = new ArrayList<>();
        for (String item : list.split(",", -1)) {
            if (Targets.isDigits(item.strip())) {
                radios.add(item.strip());
            }
        }
        if (!radios.isEmpty()) {
            warn.accept("in " + SafeText.quote(list) + ", " + String.join(" and ", radios)
                    + (radios.size() == 1 ? " is a radio" : " are radios") + "; a talkgroup is written tg:"
                    + radios.get(0));
        }
    }

    /** Warns of {@code 101 102 103 Evacuate}, which is a text for 101 alone. */
    public static void warnOfSpaces(List<String> words, Contacts contacts, Consumer<String> warn) {
        List<String> targets = new ArrayList<>(words.subList(0, 1));
        for (String word : words.subList(1, words.size())) {
            String list = withoutLastComma(word);
            if (!Stream.of(list.split(",", -1)).allMatch(item -> Targets.isLiteral(item) || contacts.has(item))) {
                break;
            }
            targets.add(list);
        }
        if (targets.size() > 1) {
            warn.accept("only " + words.get(0) + " gets this, and " + SafeText.quote(words.get(1))
                    + " is part of the text.\n" + "If it was meant as a target, write commas and no spaces: "
                    + String.join(",", targets));
        }
    }
}
