package tms.option;

import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** The kinds of value that are times. Like those of {@link Values} they are classes, since each lambda costs start-up time. */
public final class Times {
    private static final String UNITS = "smhdw";
    private static final int[] SECONDS_PER_UNIT = {1, 60, 3600, 86_400, 604_800};
    private static final double SHORTEST_SECONDS = 0.001;
    private static final double LONGEST_SECONDS = 1e9;
    private static final int LEAST_BARE_SECONDS = 60;
    private static final List<String> ON = List.of("on", "yes", "true");
    private static final List<String> OFF = List.of("off", "no", "false", "0", "");

    private Times() {}

    /** A short wait, for which a bare number of seconds is what people expect. */
    public static Values.Kind<Duration> seconds() {
        return new Values.Kind<>() {
            @Override
            public Duration parse(String text) {
                return parseDuration(text);
            }
        };
    }

    /** A time that is usually minutes or more, and so needs its unit. */
    public static Values.Kind<Duration> duration() {
        return new LongTime(false);
    }

    /** Such a time, or "off", which is zero. */
    public static Values.Kind<Duration> durationOrOff() {
        return new LongTime(true);
    }

    /** How long something is kept: such a time, "off" or "on". */
    public static Values.Kind<Duration> retention(Duration whenOn) {
        return new Values.Kind<>() {
            @Override
            public Duration parse(String text) {
                if (ON.contains(text.toLowerCase(Locale.ROOT))) {
                    return whenOn;
                }
                double months = text.endsWith("m") ? number(text.substring(0, text.length() - 1)) : Double.NaN;
                if (months > 0) {
                    throw new BadInputException(SafeText.quote(text) + " may be months or minutes; write "
                            + Math.round(months * 30) + "d or " + Math.round(months * 60) + "s");
                }
                return durationOrOff().parse(text);
            }
        };
    }

    /** The start of a period. A time of day that is still to come means yesterday's. */
    public static Values.Kind<Instant> since(Clock clock) {
        return new Values.Kind<>() {
            @Override
            public Instant parse(String text) {
                ZonedDateTime moment = parseMoment(text, clock);
                boolean isLaterToday = isTimeOfDay(text) && moment.toInstant().isAfter(clock.instant());
                return moment.minusDays(isLaterToday ? 1 : 0).toInstant();
            }
        };
    }

    /** The end of a period. */
    public static Values.Kind<Instant> until(Clock clock) {
        return new Values.Kind<>() {
            @Override
            public Instant parse(String text) {
                return parseMoment(text, clock).toInstant();
            }
        };
    }

    private record LongTime(boolean mayBeOff) implements Values.Kind<Duration> {
        @Override
        public Duration parse(String text) {
            return isOff(text) ? Duration.ZERO : parseDuration(withUnit(text));
        }

        /** Monitoring systems count in seconds, but whoever writes a small number means minutes, hours or "yes". */
        @Override
        public @Nullable Duration parseForAlarm(String text) {
            double bare = number(text);
            if (isOff(text) || Double.isNaN(bare)) {
                return parse(text);
            }
            return bare < LEAST_BARE_SECONDS ? null : parseDuration(text);
        }

        private boolean isOff(String text) {
            return mayBeOff && OFF.contains(text.toLowerCase(Locale.ROOT));
        }
    }

    private static String withUnit(String text) {
        if (number(text) > 0) {
            throw new BadInputException(SafeText.quote(text) + " needs a unit; write " + text + "s, " + text + "m, "
                    + text + "h or " + text + "d");
        }
        return text;
    }

    /** Numbers that each have a unit, as in 1h30m, or one number of seconds. */
    private static Duration parseDuration(String text) {
        double seconds = 0;
        int start = 0;
        for (int at = 0; at < text.length(); at++) {
            int unit = UNITS.indexOf(text.charAt(at));
            if (unit >= 0) {
                seconds += number(text.substring(start, at)) * SECONDS_PER_UNIT[unit];
                start = at + 1;
            }
        }
        if (start < text.length()) {
            // The 30 of 1h30 may be minutes or seconds.
            seconds = start == 0 ? number(text) : Double.NaN;
        }
        if (seconds >= SHORTEST_SECONDS && seconds <= LONGEST_SECONDS) {
            return Duration.ofMillis(Math.round(seconds * 1000));
        }
        throw Values.refuse(text, "a time above 0, such as 90s, 30m, 1h30m, 2d or 1w");
    }

    /** Returns NaN for what is no number of zero or more. */
    private static double number(String text) {
        try {
            boolean endsInLetter = text.isEmpty() || text.charAt(text.length() - 1) > '9';
            double number = endsInLetter ? Double.NaN : Double.parseDouble(text);
            return number < 0 ? Double.NaN : number;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    private static ZonedDateTime parseMoment(String text, Clock clock) {
        String[] words = withUnit(text).strip().toLowerCase(Locale.ROOT).split(" +", 2);
        try {
            if (words[0].equals("today") || words[0].equals("yesterday")) {
                LocalDate day = LocalDate.now(clock).minusDays(words[0].equals("today") ? 0 : 1);
                return day.atTime(words.length == 1 ? LocalTime.MIDNIGHT : timeOfDay(words[1]))
                        .atZone(clock.getZone());
            }
            if (isTimeOfDay(text)) {
                return LocalDate.now(clock).atTime(timeOfDay(text)).atZone(clock.getZone());
            }
            if (text.indexOf('-') < 1) {
                return ZonedDateTime.now(clock).minus(parseDuration(text));
            }
            if (text.indexOf(':') < 0) {
                return LocalDate.parse(text).atStartOfDay(clock.getZone());
            }
            return ZonedDateTime.parse(
                    text.replace(' ', 'T'), DateTimeFormatter.ISO_DATE_TIME.withZone(clock.getZone()));
        } catch (BadInputException | DateTimeException e) {
            throw Values.refuse(text, "a time such as 8h, today, yesterday or 14:00, nor a date such as 2026-03-01");
        }
    }

    private static boolean isTimeOfDay(String text) {
        return text.matches("\\d{1,2}:[\\d:]+");
    }

    private static LocalTime timeOfDay(String text) {
        return LocalTime.parse(text.indexOf(':') == 1 ? "0" + text : text);
    }
}
