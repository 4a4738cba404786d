package tms.outbox;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.sharing.Dispatcher;
import tms.sharing.OutboxObserver;
import tms.station.SendPolicy;
import tms.store.Store;
import tms.store.StoreUnavailableException;
import tms.store.Transaction;
import tms.system.BoundedMap;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.MachineClock;

/**
 * Delivers one network's outbox, inside the port's owner. It offers the scheduler the texts that are due, one try at a
 * time, and gets a permit from {@link TryRecorder#claim} at the moment when one's turn comes. Each try goes by the links of
 * the oldest sponsor that can carry it, and all go at the slowest sponsor's pace.
 *
 * <p>It never waits. Its worker does one thing at a time, in this order: store what has happened, get a permit, scan for
 * what is due. After a fault nothing is done for a few seconds, and nothing is dropped; so no text goes while an earlier
 * try is unrecorded.
 */
public final class OutboxDispatcher implements Dispatcher {
    /** Between looks for what a killed writer has left without waking anyone, and between tries after a fault. */
    static final Duration LOOK_INTERVAL = Duration.ofSeconds(5);

    private static final Log LOG = Log.of(OutboxDispatcher.class);

    /** How many tries may be under way. The texts of lists get only half, so that an alarm always finds room. */
    private static final int MAX_OFFERED = 4000;

    private static final int MAX_HEARD = 16_384;

    /** A cancelled text's answer is waited for this long, so that a text which has arrived is not called cancelled. */
    private static final Duration ANSWER_GRACE = Duration.ofSeconds(3);

    private final Host host;
    private final Store store;
    private final MachineClock clock;
    private final TryRecorder recorder;
    private final DueScanner scanner;

    /** The sponsors, by their IDs and the oldest first. */
    private final Map<Long, Carrier> carriers = new LinkedHashMap<>();

    private final Map<Target, Instant> heard = new BoundedMap<>(MAX_HEARD);
    private final Set<Long> released = new HashSet<>();
    private final List<TryRecorder.Change> unstored = new ArrayList<>();
    private Carrier.@Nullable Try wantsPermit;
    private WantedScan wantedScan = WantedScan.NONE;
    private boolean workerBusy;
    private boolean hasUnstoredQuestion;
    private long timerCount;
    private long lastStep = -1;

    /** What the next scan is to look at. */
    private enum WantedScan {
        NONE,
        DUE_TEXTS,
        /** Also the offered deliveries, which another process may have cancelled. */
        EVERYTHING
    }

    public OutboxDispatcher(Host host, Store store, MachineClock clock, Function<Transaction, Followup> followups) {
        this.host = host;
        this.store = store;
        this.clock = clock;
        recorder = new TryRecorder(store, followups);
        scanner = new DueScanner(store, clock, followups);
    }

    @Override
    public void add(Sponsor sponsor) {
        carriers.put(sponsor.id(), new Carrier(sponsor, host, recorder, this));
        released.add(sponsor.id());
        lastStep = -1;
        wantedScan = WantedScan.EVERYTHING;
        host.loop().execute(this::work);
    }

    @Override
    public void wake() {
        scanSoon();
        wantedScan = WantedScan.EVERYTHING;
    }

    @Override
    public boolean hasUnstoredQuestion() {
        return hasUnstoredQuestion && !carriers.isEmpty();
    }

    /** The scan starts from the loop, so that the scheduler is never called from within itself. */
    void scanSoon() {
        if (wantedScan == WantedScan.NONE) {
            wantedScan = WantedScan.DUE_TEXTS;
            host.loop().execute(this::work);
        }
    }

    void record(TryRecorder.Change change) {
        unstored.add(change);
        host.loop().execute(this::work);
    }

    void heard(Target radio) {
        heard.put(radio, clock.read().calendar());
        scanSoon();
    }

    void requestPermit(Carrier.Try attempt) {
        wantsPermit = attempt;
        work();
    }

    void ended(Carrier.Try attempt) {
        hasUnstoredQuestion |= attempt.delivery.asks();
        if (wantsPermit == attempt) {
            wantsPermit = null;
        }
    }

    /** The share of the channel that the most careful sponsor allows. */
    int duty() {
        return carriers.values().stream()
                .mapToInt(carrier -> carrier.sponsor.settings().policy().duty())
                .filter(duty -> duty != SendPolicy.UNPACED)
                .min()
                .orElse(SendPolicy.UNPACED);
    }

    private void tellAll(Consumer<OutboxObserver> news) {
        carriers.values().forEach(carrier -> news.accept(carrier.sponsor.observer()));
    }

    private void work() {
        if (workerBusy || carriers.isEmpty()) {
            return;
        }
        hasUnstoredQuestion &= !unstored.isEmpty();
        if (!unstored.isEmpty()) {
            storeChanges();
        } else if (wantsPermit != null) {
            claim(wantsPermit);
        } else if (wantedScan != WantedScan.NONE && carriers.values().stream().anyMatch(Carrier::isRunning)) {
            scan();
        }
    }

    /** The undo puts back what the task was to deal with, if it fails. */
    private <T> void submit(EventLoop.Task<T> task, Consumer<T> succeeded, Runnable undo) {
        workerBusy = true;
        host.loop()
                .offload(
                        host.worker(),
                        task,
                        result -> {
                            succeeded.accept(result);
                            resumeWork();
                        },
                        fault -> {
                            undo.run();
                            tellAll(observer -> observer.fault(
                                    String.valueOf(fault.getMessage()), fault instanceof StoreUnavailableException));
                            host.loop().schedule(LOOK_INTERVAL, this::resumeWork);
                        });
    }

    private void resumeWork() {
        workerBusy = false;
        work();
    }

    private void storeChanges() {
        List<TryRecorder.Change> changes = List.copyOf(unstored);
        unstored.clear();
        submit(
                () -> recorder.apply(changes),
                applied -> tellAll(observer -> {
                    applied.warnings().forEach(observer::warn);
                    applied.finished().forEach(observer::settled);
                }),
                () -> unstored.addAll(0, changes));
    }

    private void claim(Carrier.Try attempt) {
        boolean continuing = attempt.transmitted != null;
        Duration wait = attempt.wait;
        MachineClock.Reading asked = clock.read();
        // After a fault the permit is still wanted, so there is nothing to put back.
        submit(
                () -> recorder.claim(attempt.delivery, continuing, wait),
                life -> usePermit(attempt, life, asked),
                () -> {});
    }

    /** The text's life is checked again, since the machine may have slept, or the route changed, since it was asked for. */
    private void usePermit(Carrier.Try attempt, Duration life, MachineClock.Reading asked) {
        Delivery delivery = attempt.delivery;
        boolean first = attempt.transmitted == null;
        int position = unstored.size(); // an outcome that comes at once is stored after the transmission
        boolean left = false;
        if (wantsPermit == attempt) {
            wantsPermit = null;
            left = attempt.transmit(!life.isZero() && clock.read().since(asked).compareTo(life) < 0);
        }
        if (left && first) {
            attempt.transmitted = asked;
            unstored.add(position, attempt.firstTransmission());
            hasUnstoredQuestion |= delivery.asks();
            scanSoon();
        } else if (!life.isZero()) {
            unstored.add(position, first ? recorder.notTransmitted(delivery) : recorder.permitEnded(delivery));
        }
    }

    private void scan() {
        Map<Long, Boolean> offered = new HashMap<>();
        List<DueScanner.Courier> couriers = new ArrayList<>();
        for (Carrier carrier : carriers.values()) {
            carrier.offered.forEach((deliveryId, attempt) -> offered.put(deliveryId, attempt.transmitted != null));
            if (carrier.isRunning()) {
                couriers.add(carrier.courier());
            }
        }
        var query = new DueScanner.Query(
                couriers, Set.copyOf(released), offered, new HashMap<>(heard), wantedScan == WantedScan.EVERYTHING);
        heard.clear();
        released.clear();
        wantedScan = WantedScan.NONE;
        submit(() -> scanner.scan(query), result -> scanned(query, result), () -> {
            heard.putAll(query.heard());
            released.addAll(query.released());
            wantedScan = WantedScan.EVERYTHING;
        });
    }

    private void scanned(DueScanner.Query query, DueScanner.Result result) {
        tellAll(observer -> result.expiredTexts.forEach(observer::settled));
        if (result.lastStep != lastStep) {
            lastStep = result.lastStep;
            tellAll(OutboxObserver::questionsChanged);
        }
        for (Carrier carrier : carriers.values()) {
            result.gone.forEach(id -> carrier.withdrawIf(id, attempt -> !isAnswerLikely(attempt)));
            // Where a repeat would show, a try that is under way is left to end first.
            result.dueEarly.forEach(id -> carrier.withdrawIf(
                    id,
                    attempt -> attempt.transmitted == null || carrier.config().hidesRepeats()));
        }
        for (Delivery delivery : result.due) {
            Carrier carrier = carriers.get(delivery.sponsorId());
            if (carrier != null && carrier.isRunning() && hasRoomFor(delivery)) {
                carrier.offer(delivery);
            }
        }
        for (DueScanner.Courier courier : query.couriers()) {
            Carrier carrier = carriers.get(courier.sponsorId());
            boolean hasNothingToDo = wantedScan == WantedScan.NONE && !result.busy.contains(courier.sponsorId());
            if (carrier != null && hasNothingToDo && !carrier.awaitsPing()) {
                carrier.sponsor.observer().idle();
            }
        }
        lookAgain(result.nextChange);
    }

    private void lookAgain(@Nullable Duration nextChange) {
        Duration delay = LOOK_INTERVAL;
        if (nextChange != null && nextChange.compareTo(LOOK_INTERVAL) < 0) {
            delay = nextChange;
            LOG.debug("the outbox's next try or expiry is in ", nextChange);
            tellAll(observer -> observer.trace(LOG, "the outbox's next try or expiry is in ", nextChange));
        }
        long timer = ++timerCount;
        host.loop().schedule(delay, () -> {
            if (timer == timerCount) {
                wake();
            }
        });
    }

    private boolean hasRoomFor(Delivery delivery) {
        int offered = carriers.values().stream()
                .mapToInt(carrier -> carrier.offered.size())
                .sum();
        if (delivery.inList()) {
            return offered < MAX_OFFERED / 2;
        }
        return offered < MAX_OFFERED || delivery.urgency() > 0;
    }

    private boolean isAnswerLikely(Carrier.Try attempt) {
        return attempt.transmitted != null
                && clock.read().since(attempt.transmitted).compareTo(ANSWER_GRACE) < 0;
    }

    @Override
    public void stop(long sponsorId) {
        requireNonNull(carriers.get(sponsorId)).stop();
    }

    @Override
    public boolean isStopped(long sponsorId) {
        Carrier carrier = requireNonNull(carriers.get(sponsorId));
        return !carrier.isRunning() && carrier.offered.isEmpty() && unstored.isEmpty() && !workerBusy;
    }

    @Override
    public void remove(long sponsorId) {
        if (wantsPermit != null && wantsPermit.delivery.sponsorId() == sponsorId && wantsPermit.transmitted == null) {
            unstored.add(recorder.notTransmitted(wantsPermit.delivery));
        }
        requireNonNull(carriers.remove(sponsorId)).close();
        released.add(sponsorId);
        if (!carriers.isEmpty()) {
            wake();
            return;
        }
        List<TryRecorder.Change> changes = List.copyOf(unstored);
        unstored.clear();
        host.loop()
                .offload(host.worker(), () -> storeLast(changes), done -> {}, fault -> LOG.debug(fault.getMessage()));
    }

    private boolean storeLast(List<TryRecorder.Change> changes) throws IOException {
        try (store) {
            if (!changes.isEmpty()) {
                recorder.apply(changes);
            }
            return true;
        }
    }
}
