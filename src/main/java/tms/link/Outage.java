package tms.link;

import java.time.Duration;

/**
 * Why a link is down. That is a state to wait out, and no outcome.
 *
 * @param cause what is wrong, and on a second line how to fix it
 * @param patience how long a run that has an end waits for it to pass
 * @param isRoutine whether it is no fault yet, like the wait for a first login
 */
public record Outage(String cause, Duration patience, boolean isRoutine) {
    public static final Duration PATIENCE = Duration.ofSeconds(60);

    public Outage(String cause) {
        this(cause, PATIENCE, false);
    }
}
