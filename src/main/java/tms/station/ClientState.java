package tms.station;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.link.LinkSet;
import tms.link.LinkState;
import tms.link.Outage;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.strings.Wording;
import tms.system.Log;

/** What the scheduler knows of one client: its links, which of them are down, and its jobs. */
public final class ClientState {
    private static final Log LOG = Log.of(ClientState.class);
    private static final int MAX_WARNINGS = 16;

    /** An outage, and when the link went down. */
    record Down(Outage outage, Instant since) {}

    /**
     * A permit that the outbox has been asked for.
     *
     * @param holdUntil until when the channel is kept free for the job
     */
    record PermitRequest(Job job, Instant holdUntil) {}

    private final SchedulerClient client;
    private final LinkSet links;
    private final List<Target> targets;
    private final long number;

    /** The client's jobs by request. A talkgroup text has one for each link. */
    private final Map<Long, List<Job>> jobs = new LinkedHashMap<>();

    private final Map<Link, Down> down = new HashMap<>();
    private final Set<String> warnedTopics = new HashSet<>();
    private Instant recovered = Instant.EPOCH;
    private long lastTurn;
    private @Nullable PermitRequest permitRequest;

    ClientState(SchedulerClient client, LinkSet links, List<Target> targets, long number) {
        this.client = client;
        this.links = links;
        this.targets = targets;
        this.number = number;
    }

    SchedulerClient client() {
        return client;
    }

    Network network() {
        return links.config().network();
    }

    LinkSet links() {
        return links;
    }

    /** The client's place in the order of arrival. */
    long number() {
        return number;
    }

    /** When it last had a channel, counted in transmissions. */
    long lastTurn() {
        return lastTurn;
    }

    void tookTurn(long transmissionCount) {
        lastTurn = transmissionCount;
    }

    /** A client has one at a time, since the outbox answers them one after another. */
    @Nullable
    PermitRequest permitRequest() {
        return permitRequest;
    }

    void setPermitRequest(@Nullable PermitRequest request) {
        permitRequest = request;
    }

    void add(Job job) {
        List<Job> parts = jobs.get(job.id());
        if (parts == null) {
            parts = new ArrayList<>(1);
            jobs.put(job.id(), parts);
        }
        parts.add(job);
    }

    void remove(Job job) {
        List<Job> parts = requireNonNull(jobs.get(job.id()));
        parts.remove(job);
        if (parts.isEmpty()) {
            jobs.remove(job.id());
        }
        if (permitRequest != null && permitRequest.job == job) {
            permitRequest = null;
        }
    }

    /** A copy, since ending a job removes it. */
    List<Job> jobsOf(long id) {
        return List.copyOf(jobs.getOrDefault(id, List.of()));
    }

    List<Job> allJobs() {
        List<Job> all = new ArrayList<>();
        for (List<Job> parts : jobs.values()) {
            all.addAll(parts);
        }
        return all;
    }

    /** Asks each link how it is, and tells the client of any change. Returns whether there was one. */
    boolean checkLinks(Instant now) {
        boolean changed = false;
        for (Link link : links.all()) {
            Outage outage = outageOf(link);
            changed |= outage == null ? markUp(link, now) : markDown(link, outage, now);
        }
        if (changed) {
            client.linksChanged(anyUp());
        }
        return changed;
    }

    private boolean markUp(Link link, Instant now) {
        if (!down.containsKey(link)) {
            return false;
        }
        if (!anyUp()) {
            recovered = now;
        }
        Duration lasted = Duration.between(requireNonNull(down.remove(link)).since, now);
        LOG.debug("link ", link.name(), " is up for client ", number);
        client.linkNotice(nameOf(link) + " is up, after " + Wording.duration(lasted), false);
        return true;
    }

    private boolean markDown(Link link, Outage outage, Instant now) {
        Down before = down.get(link);
        if (before != null && before.outage.cause().equals(outage.cause())) {
            return false;
        }
        down.put(link, new Down(outage, before == null ? now : before.since));
        LOG.debug("link ", link.name(), " is down for client ", number, ": ", outage.cause());
        if (outage.isRoutine()) {
            client.linkNotice(outage.cause(), false);
        } else {
            client.linkNotice(nameOf(link) + " is down; " + outage.cause(), true);
        }
        return true;
    }

    private String nameOf(Link link) {
        if (links.all().size() > 1) {
            return "the control station " + link.name();
        }
        return "the link";
    }

    /** A link is down only if it reaches none of the client's targets. */
    private @Nullable Outage outageOf(Link link) {
        if (targets.isEmpty()) {
            return link.outage(null);
        }
        Outage outage = null;
        for (Target target : targets) {
            outage = link.outage(target);
            if (outage == null) {
                return null;
            }
        }
        return outage;
    }

    @Nullable
    Down down(Link link) {
        return down.get(link);
    }

    boolean anyUp() {
        return down.size() < links.all().size();
    }

    public List<LinkState> linkStates() {
        List<LinkState> states = new ArrayList<>();
        for (Link link : links.all()) {
            Down fault = down.get(link);
            states.add(new LinkState(link.name(), fault == null ? "" : fault.outage.cause()));
        }
        return states;
    }

    /** When a link last came up after all had been down. */
    Instant recovered() {
        return recovered;
    }

    void warnOnce(String topic, String message) {
        if (warnedTopics.size() < MAX_WARNINGS && warnedTopics.add(topic)) {
            client.warn(message);
        }
    }
}
