package tms.position;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The times in reports. A receiver with no fix may send any digits. */
final class FixTimes {
    private static final int FIRST_YEAR = 1980; // when the time of GPS began
    private static final int LAST_YEAR = FIRST_YEAR + 99;
    private static final Pattern DATE = Pattern.compile("\\d{6}");
    private static final Pattern TIME = Pattern.compile("\\d{6}(\\.\\d*)?");

    private FixTimes() {}

    /** Returns null for an impossible time. */
    static @Nullable Instant utc(int year, int month, int day, int hour, int minute, int second) {
        if (year < FIRST_YEAR || year > LAST_YEAR) {
            return null;
        }
        try {
            return LocalDateTime.of(year, month, day, hour, minute, second).toInstant(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            return null;
        }
    }

    /** Reads {@code ddmmyy} and {@code hhmmss}, and returns null unless they are a possible time. */
    static @Nullable Instant parse(String date, String time) {
        if (!DATE.matcher(date).matches() || !TIME.matcher(time).matches()) {
            return null;
        }
        int year = FIRST_YEAR + Math.floorMod(pair(date, 2) - FIRST_YEAR, 100);
        return utc(year, pair(date, 1), pair(date, 0), pair(time, 0), pair(time, 1), pair(time, 2));
    }

    private static int pair(String digits, int index) {
        return Integer.parseInt(digits, 2 * index, 2 * index + 2, 10);
    }
}
