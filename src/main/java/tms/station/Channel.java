package tms.station;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.system.SteadyClock;

/** One radio channel: its pace, and the jobs that wait only for it. Urgency goes first; among equals the accounts take turns. */
final class Channel {
    final Pacer pacer;

    /** The number of its latest talkgroup text, which may be an old one if its link has been down. */
    @Nullable
    Integer groupSeq;

    private final Map<ClientState, TreeSet<Job>> queues = new LinkedHashMap<>();

    Channel(Pacer pacer) {
        this.pacer = pacer;
    }

    private static int compare(Job a, Job b) {
        if (a.urgency() != b.urgency()) {
            return b.urgency() - a.urgency();
        }
        return a.round != b.round ? Integer.compare(a.round, b.round) : Long.compare(a.order, b.order);
    }

    void add(Job job) {
        queues.computeIfAbsent(job.clientState, clientState -> new TreeSet<>(Channel::compare))
                .add(job);
    }

    void remove(Job job) {
        TreeSet<Job> jobs = queues.get(job.clientState);
        if (jobs != null && jobs.remove(job) && jobs.isEmpty()) {
            queues.remove(job.clientState);
        }
    }

    @Nullable
    Job peek() {
        Job best = null;
        for (TreeSet<Job> jobs : queues.values()) {
            Job first = jobs.first();
            if (best == null
                    || first.urgency() > best.urgency()
                    || (first.urgency() == best.urgency() && first.clientState.turn < best.clientState.turn)) {
                best = first;
            }
        }
        return best;
    }

    /** The link by which a queued job would take this channel. */
    Link link(Job job) {
        for (Job.Place place : job.places) {
            if (place.channel() == this) {
                return place.link();
            }
        }
        throw new IllegalStateException("the job is not queued here");
    }

    /** When a queued job may start. One that yields leaves the allowance for bursts to the others. */
    Instant startOf(Job job) {
        SendPolicy policy = job.request.policy();
        Instant paced = policy.paced() ? pacer.nextStart(policy.duty(), job.urgency() >= 0) : Instant.EPOCH;
        return SteadyClock.later(paced, link(job).freeAt());
    }
}
