package tms.sharing;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import tms.strings.Notices;

/** Notices an owner of the port that is there but says nothing, as when it has been suspended. */
final class OwnerWatchdog {
    /** An owner that is silent for this long is probed, and counts as suspended after as long again. */
    static final Duration PATIENCE = Duration.ofSeconds(4);

    private static final String SILENT =
            "the tms that owns the port does not answer; it may be suspended, so resume or end it";

    private enum State {
        ANSWERING,
        PROBED,
        SUSPENDED
    }

    private final InstantSource clock;
    private final Notices notices;
    private Instant heard;
    private State state = State.ANSWERING;

    OwnerWatchdog(InstantSource clock, Notices notices) {
        this.clock = clock;
        this.notices = notices;
        heard = clock.instant();
    }

    void heard() {
        if (state == State.SUSPENDED) {
            notices.note("the port's owner answers again");
        }
        heard = clock.instant();
        state = State.ANSWERING;
    }

    /** Returns when to look again. A command that does not wait for a suspended owner gets an exception. */
    @Nullable
    Instant check(IpcChannel owner, boolean waits) throws IOException {
        if (state != State.SUSPENDED && clock.instant().isAfter(heard.plus(PATIENCE))) {
            state = state == State.ANSWERING ? State.PROBED : State.SUSPENDED;
            if (state == State.SUSPENDED) {
                reportSuspended(waits);
            }
            owner.send(IpcMessage.Signal.PROBE);
            heard = clock.instant();
        }
        return state == State.SUSPENDED ? null : heard.plus(PATIENCE);
    }

    private void reportSuspended(boolean waits) throws IOException {
        if (!waits) {
            throw new IOException(SILENT);
        }
        notices.warn(SILENT + ".\nUntil then, nothing is heard or sent.");
    }
}
