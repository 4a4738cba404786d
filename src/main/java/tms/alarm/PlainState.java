package tms.alarm;

import static java.util.regex.Pattern.MULTILINE;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * How an alarm stands, where its words leave no doubt. A word counts only where it is set off as a mark, as in "RESOLVED: High level" or
 * "[Down] Gate". In "Hall B must be cleared" it is none, and an alarm that is taken for an all-clear asks nobody.
 */
public enum PlainState {
    UNSAID,
    FIRING,
    OVER;

    private static final String FIRES =
            "(?i:alarm|alert(?:ing)?|problem|fault|trouble|error|failure|critical|warning|down|active|triggered|firing(?:[: ]\\d++\\+?)?)";
    private static final String ENDED =
            "(?i:(?:(?:alarm|alert|problem|fault) )?(?:resolved|cleared|recovered|restored)|(?:back|returned) to normal)";

    /** These have everyday meanings too. */
    private static final String WELL = "(?i:ok|up|normal|clear|recovery)";

    private static final String START = "(?:^|(?<=] ))[* ]*+";
    private static final String SET_OFF = "(?: ?[:!|]| - |$)";
    private static final String END = "[.!* ]*+$";

    /** Capitals stand out only among small letters. */
    private static final String SMALL_LETTERS = "(?=.*\\p{Ll})";

    private static final Pattern FIRING_MARK = anyOf(
            START + FIRES + SET_OFF,
            START + "(?:ALARM|ALERT|PROBLEM|CRITICAL|WARNING) " + SMALL_LETTERS,
            "[\\[(]" + FIRES + "[\\])]",
            "(?:: | - )" + FIRES + END,
            " (?i:alarm)" + END,
            "(?<=\\p{Ll}.{0,20}) (?:ALARM|ACTIVE)" + END,
            " is (?:DOWN|CRITICAL|WARNING)\\b");

    /** These count even beside a mark of the alarm, as in "ALARM: High level - CLEARED". */
    private static final Pattern ENDED_MARK = anyOf(
            START + ENDED + "(?: in [\\ddhms ]{2,20})?" + SET_OFF + "(?! ?(?i:no|false|0)" + END + ")",
            START + "(?:RESOLVED|CLEARED|RECOVERED|RECOVERY) " + SMALL_LETTERS,
            "[\\[(]" + ENDED + "(?::\\d++)?[\\])]",
            "(?:: | - | (?=(?i:alarm|alert) ))" + ENDED + END,
            "(?<=\\p{Ll}.{0,20})(?<!(?i:not|be|been|until)) (?:RESOLVED|CLEARED|RECOVERED|RESTORED)" + END);

    private static final Pattern WELL_MARK =
            anyOf(START + "(?:OK|UP|NORMAL|CLEAR|RECOVERY)(?: ?:| - )", START + "\\[" + WELL + "]", " is UP\\b");

    /** A digest tells of several alarms. */
    private static final Pattern ANOTHER_FIRES =
            Pattern.compile("FIRING|\\n\\W{0,3}(?:ALARM|ALERT|PROBLEM|CRITICAL|DOWN)\\b");

    /** What differs between an alarm and its all-clear without being a mark by itself: other words for the state, and the time. */
    private static final Pattern CHANGING = anyOf(
            START + WELL + SET_OFF,
            "^OK ",
            "(?i)^[\\w ]{0,20}\\b(?:time|date|duration):[\\P{L}&&[^\\n]]++$",
            // Zabbix's usual lines, and Alertmanager's and Grafana's details below a title that names the group.
            "^(?:Problem (?:started|has been resolved|duration)|Operational data).*",
            "(?s)\\A(?:Alerts )?(?:Firing|Resolved):?\\n(?:Labels|Value):.*",
            "(?: is|:) OK" + END,
            "\\b\\d{1,2}:\\d\\d(?::\\d\\d(?:\\.\\d++)?)?(?: ?[AP]M)?\\b",
            "\\b\\d{4}-\\d\\d-\\d\\d(?:T[\\d:.+Z-]++)?|\\b\\d{1,2}[./]\\d{1,2}[./]\\d{4}\\b");

    /** Looser than a mark, since here the sender has said in another way that it is over. */
    private static final Pattern READS_AS_OVER = anyOf(
            "(?i)^(?:ok\\b|" + WELL + ":)",
            "\\b" + ENDED + "\\b",
            "(?i)\\b(?:ok(?:ay)?|is up|back (?:up|online))(?: again)?(?:[.!]|$)",
            " Up \\[");

    private static final Pattern DOUBT = Pattern.compile("(?i)\\b(?:not|be|never|until|reply|press)\\b|n't|\\?");

    /** About what a radio shows of a text's first part. */
    private static final int HEADLINE = 130;

    private static Pattern anyOf(String... forms) {
        return Pattern.compile("(?:" + String.join(")|(?:", forms) + ")", MULTILINE);
    }

    /** By the first line of a title or a text. */
    public static PlainState ofWords(String words) {
        String line = headline(words);
        PlainState over = line.contains("?") || ANOTHER_FIRES.matcher(words).find() ? UNSAID : OVER;
        if (ENDED_MARK.matcher(line).find()) {
            return over;
        }
        if (FIRING_MARK.matcher(line).find()) {
            return FIRING;
        }
        return WELL_MARK.matcher(line).find() ? over : UNSAID;
    }

    /** By the value of a field such as "status". */
    public static PlainState ofField(String value) {
        if (value.matches(ENDED + "(?:_\\w++)?|" + WELL)) {
            return OVER;
        }
        return value.matches(FIRES) ? FIRING : UNSAID;
    }

    /** What an alarm and its all-clear have in common: their words in lower case, without the state and the time. */
    public static String restOf(String words) {
        String rest = words;
        for (Pattern mark : List.of(CHANGING, ENDED_MARK, WELL_MARK, FIRING_MARK)) {
            rest = mark.matcher(rest).replaceAll(" ");
        }
        return rest.toLowerCase(Locale.ROOT)
                .replaceAll("[\\s:.,!*|]++|(?<!\\S)-(?!\\S)", " ")
                .replaceAll(" ++", " ")
                .strip();
    }

    /** Whether a person who reads the start of a text takes it for an all-clear. */
    public static boolean readsAsOver(String text) {
        String line = headline(text);
        return line.contains("RESOLVED: ")
                || line.contains("NO DATA: ")
                || ofWords(line) == OVER
                || (READS_AS_OVER.matcher(line).find() && !DOUBT.matcher(line).find());
    }

    private static String headline(String text) {
        String line = text.strip().lines().findFirst().orElse("");
        return line.length() <= HEADLINE ? line : line.substring(0, HEADLINE) + "…";
    }

    /** This state, or if it is unsaid, the other. */
    public PlainState or(PlainState other) {
        return this == UNSAID ? other : this;
    }
}
