package tms.position;

import org.jspecify.annotations.Nullable;

/**
 * A radio's report of where it is. It has either a point or an error.
 *
 * @param error why the radio has no fix
 * @param warning a doubt about the report
 */
public record Position(
        Format format,
        @Nullable Point point,
        FixDetails details,
        @Nullable String error,
        @Nullable String warning) {

    /** Who defined the report's form. */
    public enum Format {
        LRRP,
        NMEA,
        HYTERA
    }

    public static Position of(Format format, Point point, FixDetails details) {
        if (point.isZero()) {
            return noFix(format, "no fix: it reports 0, 0");
        }
        return new Position(format, point, details, null, null);
    }

    public static Position noFix(Format format, String error) {
        return new Position(format, null, FixDetails.NONE, error, null);
    }

    /** This position with one more doubt. */
    public Position warn(String doubt) {
        return new Position(format, point, details, error, warning == null ? doubt : warning + "; " + doubt);
    }
}
