package tms.station;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;

/**
 * The scheduler's two clocks.
 *
 * @param steady times every wait
 * @param calendar tells the time of day, for what is stored or shown
 */
public record Clocks(InstantSource steady, InstantSource calendar) {
    Instant now() {
        return steady.instant();
    }

    /** How far the calendar is ahead of the steady clock. It changes when the calendar is stepped. */
    Duration offset() {
        return Duration.between(steady.instant(), calendar.instant());
    }
}
