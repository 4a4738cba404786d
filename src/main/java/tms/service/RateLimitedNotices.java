package tms.service;

import java.time.InstantSource;
import tms.strings.Notices;

/** Passes notices on, but not so many warnings that they would bury everything else. */
final class RateLimitedNotices implements Notices {
    private static final int A_MINUTE = 60;

    private final Notices notices;
    private final RateLimit limit;
    private long unsaid;

    RateLimitedNotices(Notices notices, InstantSource clock) {
        this.notices = notices;
        limit = new RateLimit(clock, A_MINUTE);
    }

    @Override
    public synchronized void warn(String message) {
        if (limit.allow(0, 1)) {
            notices.warn(message + (unsaid == 0 ? "" : " (and " + unsaid + " warnings not shown)"));
            unsaid = 0;
        } else {
            unsaid++;
        }
    }

    @Override
    public void note(String message) {
        notices.note(message);
    }

    @Override
    public void debug(String message) {
        notices.debug(message);
    }

    synchronized void finish() {
        if (unsaid > 0) {
            notices.warn(unsaid + " more warnings were not shown");
        }
    }
}
