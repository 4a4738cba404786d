package tms.station;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How far a request has come. Whoever made the request keeps a copy, to carry on if the port's owner goes away.
 *
 * @param attempts the transmissions so far
 * @param failed the tries that are used up. A try is one transmission on each link where the radio may be.
 * @param seq the sequence number, or the latest echo's token, once it has one
 * @param covered a bit for each link that this try has been on
 * @param link the one on which an answer or a refusal is awaited, or -1
 * @param started the time of the first transmission
 * @param deadline when that wait, or the pause after it, ends
 */
public record Progress(
        int attempts, int failed, @Nullable Integer seq, int covered, int link, Instant started, Instant deadline) {
    public static final Progress NONE = new Progress(0, 0, null, 0, -1, Instant.EPOCH, Instant.EPOCH);

    Progress transmitted(@Nullable Integer number, int linkIndex, Instant now, Instant until) {
        Instant first = attempts == 0 ? now : started;
        return new Progress(attempts + 1, failed, number, covered | 1 << linkIndex, linkIndex, first, until);
    }

    /** With nothing awaited, and these links behind it. */
    Progress covering(int links) {
        return new Progress(attempts, failed, seq, links, -1, started, deadline);
    }

    Progress nextTry(Instant at) {
        return new Progress(attempts, failed + 1, seq, 0, -1, started, at);
    }

    Outcome end(Outcome.Status status, Instant now, int station, @Nullable String error) {
        return new Outcome(status, seq, attempts, elapsed(now), station, error, false);
    }

    /**
     * The outcome of a request that is given up, because of a fault on this machine or by the user's wish. Even a
     * talkgroup text is then only unconfirmed, since its refusal may still have been on the way.
     */
    public Outcome abandon(Instant now, @Nullable String fault) {
        Outcome.Status status = attempts == 0 ? Outcome.Status.NOT_SENT : Outcome.Status.UNCONFIRMED;
        return new Outcome(status, seq, attempts, elapsed(now), 0, fault, fault != null);
    }

    private Duration elapsed(Instant now) {
        if (attempts == 0 || now.isBefore(started)) {
            return Duration.ZERO;
        }
        return Duration.between(started, now);
    }
}
