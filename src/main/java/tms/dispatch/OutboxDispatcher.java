package tms.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.link.LinkConfig;
import tms.link.LinkSet;
import tms.link.Via;
import tms.message.Targets;
import tms.outbox.Deliverer;
import tms.outbox.DelivererLock;
import tms.outbox.QueuedText;
import tms.protocol.Target;
import tms.sharing.DeliverySettings;
import tms.sharing.DispatchContext;
import tms.sharing.Dispatcher;
import tms.sharing.OutboxObserver;
import tms.station.ClientState;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.Scheduler;
import tms.station.SchedulerClient;
import tms.station.SendPolicy;
import tms.station.StoredText;
import tms.station.cache.LastHeardStore;
import tms.store.Database;
import tms.store.OutboxUnavailableException;
import tms.strings.BadInputException;
import tms.system.BoundedMap;
import tms.system.Log;
import tms.system.MachineClock;
import tms.system.Worker;

/**
 * Delivers the outbox for one command, inside the port's owner. It offers the scheduler the texts that are due, one try
 * at a time, and gets a permit from {@link DeliveryStore#claim} at the moment when one's turn comes.
 *
 * <p>It never waits. Its worker does one thing at a time, in this order: store what has happened, get a permit, scan
 * for what is due. After a fault nothing is done for a few seconds, and nothing is dropped; so no text goes while an
 * earlier try is unrecorded.
 */
public final class OutboxDispatcher implements Dispatcher, SchedulerClient {
    /** Between looks for what a killed writer has left without waking anyone, and between tries after a fault. */
    static final Duration LOOK_INTERVAL = Duration.ofSeconds(5);

    private static final Log LOG = Log.of(OutboxDispatcher.class);

    /** How many tries may be under way. The texts of lists get only half, so that an alarm always finds room. */
    private static final int MAX_OFFERED = 4000;

    private static final int MAX_HEARD = 16_384;

    /** A cancelled text's answer is waited for this long, so that a text which has arrived is not called cancelled. */
    private static final Duration ANSWER_GRACE = Duration.ofSeconds(3);

    private final long id = new Random().nextLong() >>> 1;
    private final DispatchContext context;
    private final LinkSet links;
    private final DeliverySettings settings;
    private final OutboxObserver observer;
    private final Database database;
    private final DelivererLock lock;
    private final DeliveryStore store;
    private final DeliveryScanner scanner;
    private final ClientState client;

    /** The tries that the scheduler has, by their delivery's ID. */
    private final Map<Long, Try> offered = new HashMap<>();

    private final Map<Long, Try> recentlySent = new BoundedMap<>(Scheduler.LATE_REFUSAL_CAPACITY);
    /** The deliveries whose radio is being pinged. A ping's ID in the scheduler is that of its delivery, negated. */
    private final Map<Long, Delivery> pinged = new HashMap<>();

    private final Map<Target, Instant> heard = new BoundedMap<>(MAX_HEARD);
    private final List<DeliveryStore.Change> unstored = new ArrayList<>();
    private @Nullable Try wantsPermit;
    private WantedScan wantedScan = WantedScan.NONE;
    private boolean workerBusy;
    private long timerCount;
    private long lastStep = -1;
    private State state = State.RUNNING;

    /** It only ever moves down this list. */
    private enum State {
        RUNNING,
        /** No try starts, and those under way are still stored. */
        STOPPING,
        CLOSED
    }

    /** What the next scan is to look at. */
    private enum WantedScan {
        NONE,
        DUE_TEXTS,
        /** Also the offered deliveries, which another process may have cancelled. */
        EVERYTHING
    }

    /** One try of a delivery, from the offer to its outcome. */
    private final class Try implements StoredText {
        final Delivery delivery;
        final Request request;
        final List<Link> usable;
        Duration wait = Duration.ZERO;
        Progress progress = Progress.NONE;
        MachineClock.@Nullable Reading transmitted;
        boolean withdrawn;

        Try(Delivery delivery) {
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
            return !delivery.scope().isForQuestion();
        }

        @Override
        public List<Link> links() {
            return usable;
        }

        @Override
        public void requestPermit(Duration outcomeWait) {
            wait = outcomeWait;
            wantsPermit = this;
            work();
        }

        Duration timeout() {
            return requireNonNullElse(
                    request.policy().timeout(),
                    links.config().cost(request.packet()).answerWait());
        }
    }

    /** Starts delivering. */
    public OutboxDispatcher(
            DispatchContext context, LinkSet links, DeliverySettings settings, OutboxObserver observer) {
        this.context = context;
        this.links = links;
        this.observer = observer;
        this.settings = settings;
        database = new Database(context.folder(), context.clock());
        lock = new DelivererLock(context.folder());
        store = new DeliveryStore(database, id, links.config(), settings.history());
        scanner = new DeliveryScanner(database, lock, context.clock());
        client = context.scheduler().open(this, links, List.of());
    }

    /** The scheduler makes one try at a time, and never gives up a link. */
    private SendPolicy policyFor(Delivery delivery, boolean briefly) {
        SendPolicy own = settings.policy();
        Duration timeout = delivery.timeout() == null ? own.timeout() : delivery.timeout();
        if (briefly && (timeout == null || timeout.compareTo(SilenceRule.SHORT_WAIT) > 0)) {
            timeout = SilenceRule.SHORT_WAIT;
        }
        return new SendPolicy(timeout, 0, own.duty(), true, own.anyLink());
    }

    @Override
    public void wake() {
        scanSoon();
        wantedScan = WantedScan.EVERYTHING;
    }

    /** The scan starts from the loop, so that the scheduler is never called from within itself. */
    private void scanSoon() {
        if (wantedScan == WantedScan.NONE) {
            wantedScan = WantedScan.DUE_TEXTS;
            context.loop().execute(this::work);
        }
    }

    private void work() {
        if (workerBusy || state == State.CLOSED) {
            return;
        }
        if (!unstored.isEmpty()) {
            storeChanges();
        } else if (wantsPermit != null) {
            claim(wantsPermit);
        } else if (wantedScan != WantedScan.NONE && state == State.RUNNING) {
            scan();
        }
    }

    /** The undo puts back what the task was to deal with, if it fails. */
    private <T> void submit(Worker.Task<T> task, Consumer<T> succeeded, Runnable undo) {
        workerBusy = true;
        context.worker()
                .submit(
                        task,
                        result -> {
                            if (state != State.CLOSED) {
                                succeeded.accept(result);
                                resumeWork();
                            }
                        },
                        fault -> {
                            if (state != State.CLOSED) {
                                undo.run();
                                observer.fault(
                                        String.valueOf(fault.getMessage()),
                                        fault instanceof OutboxUnavailableException);
                                context.loop().schedule(LOOK_INTERVAL, this::resumeWork);
                            }
                        });
    }

    private void resumeWork() {
        workerBusy = false;
        work();
    }

    private void record(DeliveryStore.Change change) {
        unstored.add(change);
        context.loop().execute(this::work);
    }

    private void storeChanges() {
        List<DeliveryStore.Change> changes = List.copyOf(unstored);
        unstored.clear();
        submit(
                () -> store.apply(changes),
                applied -> {
                    applied.warnings().forEach(observer::warn);
                    applied.finished().forEach(observer::settled);
                },
                () -> unstored.addAll(0, changes));
    }

    private void claim(Try attempt) {
        boolean continuing = attempt.transmitted != null;
        Duration wait = attempt.wait;
        MachineClock.Reading asked = context.clock().read();
        // After a fault the permit is still wanted, so there is nothing to put back.
        submit(
                () -> store.claim(attempt.delivery, continuing, wait),
                life -> usePermit(attempt, life, asked),
                () -> {});
    }

    /**
     * The text's life is checked again, since the machine may have slept, or the route changed, since it was asked for.
     */
    private void usePermit(Try attempt, Duration life, MachineClock.Reading asked) {
        Delivery delivery = attempt.delivery;
        boolean stillWanted = wantsPermit == attempt;
        boolean valid = context.clock().read().since(asked).compareTo(life) < 0
                && linksFor(delivery).equals(attempt.usable);
        boolean first = attempt.transmitted == null;
        int position = unstored.size(); // an outcome that comes at once is stored after the transmission
        boolean left = false;
        if (stillWanted) {
            wantsPermit = null;
            if (valid && !life.isZero()) {
                left = context.scheduler().transmitPermitted(client, delivery.id());
            } else {
                log("text ", delivery.text().id(), " may not go now");
                withdraw(attempt);
            }
        }
        if (left && first) {
            attempt.transmitted = asked;
            unstored.add(position, store.transmitted(delivery, attempt.progress.seq()));
            scanSoon();
        } else if (!life.isZero()) {
            unstored.add(position, first ? store.notTransmitted(delivery) : store.permitEnded(delivery));
        }
    }

    private void scan() {
        Map<Long, Boolean> transmitted = new HashMap<>();
        offered.forEach((deliveryId, attempt) -> transmitted.put(deliveryId, attempt.transmitted != null));
        var query = new DeliveryScanner.Query(
                Deliverer.of(id, settings.work(), links),
                settings.policy().anyLink(),
                transmitted,
                new HashMap<>(heard),
                wantedScan == WantedScan.EVERYTHING);
        heard.clear();
        wantedScan = WantedScan.NONE;
        submit(() -> scanner.scan(query), this::scanned, () -> {
            heard.putAll(query.heard());
            wantedScan = WantedScan.EVERYTHING;
        });
    }

    private void scanned(DeliveryScanner.Result result) {
        result.expiredTexts.forEach(observer::settled);
        if (result.lastStep != lastStep) {
            lastStep = result.lastStep;
            observer.questionsChanged();
        }
        for (long deliveryId : result.gone) {
            Try attempt = offered.get(deliveryId);
            if (attempt != null && !isAnswerLikely(attempt)) {
                withdraw(attempt);
            }
        }
        for (long deliveryId : result.dueEarly) {
            Try attempt = offered.get(deliveryId);
            // Where a repeat would show, a try that is under way is left to end first.
            if (attempt != null
                    && (attempt.transmitted == null || links.config().hidesRepeats())) {
                withdraw(attempt);
            }
        }
        for (Delivery delivery : result.due) {
            if (state == State.RUNNING && hasRoomFor(delivery)) {
                offer(delivery);
            }
        }
        if (result.idle && wantedScan == WantedScan.NONE) {
            observer.idle();
        }
        if (result.nextChange != null && result.nextChange.compareTo(LOOK_INTERVAL) < 0) {
            log("the outbox's next try or expiry is in ", result.nextChange);
        }
        Duration delay = requireNonNullElse(result.nextChange, LOOK_INTERVAL);
        long timer = ++timerCount;
        context.loop().schedule(delay.compareTo(LOOK_INTERVAL) < 0 ? delay : LOOK_INTERVAL, () -> {
            if (timer == timerCount) {
                wake();
            }
        });
    }

    private boolean hasRoomFor(Delivery delivery) {
        if (delivery.inList()) {
            return offered.size() < MAX_OFFERED / 2;
        }
        return offered.size() < MAX_OFFERED || delivery.urgency() > 0;
    }

    private boolean isAnswerLikely(Try attempt) {
        return attempt.transmitted != null
                && context.clock().read().since(attempt.transmitted).compareTo(ANSWER_GRACE) < 0;
    }

    private void offer(Delivery delivery) {
        QueuedText text = delivery.text();
        try {
            Targets.address(links.config().network(), text.to());
            links.config().check(text.to(), text.pdu());
        } catch (BadInputException e) { // someone has edited the file
            record(store.finished(
                    delivery, new Outcome(Outcome.Status.NOT_SENT, null, 0, Duration.ZERO, 0, e.getMessage(), false)));
            scanSoon();
            return;
        }
        var attempt = new Try(delivery);
        if (!attempt.usable.isEmpty()) { // its station may have gone during the scan, or be settling
            log("text ", text.id(), " to ", text.to(), " is due for try ", text.tries() + 1);
            offered.put(delivery.id(), attempt);
            context.scheduler().addStored(client, delivery.id(), attempt.request, attempt);
        }
    }

    /** An address outside the fleet needs just one link. */
    private List<Link> linksFor(Delivery delivery) {
        List<Integer> stations = delivery.scope().stations();
        List<Link> usable = new ArrayList<>();
        for (Link link : links.all()) {
            boolean allowed = (stations.isEmpty() || stations.contains(link.station())) && !link.isSettling();
            if (allowed && (usable.isEmpty() || delivery.text().to().hasId())) {
                usable.add(link);
            }
        }
        return usable;
    }

    private void withdraw(Try attempt) {
        attempt.withdrawn = true;
        context.scheduler().withdraw(client, attempt.delivery.id());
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
        if (wantsPermit == attempt) {
            wantsPermit = null;
        }
        String error = String.valueOf(outcome.error());
        if (outcome.localFault()) {
            record(store.failedLocally(delivery, error));
            observer.fault(error, false);
        } else if (attempt.withdrawn) {
            // A try that the end of this command cuts short keeps its claim, by which the next one knows it.
            if (outcome.attempts() > 0 && state == State.RUNNING) {
                record(store.withdrawn(delivery));
            }
        } else if (outcome.status() == Outcome.Status.UNREACHABLE) {
            record(store.refused(delivery, error, attempt.timeout()));
        } else if (outcome.status() == Outcome.Status.UNCONFIRMED) {
            record(store.silent(delivery, outcome));
            ping(delivery);
        } else {
            record(store.finished(delivery, outcome));
        }
        if (outcome.status() == Outcome.Status.SENT) {
            recentlySent.put(deliveryId, attempt);
        }
        scanSoon();
    }

    /** Finds out whether a radio that has not acknowledged is there. See {@link SilenceRule}. */
    private void ping(Delivery delivery) {
        Target to = delivery.text().to();
        LinkConfig config = links.config();
        boolean wasLastTry = !config.hidesRepeats()
                && delivery.silences().retriesLeft() <= 0
                && !LastHeardStore.hasEverAcknowledged(
                        context.folder(), config.network().address(to));
        if (wasLastTry || to.kind() != Target.Kind.RADIO || pinged.containsKey(delivery.id())) {
            return;
        }
        if (config.network().isLoopback()) {
            record(store.pinged(delivery, false)); // this machine itself would answer for any such radio
            return;
        }
        pinged.put(delivery.id(), delivery);
        context.loop().execute(() -> {
            if (state == State.RUNNING) {
                context.scheduler()
                        .add(
                                client,
                                -delivery.id(),
                                new Request(to, null, Via.ANY, policyFor(delivery, true)),
                                Progress.NONE);
            }
        });
    }

    private void pingEnded(Delivery delivery, Outcome outcome) {
        if (state == State.RUNNING) {
            record(store.pinged(delivery, outcome.status() == Outcome.Status.DELIVERED));
            scanSoon();
        }
    }

    @Override
    public void refusedLate(long deliveryId, Target to, String cause) {
        Try attempt = recentlySent.remove(deliveryId);
        if (attempt != null && state != State.CLOSED) {
            warn("text " + attempt.delivery.text().id() + " to " + to + " was refused after all (" + cause
                    + "), and waits again");
            record(store.refusedLate(attempt.delivery, cause, attempt.timeout()));
            scanSoon();
        }
    }

    @Override
    public void heard(Target radio) {
        heard.put(radio, context.clock().read().calendar());
        scanSoon();
    }

    @Override
    public void linksChanged(boolean anyUp) {
        scanSoon();
    }

    @Override
    public void warn(String message) {
        observer.warn(message);
    }

    @Override
    public void trace(Log log, @Nullable Object... parts) {
        observer.trace(log, parts);
    }

    private void log(Object... parts) {
        LOG.debug(parts);
        observer.trace(LOG, parts);
    }

    /** Starts no more tries. A text that awaits no answer may end its wait, or it would have to go again. */
    @Override
    public void stop() {
        if (state == State.RUNNING) {
            state = State.STOPPING;
        }
        List.copyOf(pinged.keySet()).forEach(deliveryId -> context.scheduler().withdraw(client, -deliveryId));
        for (Try attempt : List.copyOf(offered.values())) {
            if (attempt.transmitted == null || attempt.request.awaitsAnswer()) {
                withdraw(attempt);
            }
        }
    }

    @Override
    public boolean isStopped() {
        return state == State.STOPPING && offered.isEmpty() && unstored.isEmpty() && !workerBusy;
    }

    /** Gives up the tries that are left. The worker's last task stores what it can, and closes the file. */
    @Override
    public void close() {
        if (wantsPermit != null && wantsPermit.transmitted == null) {
            unstored.add(store.notTransmitted(wantsPermit.delivery));
        }
        state = State.CLOSED;
        for (Try attempt : List.copyOf(offered.values())) {
            withdraw(attempt);
        }
        context.scheduler().close(client);
        List<DeliveryStore.Change> changes = List.copyOf(unstored);
        Worker.Task<List<Long>> last = () -> {
            try (lock;
                    database) {
                return changes.isEmpty() ? List.of() : store.apply(changes).finished();
            }
        };
        context.worker().submit(last, finished -> {}, fault -> LOG.debug(fault.getMessage()));
    }
}
