package tms.station;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How far a request has come. Whoever made the request keeps a copy, to carry on if the port's owner goes away.
 *
 * @param attempts the transmissions so far
 * @param seq the sequence number, or an echo's token, once it has one
 * @param started the time of the first transmission
 * @param deadline when the wait for an answer to the latest one ends
 */
public record Progress(int attempts, @Nullable Integer seq, Instant started, Instant deadline) {
    public static final Progress NONE = new Progress(0, null, Instant.EPOCH, Instant.EPOCH);

    Outcome end(Outcome.Status status, Instant now, @Nullable String error) {
        return new Outcome(status, seq, attempts, elapsed(now), error, false);
    }

    /** The honest outcome of a request that is given up, because of a fault on this machine or by the user's wish. */
    public Outcome abandon(Instant now, @Nullable String fault) {
        var status = attempts == 0 ? Outcome.Status.NOT_SENT : Outcome.Status.UNCONFIRMED;
        return new Outcome(status, seq, attempts, elapsed(now), fault, fault != null);
    }

    private Duration elapsed(Instant now) {
        return attempts == 0 || now.isBefore(started) ? Duration.ZERO : Duration.between(started, now);
    }
}
