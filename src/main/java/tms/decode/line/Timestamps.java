package tms.decode.line;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The dates, times and addresses in a log, whose digits are no hex. */
public final class Timestamps {
    private static final int NEAR_START = 100;

    /** Dates, times and addresses, unless they are part of a longer run of hex bytes. */
    private static final Pattern ANY = Pattern.compile(
            "(?<![\\w:.-])(?:\\d{4}[-/.]\\d\\d[-/.]\\d\\dT?|\\d\\d?[-/]\\d\\d?[-/]\\d{4}(?!\\w)|\\d{1,3}(?:\\.\\d{1,5}){3,4}|\\d{9,10}\\.\\d++)"
                    + "|(?<![\\p{XDigit}:])[0-2]?\\d:[0-5]\\d:[0-5]\\d(?:[.,]\\d++)?(?!\\p{XDigit}|:\\p{XDigit})");

    /** Only with the year first is it sure which is the month. */
    private static final Pattern DATED = Pattern.compile(
            "(\\d{4})[-/](\\d\\d)[-/](\\d\\d)[T _](\\d\\d):(\\d\\d):(\\d\\d)(?:[.,](\\d{1,9})\\d*+)?(Z| ?[+-]\\d\\d:?\\d\\d(?!\\w)| UTC)?");

    private Timestamps() {}

    public static String remove(String line) {
        return ANY.matcher(line).replaceAll(" ; ");
    }

    /** The date and time near the start of a line: an instant if it names its zone, and otherwise a local time. */
    public static @Nullable Temporal time(String line) {
        int year = line.indexOf("20");
        if (year < 0 || year > NEAR_START) {
            return null;
        }
        Matcher found = DATED.matcher(line).region(year, Math.min(line.length(), NEAR_START + 40));
        try {
            if (!found.find()) {
                return null;
            }
            int nanos = 0;
            if (found.group(7) != null) {
                nanos = Integer.parseInt((found.group(7) + "00000000").substring(0, 9));
            }
            var time = LocalDateTime.of(
                    number(found, 1),
                    number(found, 2),
                    number(found, 3),
                    number(found, 4),
                    number(found, 5),
                    number(found, 6),
                    nanos);
            if (found.group(8) == null) {
                return time;
            }
            return time.toInstant(ZoneOffset.of(found.group(8).strip().replace("UTC", "Z")));
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static int number(Matcher found, int group) {
        return Integer.parseInt(found.group(group));
    }
}
