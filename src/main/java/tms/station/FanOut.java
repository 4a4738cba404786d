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
    private final ClientState clientState;
    private final Progress earlier;
    private final List<Job> parts = new ArrayList<>();
    private int sent;
    private int ended;
    private @Nullable Outcome failure;

    /** Carries on from what an earlier owner of the port had done. */
    FanOut(ClientState clientState, Progress earlier) {
        this.clientState = clientState;
        this.earlier = earlier;
        sent = earlier.covered();
    }

    void add(Job part) {
        parts.add(part);
    }

    /** The position of a part's link among its account's. */
    int index(Job part) {
        return clientState.links.all().indexOf(part.links.get(0));
    }

    /** The parts taken together. A link counts as covered once it has the text, unless it has refused it. */
    Progress progress() {
        int attempts = earlier.attempts();
        int covered = sent;
        Integer seq = earlier.seq();
        Instant started = attempts > 0 ? earlier.started() : null;
        for (Job part : parts) {
            attempts += part.progress.attempts();
            covered |= part.progress.link() >= 0 ? 1 << index(part) : 0;
            seq = seq != null ? seq : part.progress.seq();
            started = SteadyClock.earlier(started, part.progress.attempts() > 0 ? part.progress.started() : null);
        }
        return new Progress(attempts, 0, seq, covered, -1, requireNonNullElse(started, Instant.EPOCH), Instant.EPOCH);
    }

    /** Takes a part's outcome, and after the last returns the text's: sent only if every link took it. */
    @Nullable
    Outcome end(Job part, Outcome outcome, Instant now) {
        if (outcome.status() == Outcome.Status.SENT) {
            sent |= 1 << index(part);
        } else if (outcome.status() == Outcome.Status.UNREACHABLE) {
            Link link = part.links.get(0);
            String others = failure != null && failure.status() == outcome.status() ? failure.error() + "; " : "";
            failure = outcome.with(
                    link.station(), others + "the control station " + link.name() + ": " + outcome.error());
        } else if (failure == null) {
            failure = outcome;
        }
        if (++ended < parts.size()) {
            return null;
        } else if (failure == null) {
            return progress().end(Outcome.Status.SENT, now, 0, null);
        }
        return failure.status() == Outcome.Status.UNREACHABLE
                ? progress().end(failure.status(), now, failure.station(), failure.error())
                : progress().abandon(part.request, now, failure.error());
    }
}
