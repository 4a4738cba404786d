package tms.listen;

import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.Semaphore;
import tms.strings.Notices;
import tms.system.Worker;
import tms.system.WorkerThread;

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
    private final WorkerThread writer = new WorkerThread("tms-notices", Runnable::run);
    private final Semaphore room = new Semaphore(MAX_UNWRITTEN);
    private long unsaid;

    ListenerNotices(Notices notices, InstantSource clock) {
        this.notices = notices;
        limit = new RateLimit(clock, WARNINGS_A_MINUTE);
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
        write(() -> notices.warn(line));
    }

    @Override
    public void note(String message) {
        write(() -> notices.note(message));
    }

    private void write(Runnable line) {
        if (room.tryAcquire()) {
            Worker.Task<Boolean> task = () -> {
                line.run();
                return true;
            };
            writer.submit(task, written -> room.release(), fault -> room.release());
        }
    }

    /** Waits briefly for the last lines to be written. */
    synchronized void finish() {
        if (unsaid > 0) {
            String line = unsaid + " more warnings were not shown";
            write(() -> notices.warn(line));
        }
        writer.finish(LAST_WRITE);
    }
}
