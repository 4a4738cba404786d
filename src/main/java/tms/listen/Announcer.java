package tms.listen;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import tms.link.Via;
import tms.protocol.Availability;
import tms.protocol.Target;
import tms.sharing.RequestSink;
import tms.station.Outcome;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.station.cache.LastHeardStore;
import tms.system.EventLoop;

/**
 * Tells radios that this PC is their text server: once each that has been heard in the last day or is heard now, and
 * again when one registers. A radio then sends all its texts here, so one that is merely in the contacts is never told.
 */
final class Announcer {
    private static final Duration LATELY = Duration.ofDays(1);

    /** A radio that only acknowledges is heard by the scheduler alone, which notes that in the state folder. */
    private static final Duration LOOK_INTERVAL = Duration.ofSeconds(10);

    /** More offers from the past would only wait in the scheduler, ahead of a radio that has just been heard. */
    private static final int PAST_AT_ONCE = 8;

    private static final int MOST_AT_ONCE = 1000;

    private static final int MOST_RADIOS = 100_000;

    /** A radio that was heard before this listener started may be off, and so gets only one try. */
    private record Offer(Target radio, int station, boolean isFromThePast) {}

    private final ListenerContext context;
    private final RequestSink scheduler;
    private final SendPolicy policy;
    private final Set<Target> offered = new HashSet<>();
    private final Set<Target> underWay = new HashSet<>();
    private final Deque<Offer> waiting = new ArrayDeque<>();

    Announcer(ListenerContext context, RequestSink scheduler, SendPolicy policy) {
        this.context = context;
        this.scheduler = scheduler;
        this.policy = policy;
    }

    /** Starts to look for radios among those that the task lists. */
    void start(EventLoop.Task<List<LastHeardStore.LastHeard>> lastHeard, Instant now) {
        if (context.rules().has(ListenerRules.Feature.ANNOUNCE)) {
            look(lastHeard, now.minus(LATELY), now.truncatedTo(ChronoUnit.SECONDS));
        }
    }

    private void look(EventLoop.Task<List<LastHeardStore.LastHeard>> lastHeard, Instant since, Instant start) {
        context.loop()
                .offload(
                        context.output(),
                        lastHeard,
                        radios -> {
                            for (LastHeardStore.LastHeard heard : radios) {
                                boolean isOff = Boolean.FALSE.equals(heard.registered());
                                if (!isOff && !heard.time().isBefore(since) && isNew(heard.radio())) {
                                    add(new Offer(heard.radio(), 0, heard.time().isBefore(start)));
                                }
                            }
                            sendNext();
                        },
                        fault -> context.notices().warn(String.valueOf(fault.getMessage())));
        context.loop().schedule(LOOK_INTERVAL, () -> look(lastHeard, start, start));
    }

    /** A radio has sent something to this PC. One that registers has been off, and may have forgotten its server. */
    void heard(Target radio, int station, boolean registers) {
        if (registers && !underWay.contains(radio)) {
            waiting.removeIf(offer -> offer.radio.equals(radio));
            offered.remove(radio);
        }
        if (context.rules().has(ListenerRules.Feature.ANNOUNCE) && isNew(radio)) {
            add(new Offer(radio, station, false));
            sendNext();
        }
    }

    /** Notes a radio, unless it has had its offer or is to get none. */
    private boolean isNew(Target radio) {
        return radio.hasId() && context.rules().accepts(radio) && offered.size() < MOST_RADIOS && offered.add(radio);
    }

    private void add(Offer offer) {
        if (offer.isFromThePast) {
            waiting.addLast(offer);
        } else {
            waiting.addFirst(offer);
        }
    }

    private void sendNext() {
        while (!waiting.isEmpty()
                && underWay.size() < (waiting.getFirst().isFromThePast ? PAST_AT_ONCE : MOST_AT_ONCE)) {
            Offer offer = waiting.removeFirst();
            int retries = offer.isFromThePast ? 0 : policy.retries();
            var request = new Request(
                    offer.radio,
                    new Availability(context.rules().capability()),
                    new Via(offer.station, 0, 0),
                    new SendPolicy(policy.timeout(), retries, policy.duty(), policy.stream(), policy.anyLink()));
            underWay.add(offer.radio);
            scheduler.submit(request, outcome -> context.loop().execute(() -> ended(offer, request, outcome)));
        }
    }

    private void ended(Offer offer, Request request, Outcome outcome) {
        underWay.remove(offer.radio);
        context.notices().note(context.log().describeSent("announce", request, outcome));
        if (offer.isFromThePast && !outcome.status().succeeded()) {
            offered.remove(offer.radio);
        }
        // An announcement that was not sent may mean that the listener is ending. If not, the next look goes on.
        if (outcome.status() != Outcome.Status.NOT_SENT) {
            sendNext();
        }
    }
}
