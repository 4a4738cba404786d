package tms.alarm;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Target;

/**
 * The targets of an alarm.
 *
 * @param names as they were written, in a fixed order. By these an alarm is found again after its team has changed.
 */
public record AlarmTargets(List<Target> list, String names) {
    /** Neither an ntfy topic nor a mail address can hold a colon. */
    private static final Pattern TALKGROUP = Pattern.compile("(?i)(^|,)\\s*tg-(?=\\d)");

    /** Those that a stranger may have chosen. As on the command line, and {@code tg-9} is also {@code tg:9}. */
    public static AlarmTargets parse(List<String> lists, Contacts contacts) {
        List<String> usual = new ArrayList<>();
        for (String list : lists) {
            usual.add(TALKGROUP.matcher(list).replaceAll("$1tg:"));
        }
        return of(Targets.parse(usual, contacts, Targets.Limit.ALARM), String.join(",", usual));
    }

    public static AlarmTargets of(List<Target> list, String written) {
        Set<String> names = new TreeSet<>();
        for (String name : written.split(",", -1)) {
            names.add(name.strip().toLowerCase(Locale.ROOT));
        }
        return new AlarmTargets(list, String.join(",", names));
    }
}
