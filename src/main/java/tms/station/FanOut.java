package tms.station;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.system.SteadyClock;

/**
 * A talkgroup text on several links. Each link has a job of its own, so that none waits for another. They share one
 * number, and have one outcome.
 */
final class FanOut {
    private final List<Link> links;
    private final Progress earlier;
    private final List<Job> parts = new ArrayList<>();

    /** A bit for each link on which the text counts as sent. */
    private int sentOn;

    private int endedParts;
    private @Nullable Outcome failure;

    /** Carries on from what an earlier owner of the port had done. */
    FanOut(List<Link> links, Progress earlier) {
        this.links = links;
        this.earlier = earlier;
        sentOn = earlier.covered();
    }

    void add(Job part) {
        parts.add(part);
    }

    /** The position of a part's link among its client's. */
    private int index(Job part) {
        return links.indexOf(part.links().get(0));
    }

    /** The parts taken together. A link counts as covered once it has the text, unless it has refused it. */
    Progress progress() {
        int attempts = earlier.attempts();
        int covered = sentOn;
        Integer seq = earlier.seq();
        Instant started = null;
        if (attempts > 0) {
            started = earlier.started();
        }
        for (Job part : parts) {
            Progress own = part.progress();
            attempts += own.attempts();
            if (own.link() >= 0) {
                covered |= 1 << index(part);
            }
            if (seq == null) {
                seq = own.seq();
            }
            if (own.attempts() > 0) {
                started = SteadyClock.earlier(started, own.started());
            }
        }
        return new Progress(attempts, 0, seq, covered, -1, requireNonNullElse(started, Instant.EPOCH), Instant.EPOCH);
    }

    /** Records a part's outcome, and after the last returns the text's: sent only if every link took it. */
    @Nullable
    Outcome end(Job part, Outcome outcome, Instant now) {
        record(part, outcome);
        endedParts++;
        if (endedParts < parts.size()) {
            return null;
        }
        if (failure == null) {
            return progress().end(Outcome.Status.SENT, now, 0, null);
        }
        if (failure.status() == Outcome.Status.UNREACHABLE) {
            return progress().end(failure.status(), now, failure.station(), failure.error());
        }
        return progress().abandon(now, failure.error());
    }

    private void record(Job part, Outcome outcome) {
        if (outcome.status() == Outcome.Status.SENT) {
            sentOn |= 1 << index(part);
        } else if (outcome.status() == Outcome.Status.UNREACHABLE) {
            Link link = part.links().get(0);
            String cause = "the control station " + link.name() + ": " + outcome.error();
            if (failure != null && failure.status() == Outcome.Status.UNREACHABLE) {
                cause = failure.error() + "; " + cause;
            }
            failure = outcome.with(link.station(), cause);
        } else if (failure == null) {
            failure = outcome;
        }
    }
}
