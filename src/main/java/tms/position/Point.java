package tms.position;

/** A place, in degrees. South and west are negative. */
public record Point(double latitude, double longitude) {
    /** A receiver that has never had a fix reports this place. */
    boolean isZero() {
        return latitude == 0 && longitude == 0;
    }
}
