package tms.alarm;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Targets;
import tms.protocol.Target;
import tms.strings.BadInputException;

/**
 * The targets of an alarm.
 *
 * @param names as they were written, in a fixed order. By these an alarm is found again after its team has changed.
 */
public record AlarmTargets(List<Target> list, String names) {
    private static final int MOST_FAULTS = 10;

    /** Both spellings of a talkgroup name the same alarm. */
    private static final Pattern TALKGROUP = Pattern.compile("(?i)(^|,)\\s*tg-(?=\\d)");

    /**
     * Those of a request or a mail. One that is wrong does not lose the alarm, which goes to those that are certain.
     * Throws if there are none.
     *
     * @param lost hears why each of the others is left out
     */
    public static AlarmTargets certain(
            List<String> lists, Contacts contacts, AlarmSettings settings, Consumer<String> lost) {

        Targets.Certain named = Targets.certain(lists, contacts, Targets.Limit.ALARM);
        List<String> faults = new ArrayList<>(named.faults());
        List<Target> reachable = new ArrayList<>();
        Draft trial = settings.draft().withText("?", "");
        for (Target target : named.targets()) {
            try {
                settings.requests().texts(List.of(target), trial, settings.composer(), null);
                reachable.add(target);
            } catch (BadInputException e) {
                faults.add(e.getMessage());
            }
        }

        if (reachable.isEmpty()) {
            throw new BadInputException(faults.isEmpty() ? "it names no target" : faults.get(0));
        }
        faults.stream().limit(MOST_FAULTS).forEach(fault -> lost.accept("a target is left out: " + fault));
        return of(reachable, TALKGROUP.matcher(String.join(",", lists)).replaceAll("$1tg:"));
    }

    public static AlarmTargets of(List<Target> list, String written) {
        Set<String> names = new TreeSet<>();
        for (String name : written.split(",", -1)) {
            names.add(name.strip().toLowerCase(Locale.ROOT));
        }
        return new AlarmTargets(list, String.join(",", names));
    }
}
