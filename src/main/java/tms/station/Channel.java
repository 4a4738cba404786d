package tms.station;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.system.SteadyClock;

/**
 * One radio channel: its pace, and the jobs that wait only for it. Urgency goes first; among equals the clients take
 * turns.
 */
final class Channel {
    private final Pacer pacer;
    private final Map<ClientState, TreeSet<Job>> queues = new LinkedHashMap<>();
    private @Nullable Integer lastGroupSeq;

    Channel(Pacer pacer) {
        this.pacer = pacer;
    }

    private static int compare(Job a, Job b) {
        return a.precedence().compareTo(b.precedence());
    }

    void add(Job job) {
        queues.computeIfAbsent(job.owner(), owner -> new TreeSet<>(Channel::compare))
                .add(job);
    }

    void remove(Job job) {
        TreeSet<Job> jobs = queues.get(job.owner());
        if (jobs != null && jobs.remove(job) && jobs.isEmpty()) {
            queues.remove(job.owner());
        }
    }

    /**
     * The job that goes next. A client whose permit is overdue is passed over, so that a slow outbox holds up nobody
     * else.
     */
    @Nullable
    Job peek(Instant now) {
        Job best = null;
        for (TreeSet<Job> jobs : queues.values()) {
            Job first = jobs.first();
            ClientState.PermitRequest permit = first.owner().permitRequest();
            boolean overdue = permit != null && !permit.holdUntil().isAfter(now);
            if (!overdue && (best == null || goesBefore(first, best))) {
                best = first;
            }
        }
        return best;
    }

    private static boolean goesBefore(Job job, Job other) {
        if (job.urgency() != other.urgency()) {
            return job.urgency() > other.urgency();
        }
        return job.owner().lastTurn() < other.owner().lastTurn();
    }

    /** The link by which a queued job would take this channel. */
    Link linkOf(Job job) {
        for (Job.Place place : job.places()) {
            if (place.channel() == this) {
                return place.link();
            }
        }
        throw new IllegalStateException("the job is not queued here");
    }

    /** When a queued job may start. One that yields leaves the allowance for bursts to the others. */
    Instant startOf(Job job) {
        Instant start = linkOf(job).freeAt();
        if (job.policy().paced()) {
            boolean mayBurst = job.urgency() != Precedence.YIELDING;
            start = SteadyClock.later(start, pacer.nextStart(job.policy().duty(), mayBurst));
        }
        ClientState.PermitRequest permit = job.owner().permitRequest();
        return permit == null ? start : SteadyClock.later(start, permit.holdUntil());
    }

    void transmitted(Job job, Duration airtime, Instant now) {
        if (job.policy().paced()) {
            pacer.transmitted(now, airtime, job.policy().duty());
        }
        if (job.request().to().isGroup()) {
            lastGroupSeq = job.progress().seq();
        }
    }

    /** The number of its latest talkgroup text, which may be an old one if its link has been down. */
    @Nullable
    Integer lastGroupSeq() {
        return lastGroupSeq;
    }
}
