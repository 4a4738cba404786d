package tms.feature.alarm;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Target;

/** The targets of an alarm, which a stranger may have chosen. */
public final class AlarmTargets {
    /** Neither an ntfy topic nor a mail address can hold a colon. */
    private static final Pattern TALKGROUP = Pattern.compile("(?i)(^|,)\\s*tg-(?=\\d)");

    private AlarmTargets() {}

    /** As on the command line, and {@code tg-9} is also {@code tg:9}. Each target comes once, in the order given. */
    public static List<Target> parse(List<String> lists, Contacts contacts) {
        List<String> usual = new ArrayList<>();
        for (String list : lists) {
            usual.add(TALKGROUP.matcher(list).replaceAll("$1tg:"));
        }
        return Targets.parse(usual, contacts, Targets.Limit.ALARM);
    }
}
