package tms.strings;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Small pieces of wording. */
public final class Wording {
    private Wording() {}

    /** Such as "40 ms", "1.2 s", "3 min 20 s" or "2 h 5 min". */
    public static String duration(Duration duration) {
        long millis = duration.toMillis();
        if (millis < 1000) {
            return millis + " ms";
        } else if (millis < 60_000) {
            return millis / 1000 + "." + millis / 100 % 10 + " s";
        }
        if (millis < 3_600_000) {
            return duration.toMinutes() + " min " + duration.toSecondsPart() + " s";
        }
        return duration.toHours() + " h " + duration.toMinutesPart() + " min";
    }

    /** A time as an option takes it, in the largest unit that fits: "90d". */
    public static String typed(Duration duration) {
        long seconds = duration.toSeconds();
        if (duration.toMillisPart() != 0 || seconds % 60 != 0) {
            return BigDecimal.valueOf(duration.toMillis(), 3)
                            .stripTrailingZeros()
                            .toPlainString() + "s";
        }
        if (seconds % 3600 != 0) {
            return duration.toMinutes() + "m";
        }
        return seconds % 86_400 == 0 ? duration.toDays() + "d" : duration.toHours() + "h";
    }

    /** The local date and time, to the second. */
    public static String time(Instant time) {
        return time(LocalDateTime.ofInstant(time, ZoneId.systemDefault()));
    }

    public static String time(LocalDateTime time) {
        return time.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                .substring(0, 19)
                .replace('T', ' ');
    }

    /** Such as "1 message" or "2 messages". */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** A constant as JSON has it: {@code not_sent}. */
    public static String key(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public static String pad(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }

    public static String party(Object target, @Nullable String name) {
        if (name == null) {
            return target.toString();
        }
        return target + " (" + SafeText.line(name) + ")";
    }

    public static String text(String subject, String body) {
        return SafeText.line(subject.isEmpty() ? body : "[" + subject + "] " + body);
    }
}
