package tms.station;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.protocol.Ipv4;
import tms.station.cache.SlotCache;

/**
 * Where the jobs wait: behind others for the same radio, for channels, and for the clock. It decides only the order.
 */
final class JobQueues {
    private final SlotCache cache;
    private final Clocks clocks;
    private final Map<Long, DestinationQueue> destinations = new HashMap<>();
    private final Map<String, Channel> channels = new LinkedHashMap<>();
    private final TreeSet<Job> timers = new TreeSet<>(JobQueues::compareWakeTimes);
    private int awaiting;

    JobQueues(SlotCache cache, Clocks clocks) {
        this.cache = cache;
        this.clocks = clocks;
    }

    private static int compareWakeTimes(Job a, Job b) {
        int byTime = requireNonNull(a.wakeTime()).compareTo(requireNonNull(b.wakeTime()));
        return byTime != 0 ? byTime : Long.compare(a.order(), b.order());
    }

    /**
     * A talkgroup's texts for one link wait apart from those for another, so that no channel waits for one that is
     * down.
     */
    private static long key(Job job) {
        List<Link> all = job.owner().links().all();
        int part = 0;
        if (job.request().to().isGroup() && job.links().size() == 1 && all.size() > 1) {
            part = all.indexOf(job.links().get(0)) + 1;
        }
        return DestinationQueue.key(job.address(), job.request().responseType(), part);
    }

    DestinationQueue destination(Job job) {
        return destinations.computeIfAbsent(key(job), key -> new DestinationQueue());
    }

    /** The jobs that have been transmitted to an address, and may yet get this kind of answer. */
    List<Job> started(int address, Request.ResponseType responseType) {
        List<Job> jobs = new ArrayList<>();
        int lastPart = Ipv4.isMulticast(address) ? Scheduler.MAX_LINKS : 0;
        for (int part = lastPart; part >= 0; part--) {
            DestinationQueue destination = destinations.get(DestinationQueue.key(address, responseType, part));
            if (destination != null) {
                jobs.addAll(destination.started());
            }
        }
        return jobs;
    }

    /** The jobs that are first in line for a radio, and wait for a channel or a link. */
    List<Job> readyFor(int address) {
        List<Job> jobs = new ArrayList<>();
        for (Request.ResponseType responseType : Request.ResponseType.values()) {
            DestinationQueue destination = destinations.get(DestinationQueue.key(address, responseType, 0));
            if (destination != null) {
                jobs.addAll(destination.heads());
            }
        }
        jobs.removeIf(job -> job.state() != Job.State.QUEUED && job.state() != Job.State.HELD);
        return jobs;
    }

    Channel channel(Link link) {
        String name = link.name();
        Channel channel = channels.get(name);
        if (channel == null) {
            channel = new Channel(new Pacer(cache, name, clocks));
            channels.put(name, channel);
        }
        return channel;
    }

    List<Channel> channels() {
        return List.copyOf(channels.values());
    }

    /** Takes a job out of wherever it waits, and has it wait for something else. */
    void move(Job job, Job.State state, @Nullable Instant wakeTime) {
        for (Job.Place place : job.places()) {
            place.channel().remove(job);
        }
        if (job.wakeTime() != null) {
            timers.remove(job);
        }
        if (job.state() == Job.State.AWAITING) {
            awaiting--;
        }
        job.enter(state, wakeTime);
        if (state == Job.State.AWAITING) {
            awaiting++;
        }
        if (wakeTime != null) {
            timers.add(job);
        }
    }

    /** Queues a job for whichever of these links is free first. */
    void queue(Job job, List<Link> links) {
        move(job, Job.State.QUEUED, null);
        List<Job.Place> places = new ArrayList<>(links.size());
        for (Link link : links) {
            places.add(new Job.Place(channel(link), link));
        }
        job.takePlaces(places, turn(job));
        for (Job.Place place : places) {
            place.channel().add(job);
        }
    }

    /**
     * In a list, first tries go before retries. A stream's first tries never end, so its retries go first; and so does
     * a retry that another command is waiting behind.
     */
    private long turn(Job job) {
        int failed = job.progress().failed();
        if (destination(job).blocksAnotherClient(job)) {
            return -failed - 1L;
        }
        StoredText stored = job.stored();
        if (stored != null) {
            return stored.turn();
        }
        return job.policy().stream() ? -failed : failed;
    }

    /** Takes a job out of its radio's queue, and returns that queue. */
    DestinationQueue leaveDestination(Job job) {
        DestinationQueue destination = destination(job);
        destination.remove(job);
        if (destination.isEmpty()) {
            destinations.remove(key(job));
        }
        return destination;
    }

    /** The job that is next on a channel. Those that have lost their turn at their radio go back behind the others. */
    @Nullable
    Job next(Channel channel, Instant now) {
        Job job = channel.peek(now);
        while (job != null && !destination(job).admits(job)) {
            move(job, Job.State.BEHIND, null);
            job = channel.peek(now);
        }
        return job;
    }

    @Nullable
    Instant nextWakeTime() {
        if (timers.isEmpty()) {
            return null;
        }
        return timers.first().wakeTime();
    }

    /** A job whose wait is over. */
    @Nullable
    Job nextToWake(Instant now) {
        Instant time = nextWakeTime();
        if (time == null || time.isAfter(now)) {
            return null;
        }
        return timers.first();
    }

    boolean awaitsAnswers() {
        return awaiting > 0;
    }
}
