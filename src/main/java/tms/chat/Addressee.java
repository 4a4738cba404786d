package tms.chat;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.message.Contacts;
import tms.message.TargetWords;
import tms.message.Targets;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Wording;

/**
 * Who gets the next line.
 *
 * @param label says so in the prompt
 */
record Addressee(List<Target> targets, String label) {
    /** The most words of a name that are looked for. */
    private static final int LONGEST_NAME = 8;

    private static final int LONGEST_LABEL = 40;

    /** A colon ends a name only before a space, since tg:9 has one too. */
    private static final Pattern WORD_END = Pattern.compile(":?(?:\\s++|$)");

    /** A line that starts with {@code @}. Its text may be empty. */
    record Turn(Addressee to, String text) {}

    static Addressee of(String list, Contacts contacts) {
        List<Target> targets = Targets.parse(List.of(list), contacts, Targets.Limit.ALARM);
        if (targets.size() == 1) {
            return new Addressee(targets, Wording.party(targets.get(0), contacts.name(targets.get(0))));
        }
        String shown = list.length() > LONGEST_LABEL ? list.substring(0, LONGEST_LABEL) + "..." : list;
        return new Addressee(targets, SafeText.line(shown) + " (" + targets.size() + " targets)");
    }

    /** Reads what follows the {@code @}. Where the name could end at two words, as Pump and Pump house can, a colon must say. */
    static Turn parse(String line, Contacts contacts) {
        List<Turn> readings = new ArrayList<>();
        List<String> names = new ArrayList<>();
        String firstWord = null;
        Matcher end = WORD_END.matcher(line);
        for (int words = 0; words < LONGEST_NAME && end.find(); words++) {
            String list = line.substring(0, end.start());
            boolean hasColon = end.group().startsWith(":");
            if (TargetWords.isList(list, contacts)) {
                var turn = new Turn(of(list, contacts), line.substring(end.end()));
                if (hasColon) {
                    return turn;
                }
                readings.add(turn);
                names.add("@" + SafeText.line(list) + ":");
            }
            firstWord = requireNonNullElse(firstWord, list);
            if (hasColon || end.end() == line.length()) {
                break;
            }
        }
        if (readings.size() > 1) {
            throw new BadInputException("write " + String.join(" or ", names) + " to say who is meant");
        }
        // With no reading, the first word gives the cause.
        return readings.isEmpty() ? new Turn(of(requireNonNull(firstWord), contacts), "") : readings.get(0);
    }
}
