package tms.station;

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
import tms.link.Outage;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.strings.Wording;

/** A client in the scheduler's hands: its links, which of them are down, and its jobs. */
public final class ClientState {
    private static final int MOST_WARNINGS = 16;

    final SchedulerClient client;
    final Network network;
    final LinkSet links;

    /** Its place among the accounts. */
    final long number;

    /** Its jobs by request. A talkgroup text has one for each link. */
    final Map<Long, List<Job>> jobs = new LinkedHashMap<>();

    /** When it last had a channel, counted in transmissions. */
    long turn;

    private final List<Target> targets;
    private final Map<Link, Down> down = new HashMap<>();
    private final Set<String> warned = new HashSet<>();
    private Instant recovered = Instant.EPOCH;

    record Down(Outage outage, Instant since) {}

    ClientState(SchedulerClient client, Network network, LinkSet links, List<Target> targets, long number) {
        this.client = client;
        this.network = network;
        this.links = links;
        this.targets = targets;
        this.number = number;
    }

    /** Asks each link how it is, and tells the client of any change. Returns whether there was one. */
    boolean watch(Instant now) {
        boolean changed = false;
        for (Link link : links.all()) {
            Outage outage = outage(link);
            Down before = down.get(link);
            String name = links.all().size() > 1 ? "the control station " + link.name() : "the link";
            if (outage == null && before != null) {
                recovered = anyUp() ? recovered : now;
                down.remove(link);
                client.note(name + " is up, after " + Wording.duration(Duration.between(before.since, now)));
                changed = true;
            } else if (outage != null
                    && (before == null || !before.outage.cause().equals(outage.cause()))) {
                down.put(link, new Down(outage, before == null ? now : before.since));
                if (!outage.isRoutine()) {
                    client.warn(name + " is down; " + outage.cause());
                } else {
                    client.note(outage.cause());
                }
                changed = true;
            }
        }
        if (changed) {
            client.linked(anyUp());
        }
        return changed;
    }

    private @Nullable Outage outage(Link link) {
        Outage outage = targets.isEmpty() ? link.outage(null) : null;
        for (Target target : targets) {
            outage = link.outage(target);
            if (outage == null) {
                break;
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

    /** When a link last came up after all had been down. */
    Instant recovered() {
        return recovered;
    }

    List<Job> allJobs() {
        List<Job> all = new ArrayList<>();
        for (List<Job> some : jobs.values()) {
            all.addAll(some);
        }
        return all;
    }

    void warnOnce(String topic, String message) {
        if (warned.size() < MOST_WARNINGS && warned.add(topic)) {
            client.warn(message);
        }
    }
}
