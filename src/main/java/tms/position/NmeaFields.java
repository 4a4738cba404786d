package tms.position;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The numbers of NMEA, which Hytera writes in the same way. */
final class NmeaFields {
    static final double KMH_PER_KNOT = 1.852;

    private static final Pattern LATITUDE = Pattern.compile("(\\d{2})([0-5]\\d(?:\\.\\d+)?)([NS])");
    private static final Pattern LONGITUDE = Pattern.compile("(\\d{3})([0-5]\\d(?:\\.\\d+)?)([EW])");
    private static final Pattern NUMBER = Pattern.compile(" *\\d{1,4}(\\.\\d*)?");

    private NmeaFields() {}

    /** Reads such as "4851.5022N" and "00217.6688E", and returns null unless they are a place on Earth. */
    static @Nullable Point point(String latitude, String longitude) {
        Matcher north = LATITUDE.matcher(latitude);
        Matcher east = LONGITUDE.matcher(longitude);
        if (!north.matches() || !east.matches()) {
            return null;
        }
        return onEarth(degrees(north), degrees(east));
    }

    static @Nullable Point onEarth(double latitude, double longitude) {
        if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) {
            return null;
        }
        return new Point(latitude, longitude);
    }

    private static double degrees(Matcher angle) {
        double magnitude = Integer.parseInt(angle.group(1)) + Double.parseDouble(angle.group(2)) / 60;
        return "SW".contains(angle.group(3)) ? -magnitude : magnitude;
    }

    /** In km/h; null if the field is empty or no number. */
    static @Nullable Double speed(String knots) {
        if (!NUMBER.matcher(knots).matches()) {
            return null;
        }
        return Double.parseDouble(knots) * KMH_PER_KNOT;
    }

    static @Nullable Integer heading(String degrees) {
        if (!NUMBER.matcher(degrees).matches() || Double.parseDouble(degrees) > 360) {
            return null;
        }
        return (int) Math.round(Double.parseDouble(degrees)) % 360;
    }
}
