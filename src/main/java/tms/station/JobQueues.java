package tms.station;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.protocol.Ipv4;

/** Where the jobs wait: in their lanes, for channels, and for the clock. It decides nothing but the order. */
final class JobQueues {
    private final SlotCache store;
    private final InstantSource clock;
    private final Map<Long, DestinationQueue> destinations = new HashMap<>();
    private final Map<String, Channel> channels = new LinkedHashMap<>();
    private final TreeSet<Job> timers = new TreeSet<>((a, b) -> {
        int byTime = requireNonNull(a.wake).compareTo(requireNonNull(b.wake));
        return byTime != 0 ? byTime : Long.compare(a.order, b.order);
    });
    private int awaiting;

    JobQueues(SlotCache store, InstantSource clock) {
        this.store = store;
        this.clock = clock;
    }

    private static long key(Job job) {
        return DestinationQueue.key(
                job.address, job.request.responseType(), job.fanOut == null ? 0 : job.fanOut.index(job) + 1);
    }

    DestinationQueue destination(Job job) {
        return destinations.computeIfAbsent(key(job), key -> new DestinationQueue());
    }

    /** The jobs that have been transmitted to an address, and may yet get this kind of answer. */
    List<Job> started(int address, Request.ResponseType responseType) {
        List<Job> jobs = new ArrayList<>();
        for (int part = Ipv4.isMulticast(address) ? Scheduler.MOST_LINKS : 0; part >= 0; part--) {
            DestinationQueue destination = destinations.get(DestinationQueue.key(address, responseType, part));
            jobs.addAll(destination == null ? List.of() : destination.started());
        }
        return jobs;
    }

    /** The jobs that are first in line for a radio, and wait for a channel or a link. */
    List<Job> dueTo(int address) {
        List<Job> jobs = new ArrayList<>();
        for (Request.ResponseType responseType : Request.ResponseType.values()) {
            DestinationQueue destination = destinations.get(DestinationQueue.key(address, responseType, 0));
            jobs.addAll(destination == null ? List.of() : destination.fronts());
        }
        jobs.removeIf(job -> job.state != Job.State.QUEUED && job.state != Job.State.HELD);
        return jobs;
    }

    Channel channel(Link link) {
        String name = link.name();
        Channel channel = channels.get(name);
        if (channel == null) {
            channel = new Channel(new Pacer(store, name, clock.instant()));
            channels.put(name, channel);
        }
        return channel;
    }

    List<Channel> channels() {
        return List.copyOf(channels.values());
    }

    /** Takes a job out of wherever it waits, and has it wait for something else. */
    void move(Job job, Job.State state, @Nullable Instant wake) {
        for (Job.Place place : job.places) {
            place.channel().remove(job);
        }
        if (job.wake != null) {
            timers.remove(job);
        }
        awaiting += (state == Job.State.AWAITING ? 1 : 0) - (job.state == Job.State.AWAITING ? 1 : 0);
        job.places = List.of();
        job.state = state;
        job.wake = wake;
        if (wake != null) {
            timers.add(job);
        }
    }

    /**
     * Queues a job for whichever of these links is free first. In a list, first tries go before retries. A stream's first
     * tries never end, so its retries go first; and so does a retry that another command is waiting behind.
     */
    void queue(Job job, List<Link> links) {
        move(job, Job.State.QUEUED, null);
        int failed = job.progress.failed();
        job.round = destination(job).isInTheWay(job) ? -failed - 1 : job.request.policy().stream() ? -failed : failed;
        job.places = new ArrayList<>(links.size());
        for (Link link : links) {
            Channel channel = channel(link);
            job.places.add(new Job.Place(channel, link));
            channel.add(job);
        }
    }

    void remove(Job job) {
        move(job, Job.State.BEHIND, null);
        DestinationQueue destination = destination(job);
        destination.remove(job);
        if (destination.isEmpty()) {
            destinations.remove(key(job));
        }
    }

    /** The job that is next on a channel. Those that have lost their turn at their radio go back to their lanes. */
    @Nullable
    Job next(Channel channel) {
        Job job = channel.peek();
        for (; job != null && !destination(job).admits(job); job = channel.peek()) {
            move(job, Job.State.BEHIND, null);
        }
        return job;
    }

    /** The job whose wait ends first. */
    @Nullable
    Job soonest() {
        return timers.isEmpty() ? null : timers.first();
    }

    boolean awaitsAnswers() {
        return awaiting > 0;
    }
}
