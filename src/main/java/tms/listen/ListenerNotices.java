package tms.listen;

import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.ThreadPoolExecutor;
import tms.strings.Notices;
import tms.system.Threads;

/**
 * Writes a listener's notices on a thread of their own, so that a blocked standard error delays no acknowledgement. It
 * passes on only so many warnings a minute, or they would bury everything else.
 */
final class ListenerNotices implements Notices {
    private static final int WARNINGS_A_MINUTE = 60;
    private static final int MAX_UNWRITTEN = 10_000;
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    private final Notices notices;
    private final RateLimit limit;
    private final ThreadPoolExecutor writer = Threads.pool("tms-notices", 1, MAX_UNWRITTEN);
    private long unsaid;

    ListenerNotices(Notices notices, InstantSource clock) {
        this.notices = notices;
        limit = new RateLimit(clock, WARNINGS_A_MINUTE);
        writer.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    }

    @Override
    public synchronized void warn(String message) {
        if (!limit.allow(0, 1)) {
            unsaid++;
            return;
        }
        String line;
        if (unsaid == 0) {
            line = message;
        } else {
            line = message + " (and " + unsaid + " warnings not shown)";
        }
        unsaid = 0;
        writer.execute(() -> notices.warn(line));
    }

    @Override
    public void note(String message) {
        writer.execute(() -> notices.note(message));
    }

    /** Waits briefly for the last lines to be written. */
    synchronized void finish() {
        if (unsaid > 0) {
            String line = unsaid + " more warnings were not shown";
            writer.execute(() -> notices.warn(line));
        }
        Threads.finish(writer, LAST_WRITE);
    }
}
