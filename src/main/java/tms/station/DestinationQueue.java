package tms.station;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import tms.protocol.Ipv4;
import tms.protocol.Target;

/**
 * The jobs that expect one kind of answer from one radio. One is under way at a time, unless a more urgent one cuts in.
 * Each client's jobs keep their order, and the channel decides which client is next.
 */
final class DestinationQueue {
    private static final int CLIENT_SHIFT = 42;
    private static final int URGENCY_SHIFT = 39;

    /** The jobs not yet transmitted, by {@link #position}. */
    private final TreeMap<Long, Job> waiting = new TreeMap<>();

    /** The requests that have been transmitted, the latest last. */
    private final List<Job> started = new ArrayList<>(1);

    /** A talkgroup that is called on several links has a queue for each, from part 1 on. */
    static long key(int address, Request.ResponseType responseType, int part) {
        long destination = Integer.toUnsignedLong(Ipv4.isMulticast(address) ? address : address & Target.MAX_ID);
        return destination | (long) responseType.ordinal() << 32 | (long) part << 36;
    }

    /** Sorts by client, then the most urgent first, then the oldest first. */
    private static long position(Job job) {
        long rank = (long) Precedence.HIGHEST - job.urgency();
        return firstPosition(job.owner().number()) | rank << URGENCY_SHIFT | job.order();
    }

    private static long firstPosition(long client) {
        return client << CLIENT_SHIFT;
    }

    void add(Job job) {
        waiting.put(position(job), job);
    }

    void remove(Job job) {
        waiting.remove(position(job));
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

    /** The jobs that have been transmitted, and the first of each client. */
    List<Job> heads() {
        List<Job> heads = new ArrayList<>(started);
        Map.Entry<Long, Job> first = waiting.firstEntry();
        while (first != null) {
            heads.add(first.getValue());
            first = waiting.ceilingEntry(firstPosition(first.getValue().owner().number() + 1));
        }
        return heads;
    }

    /**
     * Whether it is a job's turn. A job that waits for its link keeps out only its own client, whose links it shares.
     */
    boolean admits(Job job) {
        int at = started.indexOf(job);
        for (int i = 0; i < started.size(); i++) {
            Job other = started.get(i);
            boolean ahead = other.urgency() > job.urgency() || (other.urgency() == job.urgency() && i > at);
            if (ahead && (other.state() != Job.State.HELD || other.owner() == job.owner())) {
                return false;
            }
        }
        return at >= 0
                || Objects.equals(waiting.ceilingKey(firstPosition(job.owner().number())), position(job));
    }

    /** Whether a job that is under way keeps another client waiting. */
    boolean blocksAnotherClient(Job job) {
        if (waiting.isEmpty() || !started.contains(job)) {
            return false;
        }
        return waiting.firstEntry().getValue().owner() != job.owner()
                || waiting.lastEntry().getValue().owner() != job.owner();
    }

    boolean usesNumber(int seq) {
        for (Job job : started) {
            if (Objects.equals(job.progress().seq(), seq)) {
                return true;
            }
        }
        return false;
    }
}
