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

    private final InstantSource clock;
    private final Notices notices;
    private Instant heard;
    private boolean probed;
    private boolean missed;

    OwnerWatchdog(InstantSource clock, Notices notices) {
        this.clock = clock;
        this.notices = notices;
        heard = clock.instant();
    }

    void heard() {
        if (missed) {
            notices.note("the port's owner answers again");
        }
        heard = clock.instant();
        probed = false;
        missed = false;
    }

    /** Returns when to look again. A command that does not wait for a suspended owner gets an exception. */
    @Nullable
    Instant check(IpcChannel owner, boolean waits) throws IOException {
        if (!missed && clock.instant().isAfter(heard.plus(PATIENCE))) {
            if (probed && !waits) {
                throw new IOException(SILENT);
            }
            if (probed) {
                notices.warn(SILENT + ".\nUntil then, nothing is heard or sent.");
            }
            owner.send(IpcMessage.Signal.PROBE);
            missed = probed;
            probed = true;
            heard = clock.instant();
        }
        if (missed) {
            return null;
        }
        return heard.plus(PATIENCE);
    }
}
