package tms.message;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** Refuses a command line on which it is not certain where the targets end and the text begins. */
public final class TargetWords {
    /** The most words of a name that are looked for. */
    private static final int LONGEST_NAME = 8;

    private final Contacts contacts;
    private final List<String> text;

    private TargetWords(Contacts contacts, List<String> text) {
        this.contacts = contacts;
        this.text = text;
    }

    /**
     * Refuses {@code 101 102 Muster} and {@code Pump house "Close now"}, with both commands that may be meant.
     *
     * @param command what comes before the targets, such as "tms send"
     * @param targets as they were typed, or null if they come from a file
     * @param text the words of the text, each a separate argument
     */
    public static void check(Supplier<String> command, @Nullable String targets, List<String> text, Contacts contacts) {
        var words = new TargetWords(contacts, text);
        List<String> meant = new ArrayList<>();
        int taken = 0;
        if (targets != null) {
            taken = words.completing(targets);
            meant.add(taken == 0 ? targets : targets + " " + words.joined(0, taken));
        }
        // One word is a text whatever it is, and so is the last.
        int length = text.size() > 1 ? words.targetsAt(taken) : 0;
        while (length > 0 && (taken == 0 || taken + length < text.size())) {
            meant.add(words.joined(taken, taken + length));
            taken += length;
            length = words.targetsAt(taken);
        }
        if (taken > 0) {
            throw words.refusal(command.get(), targets, meant, taken);
        }
    }

    /** How many words of the text make a name together with the last of the targets. */
    private int completing(String targets) {
        for (int length = contacts.isEmpty() ? 0 : Math.min(text.size(), LONGEST_NAME); length > 0; length--) {
            if (isList(targets + " " + joined(0, length), contacts)) {
                return length;
            }
        }
        return 0;
    }

    /** How many words from here on make a list of targets. */
    private int targetsAt(int from) {
        for (int length = Math.min(text.size() - from, contacts.isEmpty() ? 1 : LONGEST_NAME); length > 0; length--) {
            if (isList(joined(from, from + length), contacts)) {
                return length;
            }
        }
        return 0;
    }

    /** Whether some words are meant as targets, though they may yet be refused as such. */
    public static boolean isList(String list, Contacts contacts) {
        if (contacts.has(list)) {
            return true;
        }
        for (String item : items(list)) {
            if (!contacts.has(item) && !isTarget(item)) {
                return false;
            }
        }
        return !list.isEmpty();
    }

    private static boolean isTarget(String item) {
        // Most texts start with a word, which so is spared the pattern.
        boolean hasDigit = !item.isEmpty() && Character.isDigit(item.charAt(item.length() - 1));
        try {
            return hasDigit
                    && Targets.isLiteral(item)
                    && Targets.certain(List.of(item), Contacts.NONE, Targets.Limit.RUN)
                            .faults()
                            .isEmpty();
        } catch (Targets.TooManyException e) {
            return false;
        }
    }

    private static List<String> items(String list) {
        List<String> items = new ArrayList<>(List.of(list.split(",", -1)));
        items.removeAll(List.of(""));
        return items;
    }

    private String joined(int from, int to) {
        return String.join(" ", text.subList(from, to));
    }

    private BadInputException refusal(String command, @Nullable String targets, List<String> meant, int taken) {
        String doubt = SafeText.quote(joined(0, taken)) + " may belong to the targets or to the text. ";
        String asTargets = "For a target, add it to the file.";
        if (targets != null) {
            String list = Targets.join(
                    meant.stream().flatMap(each -> items(each).stream()).toList());
            asTargets = "For the targets, write: " + command + " " + forShell(list)
                    + (taken < text.size() ? " " + forShell(joined(taken, text.size())) : "");
        }
        String typed = targets == null ? "" : " " + forShell(String.join(",", items(targets)));
        return new BadInputException(doubt + asTargets + "\nFor the text, write: " + command + typed + " -- "
                + forShell(joined(0, text.size())));
    }

    /** A word as it can be pasted into a shell. */
    public static String forShell(String word) {
        return word.matches("[\\w:,./=-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
