package tms.outbox;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.message.Targets;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.sharing.DeliverySettings;
import tms.sharing.Dispatcher;
import tms.sharing.Reach;
import tms.station.ClientState;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.Scheduler;
import tms.station.SchedulerClient;
import tms.station.SendPolicy;
import tms.station.StoredText;
import tms.station.cache.LastHeardStore;
import tms.strings.BadInputException;
import tms.system.BoundedMap;
import tms.system.Log;
import tms.system.MachineClock;

/** One sponsor's side of the {@link OutboxDispatcher}: the tries that go by its links, from the offer to the outcome. */
final class Carrier implements SchedulerClient {
    private static final Log LOG = Log.of(Carrier.class);

    final Dispatcher.Sponsor sponsor;

    /** The tries that the scheduler has, by their delivery's ID. */
    final Map<Long, Try> offered = new HashMap<>();

    private final Dispatcher.Host host;
    private final TryRecorder recorder;
    private final OutboxDispatcher dispatcher;
    private final ClientState client;
    private final Map<Long, Try> recentlySent = new BoundedMap<>(Scheduler.LATE_REFUSAL_CAPACITY);

    /** The deliveries whose radio is being pinged. A ping's ID in the scheduler is that of its delivery, negated. */
    private final Map<Long, Delivery> pinged = new HashMap<>();

    private boolean running = true;

    /** One try of a delivery. */
    final class Try implements StoredText {
        final Delivery delivery;
        Duration wait = Duration.ZERO;
        MachineClock.@Nullable Reading transmitted;
        private final Request request;
        private final List<Link> usable;
        private Progress progress = Progress.NONE;
        private boolean withdrawn;

        private Try(Delivery delivery) {
            this.delivery = delivery;
            request = delivery.text()
                    .request(policyFor(delivery, delivery.silences().radioIsThere()));
            usable = linksFor(delivery);
        }

        @Override
        public long key() {
            return delivery.numberKey();
        }

        @Override
        public int rank() {
            return delivery.precedence().rank();
        }

        @Override
        public long turn() {
            return delivery.precedence().turn();
        }

        @Override
        public boolean isQuestion() {
            return delivery.asks();
        }

        @Override
        public boolean isPlain() {
            return delivery.text().kind() == TextKind.TEXT || delivery.text().kind() == TextKind.SUMMARY;
        }

        @Override
        public List<Link> links() {
            return usable;
        }

        @Override
        public void requestPermit(Duration outcomeWait) {
            wait = outcomeWait;
            dispatcher.requestPermit(this);
        }

        /** Returns whether it has left. Without a valid permit, or if its route has changed, it is withdrawn. */
        boolean transmit(boolean isPermitted) {
            if (isPermitted && linksFor(delivery).equals(usable)) {
                return host.scheduler().transmitPermitted(client, delivery.id());
            }
            log("text ", delivery.text().id(), " may not go now");
            withdraw(this);
            return false;
        }

        TryRecorder.Change firstTransmission() {
            return recorder.transmitted(
                    delivery, progress.seq(), sponsor.settings().history());
        }

        private Duration timeout() {
            return requireNonNullElse(
                    request.policy().timeout(), config().cost(request.packet()).answerWait());
        }
    }

    Carrier(Dispatcher.Sponsor sponsor, Dispatcher.Host host, TryRecorder recorder, OutboxDispatcher dispatcher) {
        this.sponsor = sponsor;
        this.host = host;
        this.recorder = recorder;
        this.dispatcher = dispatcher;
        client = host.scheduler().open(this, sponsor.links(), List.of());
    }

    LinkConfig config() {
        return sponsor.links().config();
    }

    boolean awaitsPing() {
        return pinged.values().stream().anyMatch(Delivery::needsProof);
    }

    /** Whether it still starts tries. */
    boolean isRunning() {
        return running;
    }

    DueScanner.Courier courier() {
        DeliverySettings settings = sponsor.settings();
        return new DueScanner.Courier(
                sponsor.id(),
                Reach.of(settings.work(), config(), sponsor.links().stations()),
                settings.policy().anyLink());
    }

    /** The scheduler makes one try at a time, and never gives up a link. */
    private SendPolicy policyFor(Delivery delivery, boolean briefly) {
        SendPolicy own = sponsor.settings().policy();
        Duration timeout = delivery.timeout() == null ? own.timeout() : delivery.timeout();
        if (briefly && (timeout == null || timeout.compareTo(SilenceRule.SHORT_WAIT) > 0)) {
            timeout = SilenceRule.SHORT_WAIT;
        }
        return new SendPolicy(timeout, 0, dispatcher.duty(), true, own.anyLink());
    }

    void offer(Delivery delivery) {
        QueuedText text = delivery.text();
        try {
            Targets.address(config().network(), text.to());
            config().check(text.to(), text.pdu());
        } catch (BadInputException e) { // someone has edited the file
            dispatcher.record(recorder.finished(
                    delivery, new Outcome(Outcome.Status.NOT_SENT, null, 0, Duration.ZERO, 0, e.getMessage(), false)));
            dispatcher.scanSoon();
            return;
        }
        var attempt = new Try(delivery);
        if (!attempt.usable.isEmpty()) { // its station may have gone during the scan, or be settling
            log("text ", text.id(), " to ", text.to(), " is due for try ", text.tries() + 1);
            offered.put(delivery.id(), attempt);
            host.scheduler().addStored(client, delivery.id(), attempt.request, attempt);
        }
    }

    /** An address outside the fleet needs just one link. */
    private List<Link> linksFor(Delivery delivery) {
        List<Integer> stations = delivery.scope().stations();
        List<Link> usable = new ArrayList<>();
        for (Link link : sponsor.links().all()) {
            boolean allowed = (stations.isEmpty() || stations.contains(link.station())) && !link.isSettling();
            if (allowed && (usable.isEmpty() || delivery.text().to().hasId())) {
                usable.add(link);
            }
        }
        return usable;
    }

    void withdrawIf(long deliveryId, Predicate<Try> condition) {
        Try attempt = offered.get(deliveryId);
        if (attempt != null && condition.test(attempt)) {
            withdraw(attempt);
        }
    }

    private void withdraw(Try attempt) {
        attempt.withdrawn = true;
        host.scheduler().withdraw(client, attempt.delivery.id());
    }

    @Override
    public void trying(long deliveryId, Progress progress) {
        if (deliveryId > 0) {
            requireNonNull(offered.get(deliveryId)).progress = progress;
        }
    }

    @Override
    public void finished(long deliveryId, Outcome outcome) {
        if (deliveryId < 0) {
            pingEnded(requireNonNull(pinged.remove(-deliveryId)), outcome);
            return;
        }
        Try attempt = requireNonNull(offered.remove(deliveryId));
        Delivery delivery = attempt.delivery;
        dispatcher.ended(attempt);
        String error = String.valueOf(outcome.error());
        if (outcome.localFault()) {
            dispatcher.record(recorder.failedLocally(delivery, error));
            sponsor.observer().fault(error, false);
        } else if (attempt.withdrawn) {
            // A try that the end of its sponsor cuts short keeps its claim, by which the next one knows it.
            if (outcome.attempts() > 0 && running) {
                dispatcher.record(recorder.withdrawn(delivery));
            }
        } else if (outcome.status() == Outcome.Status.UNREACHABLE) {
            dispatcher.record(recorder.refused(delivery, error, attempt.timeout()));
        } else if (outcome.status() == Outcome.Status.UNCONFIRMED) {
            dispatcher.record(recorder.silent(delivery, outcome));
            ping(delivery);
        } else {
            dispatcher.record(recorder.finished(delivery, outcome));
        }
        if (outcome.status() == Outcome.Status.SENT) {
            recentlySent.put(deliveryId, attempt);
            if (delivery.needsProof()) {
                ping(delivery);
            }
        }
        dispatcher.scanSoon();
    }

    /** Finds out whether a radio that has not acknowledged is there. See {@link SilenceRule}. */
    private void ping(Delivery delivery) {
        Target to = delivery.text().to();
        Network network = config().network();
        boolean wasLastTry = !delivery.needsProof()
                && !config().hidesRepeats()
                && delivery.silences().retriesLeft() <= 0
                && !LastHeardStore.hasEverAcknowledged(host.folder(), network.address(to));
        if (wasLastTry || to.kind() != Target.Kind.RADIO || pinged.containsKey(delivery.id())) {
            return;
        }
        if (network.isLoopback()) {
            // This machine itself would answer for any such radio, so a ping proves nothing, and a sent text stays
            // sent.
            dispatcher.record(recorder.pinged(delivery, delivery.needsProof()));
            return;
        }
        pinged.put(delivery.id(), delivery);
        host.loop().execute(() -> {
            if (running) {
                host.scheduler()
                        .add(
                                client,
                                -delivery.id(),
                                new Request(to, null, Via.ANY, policyFor(delivery, true)),
                                Progress.NONE);
            }
        });
    }

    private void pingEnded(Delivery delivery, Outcome outcome) {
        if (running) {
            dispatcher.record(recorder.pinged(delivery, outcome.status() == Outcome.Status.DELIVERED));
            dispatcher.scanSoon();
        }
    }

    @Override
    public void refusedLate(long deliveryId, Target to, String cause) {
        Try attempt = recentlySent.remove(deliveryId);
        if (attempt != null) {
            warn("text " + attempt.delivery.text().id() + " to " + to + " was refused after all (" + cause
                    + "), and waits again");
            dispatcher.record(recorder.refusedLate(attempt.delivery, cause, attempt.timeout()));
            dispatcher.scanSoon();
        }
    }

    @Override
    public void heard(Target radio) {
        dispatcher.heard(radio);
    }

    @Override
    public void linksChanged(boolean anyUp) {
        dispatcher.scanSoon();
    }

    @Override
    public void warn(String message) {
        sponsor.observer().warn(message);
    }

    @Override
    public void trace(Log log, @Nullable Object... parts) {
        sponsor.observer().trace(log, parts);
    }

    private void log(Object... parts) {
        LOG.debug(parts);
        trace(LOG, parts);
    }

    /** Starts no more tries. A text that awaits no answer may end its wait, or it would have to go again. */
    void stop() {
        running = false;
        List.copyOf(pinged.keySet()).forEach(deliveryId -> host.scheduler().withdraw(client, -deliveryId));
        for (Try attempt : List.copyOf(offered.values())) {
            if (attempt.transmitted == null || attempt.request.awaitsAnswer()) {
                withdraw(attempt);
            }
        }
    }

    /** Gives up the tries that are left. */
    void close() {
        running = false;
        recentlySent.clear();
        List.copyOf(offered.values()).forEach(this::withdraw);
        host.scheduler().close(client);
    }
}
