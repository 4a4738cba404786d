package tms.position;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a radio may say beside its place. Each is null where it does not.
 *
 * @param accuracy the radius within which it is, in metres
 * @param altitude in metres
 * @param speed in km/h
 * @param heading in degrees from north
 * @param time when the fix was taken
 */
public record FixDetails(
        @Nullable Double accuracy,
        @Nullable Double altitude,
        @Nullable Double speed,
        @Nullable Integer heading,
        @Nullable Instant time) {

    public static final FixDetails NONE = new FixDetails(null, null, null, null, null);
}
