package tms.station;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import tms.protocol.Ipv4;
import tms.protocol.Target;

/**
 * The jobs that expect one kind of answer from one radio. One is under way at a time, unless a more urgent one cuts in.
 * Each account's jobs keep their order, and the channel decides which account is next.
 */
final class DestinationQueue {
    private static final int ACCOUNT_SHIFT = 42;

    /** Those not yet transmitted: by account, then the most urgent, then the oldest. */
    private final TreeMap<Long, Job> waiting = new TreeMap<>();

    /** Those that have been transmitted, the latest last. */
    private final List<Job> started = new ArrayList<>(1);

    /** A talkgroup that is called on several links has a lane for each, from part 1 on. */
    static long key(int address, Request.ResponseType responseType, int part) {
        long who = Integer.toUnsignedLong(Ipv4.isMulticast(address) ? address : address & Target.MAX_ID);
        return who | (long) responseType.ordinal() << 32 | (long) part << 34;
    }

    private static long place(Job job) {
        return job.clientState.number << ACCOUNT_SHIFT | (2L - job.urgency()) << (ACCOUNT_SHIFT - 2) | job.order;
    }

    void add(Job job) {
        waiting.put(place(job), job);
    }

    void remove(Job job) {
        waiting.remove(place(job));
        started.remove(job);
    }

    void start(Job job) {
        remove(job);
        started.add(job);
    }

    List<Job> started() {
        return started;
    }

    boolean isEmpty() {
        return waiting.isEmpty() && started.isEmpty();
    }

    /** Those that have been transmitted, and the first of each account. */
    List<Job> fronts() {
        List<Job> fronts = new ArrayList<>(started);
        for (var first = waiting.firstEntry();
                first != null;
                first = waiting.ceilingEntry((first.getValue().clientState.number + 1) << ACCOUNT_SHIFT)) {
            fronts.add(first.getValue());
        }
        return fronts;
    }

    /** Whether it is a job's turn. One that waits for its link keeps out only its own account, whose links it shares. */
    boolean admits(Job job) {
        int at = started.indexOf(job);
        for (int i = 0; i < started.size(); i++) {
            Job other = started.get(i);
            boolean ahead = other.urgency() > job.urgency() || (other.urgency() == job.urgency() && i > at);
            if (ahead && (other.state != Job.State.HELD || other.clientState == job.clientState)) {
                return false;
            }
        }
        return at >= 0 || Objects.equals(waiting.ceilingKey(job.clientState.number << ACCOUNT_SHIFT), place(job));
    }

    /** Whether a job that is under way keeps another account waiting. */
    boolean isInTheWay(Job job) {
        return started.contains(job)
                && !waiting.isEmpty()
                && (waiting.firstEntry().getValue().clientState != job.clientState
                        || waiting.lastEntry().getValue().clientState != job.clientState);
    }

    boolean uses(int seq) {
        for (Job job : started) {
            if (Objects.equals(job.progress.seq(), seq)) {
                return true;
            }
        }
        return false;
    }
}
