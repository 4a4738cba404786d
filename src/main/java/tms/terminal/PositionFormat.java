package tms.terminal;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.position.FixDetails;
import tms.position.Point;
import tms.position.Position;
import tms.strings.Wording;

/** How every command shows a position. */
public final class PositionFormat {
    /** A tenth of a metre. */
    private static final int DEGREE_PLACES = 6;

    private PositionFormat() {}

    public static void write(JsonLine row, Position position) {
        if (position.point() != null) {
            write(row, position.point());
        }
        FixDetails details = position.details();
        putMeasure(row, "accuracy_m", details.accuracy());
        putMeasure(row, "altitude_m", details.altitude());
        putMeasure(row, "speed_kmh", details.speed());
        row.put("heading", details.heading());
        row.putTime("fix_time", details.time());
        row.put("error", position.error());
    }

    public static void write(JsonLine row, Point point) {
        row.put("latitude", degrees(point.latitude()));
        row.put("longitude", degrees(point.longitude()));
    }

    private static void putMeasure(JsonLine row, String key, @Nullable Double value) {
        if (value != null) {
            row.put(key, rounded(value, 2));
        }
    }

    public static BigDecimal degrees(double value) {
        return rounded(value, DEGREE_PLACES);
    }

    private static BigDecimal rounded(double value, int places) {
        return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_UP).stripTrailingZeros();
    }

    /** In the form that maps take in their search box, whatever the locale. */
    public static String plain(Point point) {
        return String.format(Locale.ROOT, "%.5f, %.5f", point.latitude(), point.longitude());
    }

    /** All but the time and the warning. */
    public static String plain(Position position) {
        if (position.point() == null) {
            return "(" + position.error() + ")";
        }
        var line = new StringJoiner("  ").add(plain(position.point()));
        FixDetails details = position.details();
        if (details.accuracy() != null) {
            line.add("within " + (long) Math.ceil(details.accuracy()) + " m");
        }
        if (details.altitude() != null) {
            line.add("altitude " + Math.round(details.altitude()) + " m");
        }
        long speed = Math.round(requireNonNullElse(details.speed(), 0.0));
        if (speed > 0) { // at rest, a radio repeats its last heading
            line.add(speed + " km/h" + (details.heading() == null ? "" : " heading " + details.heading()));
        }
        return line.toString();
    }

    /** A fix from the future shows that a clock is wrong, so it gets its time and no age. */
    public static String age(@Nullable Instant fixTime, Instant now) {
        if (fixTime == null) {
            return "fix of unknown age";
        }
        if (fixTime.isAfter(now)) {
            return "fix of " + Wording.time(fixTime);
        }
        Duration age = Duration.between(fixTime, now);
        if (age.toMinutes() == 0) {
            return "fix " + age.toSeconds() + " s old";
        }
        if (age.toDays() > 1) {
            return "fix " + age.toDays() + " days old";
        }
        return "fix " + Wording.duration(age) + " old";
    }
}
