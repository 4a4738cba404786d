package tms.station;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.system.StateFolder;
import tms.system.SteadyClock;

/** The one pacing and retry engine. It never waits: its caller asks it to step, and tells it what arrives. */
public final class Scheduler {
    public static final int MOST_LINKS = 16;

    private final InstantSource clock;
    private final List<ClientState> clientStates = new ArrayList<>();
    private final JobQueues queues;
    private final RetryHandler retryHandler;
    private final JobTransmitter transmitter;
    private final ResponseMatcher responseMatcher;
    private long opened;
    private long order;

    /**
     * Makes an idle one.
     *
     * @param clock times the waits
     * @param calendar tells the time of day, which a steady clock loses when the machine sleeps
     * @param folder holds numbers, pace and whereabouts between runs; with none, nothing is remembered
     */
    public Scheduler(InstantSource clock, InstantSource calendar, @Nullable StateFolder folder, Random random) {
        this.clock = clock;

        var lastHeard = new LastHeardStore(new SlotCache(folder));
        queues = new JobQueues(new SlotCache(folder), clock);
        retryHandler = new RetryHandler(queues, lastHeard, clock);
        transmitter = new JobTransmitter(
                queues, retryHandler, new SequenceAllocator(new SlotCache(folder), random), clock, calendar);
        responseMatcher = new ResponseMatcher(clientStates, queues, retryHandler, transmitter, lastHeard, calendar);
    }

    /** Takes a client on. The targets are those of {@link LinkRequirements#targets}. */
    public ClientState open(SchedulerClient client, Network network, LinkSet links, List<Target> targets) {
        // The number only orders the accounts of one lane, so it may come round.
        var clientState = new ClientState(client, network, links, targets, opened++ & 0xFFFFF);
        clientStates.add(clientState);
        if (!clientState.watch(clock.instant())) {
            client.linked(true);
        }
        return clientState;
    }

    /** Takes a request on: a new one, or one that another owner of the port had begun. */
    public void add(ClientState clientState, long id, Request request, Progress progress) {
        List<Link> links = linksFor(clientState, request);
        FanOut fanOut =
                links.size() > 1 && request.to().isGroup() && !request.policy().anyLink()
                        ? new FanOut(clientState, progress)
                        : null;
        List<Job> jobs = new ArrayList<>(1);
        for (int i = 0; i < (fanOut == null ? 1 : links.size()); i++) {
            if (fanOut == null || (progress.covered() >> i & 1) == 0) {
                var job = new Job(
                        clientState,
                        id,
                        request,
                        fanOut == null ? links : List.of(links.get(i)),
                        fanOut,
                        order++,
                        clock.instant());
                jobs.add(job);
                if (fanOut != null) {
                    fanOut.add(job);
                }
            }
        }
        if (jobs.isEmpty()) {
            clientState.client.finished(id, progress.end(Outcome.Status.SENT, clock.instant(), 0, null));
            return;
        }
        clientState.jobs.put(id, new ArrayList<>(jobs));
        for (Job job : jobs) {
            retryHandler.begin(job, fanOut == null ? progress : Progress.NONE);
        }
    }

    /** A reply may have to go by a link that the client did not name. An address outside the fleet needs just one. */
    private static List<Link> linksFor(ClientState clientState, Request request) {
        List<Link> all = clientState.links.all();
        Link back = clientState.links.back(request.via());
        return all.contains(back) && request.to().hasId() ? all : List.of(back);
    }

    /** Gives up one request, with an honest outcome. */
    public void withdraw(ClientState clientState, long id) {
        for (Job job : List.copyOf(clientState.jobs.getOrDefault(id, List.of()))) {
            retryHandler.abandon(job, null);
        }
    }

    /** Gives up all of a client's requests. */
    public void cancel(ClientState clientState) {
        for (Job job : clientState.allJobs()) {
            retryHandler.abandon(job, null);
        }
    }

    public void close(ClientState clientState) {
        cancel(clientState);
        clientStates.remove(clientState);
    }

    /**
     * Looks after the links, ends the waits that are over, and transmits at most once on each channel. Returns when to
     * step again, if ever. A link that comes or goes is noticed only here, so the caller also steps now and then.
     */
    public @Nullable Instant step() {
        Instant now = clock.instant();
        for (ClientState clientState : clientStates) {
            retryHandler.watch(clientState);
        }
        for (Job job = queues.soonest();
                job != null && !requireNonNull(job.wake).isAfter(now);
                job = queues.soonest()) {
            retryHandler.wake(job);
        }
        for (Channel channel : queues.channels()) {
            Job job = queues.next(channel);
            if (job != null && !channel.startOf(job).isAfter(now)) {
                transmitter.transmit(job, channel);
            }
        }
        Job soonest = queues.soonest();
        Instant next = soonest == null ? null : soonest.wake;
        for (Channel channel : queues.channels()) {
            Job job = queues.next(channel);
            next = SteadyClock.earlier(next, job == null ? null : channel.startOf(job));
        }
        return next;
    }

    public boolean awaitsAnswers() {
        return queues.awaitsAnswers();
    }

    /** Returns whether the arrival was about a request. */
    public boolean accept(Arrival arrival) {
        return responseMatcher.accept(arrival);
    }
}
