package tms.station;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.protocol.Target;
import tms.station.cache.LastHeardStore;
import tms.station.cache.RadioNotes;
import tms.station.cache.SlotCache;
import tms.system.StateFolder;
import tms.system.SteadyClock;

/** The one pacing and retry engine. It never waits: its caller asks it to step, and tells it what arrives. */
public final class Scheduler {
    public static final int MAX_LINKS = 16;

    /** How many of the latest sent texts a late refusal is matched against. */
    public static final int LATE_REFUSAL_CAPACITY = 1024;

    /** A client's number only orders the clients of one radio's queue, so it may come round. */
    private static final int CLIENT_NUMBERS = 1 << 20;

    private final Clocks clocks;
    private final List<ClientState> clients = new ArrayList<>();
    private final JobQueues queues;
    private final RetryHandler retryHandler;
    private final JobTransmitter transmitter;
    private final ResponseMatcher responseMatcher;
    private long clientCount;
    private long jobCount;

    /** The folder holds numbers, pace and where radios were heard between runs; with none, nothing is remembered. */
    public Scheduler(Clocks clocks, @Nullable StateFolder folder, Random random) {
        this.clocks = clocks;
        var lastHeard = new LastHeardStore(new SlotCache(folder), clocks.calendar());
        var notes = new RadioNotes(folder);
        var numbers = new SequenceAllocator(new SlotCache(folder), random);
        queues = new JobQueues(new SlotCache(folder), clocks);
        retryHandler = new RetryHandler(queues, lastHeard, clocks.steady());
        transmitter = new JobTransmitter(queues, retryHandler, numbers, notes, clocks.steady());
        responseMatcher = new ResponseMatcher(clients, queues, retryHandler, numbers, lastHeard, notes);
    }

    /** Adds a client. The targets are those of {@link LinkRequirements#targets}. */
    public ClientState open(SchedulerClient client, LinkSet links, List<Target> targets) {
        var state = new ClientState(client, links, targets, clientCount++ % CLIENT_NUMBERS);
        clients.add(state);
        if (!state.checkLinks(clocks.now())) {
            client.linksChanged(true);
        }
        return state;
    }

    /** Adds a request: a new one, or one that another owner of the port had begun. */
    public void add(ClientState owner, long id, Request request, Progress progress) {
        var submission = new Submission(owner, id, request, null, clocks.now());
        List<Link> links = linksFor(owner, request);
        if (links.size() > 1 && request.to().isGroup() && !request.policy().anyLink()) {
            addOnEachLink(submission, links, progress);
        } else {
            begin(new Job(submission, links, null, jobCount++), progress);
        }
    }

    /** Adds one try of a text from the outbox. */
    public void addStored(ClientState owner, long id, Request request, StoredText stored) {
        var submission = new Submission(owner, id, request, stored, clocks.now());
        begin(new Job(submission, stored.links(), null, jobCount++), Progress.NONE);
    }

    private void begin(Job job, Progress progress) {
        job.owner().add(job);
        retryHandler.begin(job, progress);
    }

    private void addOnEachLink(Submission submission, List<Link> links, Progress progress) {
        var fanOut = new FanOut(links, progress);
        List<Job> parts = new ArrayList<>();
        for (int i = 0; i < links.size(); i++) {
            boolean sentThere = (progress.covered() >> i & 1) != 0;
            if (!sentThere) {
                var part = new Job(submission, List.of(links.get(i)), fanOut, jobCount++);
                fanOut.add(part);
                parts.add(part);
            }
        }
        if (parts.isEmpty()) {
            Outcome sent = progress.end(Outcome.Status.SENT, clocks.now(), 0, null);
            submission.owner().client().finished(submission.id(), sent);
        }
        for (Job part : parts) {
            begin(part, Progress.NONE);
        }
    }

    /** A reply may have to go by a link that the client did not name. An address outside the fleet needs just one. */
    private static List<Link> linksFor(ClientState owner, Request request) {
        List<Link> all = owner.links().all();
        Link back = owner.links().back(request.via());
        return all.contains(back) && request.to().hasId() ? all : List.of(back);
    }

    /**
     * Answers {@link StoredText#requestPermit}, and returns whether the text has been transmitted. A permit holds for
     * this moment only: if the turn has passed meanwhile, another is asked for.
     */
    public boolean transmitPermitted(ClientState owner, long id) {
        return transmitter.transmitPermitted(owner.jobsOf(id).get(0));
    }

    /** Gives up one request, with an outcome that says how far it came. */
    public void withdraw(ClientState owner, long id) {
        for (Job job : owner.jobsOf(id)) {
            retryHandler.abandon(job, null);
        }
    }

    public void withdrawAll(ClientState owner) {
        for (Job job : owner.allJobs()) {
            retryHandler.abandon(job, null);
        }
    }

    public void close(ClientState owner) {
        withdrawAll(owner);
        clients.remove(owner);
    }

    /**
     * Checks the links, ends the waits that are over, and transmits at most once on each channel. Returns when to step
     * again, if ever. A link that comes or goes is noticed only here, so the caller also steps now and then.
     */
    public @Nullable Instant step() {
        endWaits();
        for (Channel channel : queues.channels()) {
            transmitter.serve(channel);
        }
        Instant next = queues.nextWakeTime();
        for (Channel channel : queues.channels()) {
            next = SteadyClock.earlier(next, transmitter.nextStart(channel));
        }
        return next;
    }

    /** The part of a step that transmits nothing. Returns when the next wait ends. */
    public @Nullable Instant endWaits() {
        Instant now = clocks.now();
        for (ClientState client : clients) {
            retryHandler.checkLinks(client);
        }
        for (Job job = queues.nextToWake(now); job != null; job = queues.nextToWake(now)) {
            retryHandler.wake(job);
        }
        return queues.nextWakeTime();
    }

    public boolean awaitsAnswers() {
        return queues.awaitsAnswers();
    }

    /** Returns whether the arrival was about a request, and is of no use to a listener. */
    public boolean accept(Arrival arrival) {
        return responseMatcher.accept(arrival);
    }
}
