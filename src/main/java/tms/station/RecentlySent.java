package tms.station;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;

/** The jobs that have ended as sent, for as long as their control station may still refuse them. */
public final class RecentlySent {
    /** A control station gives a datagram up, and says so, after 210 s at the latest. */
    public static final Duration WINDOW = Duration.ofMinutes(4);

    private record Entry(Job job, Instant time) {}

    private final Deque<Entry> newestFirst = new ArrayDeque<>();

    void add(Job job, Instant now) {
        newestFirst.addFirst(new Entry(job, now));
        if (newestFirst.size() > Scheduler.LATE_REFUSAL_CAPACITY) {
            newestFirst.removeLast();
        }
    }

    /** Removes and returns the latest job that a refusal may be about. */
    @Nullable
    Job take(Arrival.Refusal refusal, Instant now) {
        Iterator<Entry> entries = newestFirst.iterator();
        while (entries.hasNext()) {
            Entry entry = entries.next();
            Job job = entry.job;
            boolean recent = entry.time.plus(WINDOW).isAfter(now);
            if (recent && job.address() == refusal.destination() && refusal.fits(job.lastPacket(), job.station())) {
                entries.remove();
                return job;
            }
        }
        return null;
    }
}
