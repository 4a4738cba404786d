package tms.outbox;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.message.Targets;
import tms.protocol.Target;
import tms.sharing.RequestSink;
import tms.sharing.Session;
import tms.station.LastHeardStore;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.SendPolicy;
import tms.strings.BadInputException;
import tms.system.FolderLock;
import tms.system.StateFolder;

/** Delivers the outbox through a session, on that session's thread. Of several, the one that holds a lock does the work. */
public final class OutboxDispatcher implements Session.Observer, Closeable {
    /** How often {@link #glance} is to be called. */
    public static final Duration GLANCE = Duration.ofMillis(500);

    /** How many texts of each urgency the station has that it has not yet transmitted. */
    private static final int AHEAD = 16;

    private static final int MOST_UNDER_WAY = 2000;
    private static final Duration AFTER_FAULT = Duration.ofSeconds(10);

    private final Database database;
    private final DeliveryStore agenda;
    private final FolderLock lock;
    private final LinkConfig linkConfig;
    private final RequestSink station;
    private final SendPolicy policy;
    private final InstantSource calendar;
    private final Consumer<QueuedText> settled;
    private final Consumer<IOException> faults;
    private final Map<Long, Errand> errands = new HashMap<>();
    private @Nullable Instant next;
    private Instant resting = Instant.EPOCH;
    private boolean delivering;
    private boolean stopped;

    private interface Step {
        void run() throws IOException;
    }

    /**
     * Makes one that has not begun.
     *
     * @param pace gives the timeout and the duty; a try is one transmission, and a link that is down is waited for
     * @param settled is told each text that has got its outcome
     * @param faults is told what goes wrong with the outbox or on this machine, after which it goes on as it can
     */
    public OutboxDispatcher(
            StateFolder folder,
            LinkConfig linkConfig,
            RequestSink station,
            SendPolicy pace,
            InstantSource calendar,
            Consumer<QueuedText> settled,
            Consumer<IOException> faults) {
        this.linkConfig = linkConfig;
        this.station = station;
        this.calendar = calendar;
        this.settled = settled;
        this.faults = faults;
        policy = new SendPolicy(pace.timeout(), 0, pace.duty(), true, pace.anyLink());
        database = new Database(folder);
        agenda = new DeliveryStore(database, Scope.of(linkConfig));
        lock = new FolderLock(folder, Scope.of(linkConfig).lock());
    }

    /** One text in the station's hands. */
    private final class Errand implements Session.RequestListener {
        final QueuedText text;
        final int urgency;
        long request;
        Progress progress = Progress.NONE;

        Errand(QueuedText text, int urgency) {
            this.text = text;
            this.urgency = urgency;
        }

        @Override
        public void trying(Progress latest) {
            boolean first = progress.attempts() == 0 && latest.attempts() > 0;
            progress = latest;
            if (first) {
                attempt(() -> {
                    agenda.tried(text, latest.seq(), calendar.instant());
                    fill();
                });
            }
        }

        @Override
        public void finished(Outcome outcome) {
            errands.remove(text.id());
            attempt(() -> settle(text, outcome));
        }
    }

    /** Looks whether there is anything new to do. That costs next to nothing if there is not. */
    public void glance() {
        if (!calendar.instant().isBefore(resting)) {
            attempt(() -> {
                boolean began = !delivering;
                boolean exists = database.exists();
                delivering = takeLock(exists) && exists;
                if (delivering && began) {
                    wakeThoseHeardMeanwhile();
                }
                if (delivering
                        && (database.hasChanged() || began || (next != null && !next.isAfter(calendar.instant())))) {
                    review();
                }
            });
        }
    }

    /** A folder that cannot hold the lock is no fault while it holds no outbox either. */
    private boolean takeLock(boolean needed) throws IOException {
        try {
            return lock.take();
        } catch (IOException e) {
            if (needed) {
                throw new IOException(
                        "cannot lock the outbox in " + database.folder() + ": " + StateFolder.cause(e), e);
            }
            return false;
        }
    }

    private void wakeThoseHeardMeanwhile() throws IOException {
        List<LastHeardStore.LastHeard> lately = new ArrayList<>();
        Instant now = calendar.instant();
        LastHeardStore.list(database.folder(), linkConfig.network(), lastHeard -> {
            if (lastHeard.time().isAfter(now.minusSeconds(1800)) && !Boolean.FALSE.equals(lastHeard.registered())) {
                lately.add(lastHeard);
            }
        });
        for (LastHeardStore.LastHeard lastHeard : lately) {
            agenda.wake(lastHeard.radio(), lastHeard.time(), now);
        }
    }

    private void review() throws IOException {
        Instant now = calendar.instant();
        boolean lingering = false;
        for (Errand errand : List.copyOf(errands.values())) {
            QueuedText stored = agenda.get(errand.text.id());
            boolean expired = stored != null && !stored.expires().isAfter(now);
            // The answer to a text that went out in time is still worth having.
            boolean awaited =
                    errand.progress.link() >= 0 && errand.progress.deadline().isAfter(now);
            lingering |= expired;
            if (stored == null || !stored.waits() || (expired && !awaited)) {
                station.withdraw(errand.request);
            }
        }
        List<Long> expired = new ArrayList<>(agenda.expired(now));
        expired.removeIf(errands::containsKey);
        if (!expired.isEmpty()) {
            agenda.expire(expired, now);
            for (long id : expired) {
                report(id);
            }
        }
        fill();
        next = lingering ? now : agenda.next(now);
    }

    /** Gives the station a few texts at a time, so that the memory does not grow with the outbox. */
    private void fill() throws IOException {
        int[] ahead = new int[DeliveryStore.MOST_URGENT + 2];
        for (Errand errand : errands.values()) {
            ahead[errand.urgency + 1] += errand.progress.attempts() == 0 ? 1 : 0;
        }
        Instant now = calendar.instant();
        for (int urgency = DeliveryStore.MOST_URGENT;
                urgency >= DeliveryStore.YIELDING && !stopped && delivering;
                urgency--) {
            int room = errands.size() < MOST_UNDER_WAY ? AHEAD - ahead[urgency + 1] : 0;
            for (long id : room <= 0 ? List.<Long>of() : agenda.due(urgency, now, errands.size() + room)) {
                QueuedText text = room > 0 && !errands.containsKey(id) ? agenda.get(id) : null;
                if (text != null && text.at(now).waits()) {
                    room--;
                    hand(text, urgency);
                }
            }
        }
    }

    private void hand(QueuedText text, int urgency) throws IOException {
        try {
            Targets.address(linkConfig.network(), text.to());
            linkConfig.check(text.to(), text.pdu());
        } catch (BadInputException e) { // someone has edited the file
            agenda.finished(
                    text.id(),
                    new Outcome(Outcome.Status.NOT_SENT, null, 0, Duration.ZERO, 0, e.getMessage(), false),
                    calendar.instant());
            report(text.id());
            return;
        }
        var errand = new Errand(text, urgency);
        errands.put(text.id(), errand);
        errand.request = station.submit(text.request(policy, urgency == DeliveryStore.YIELDING), errand);
    }

    private void settle(QueuedText text, Outcome outcome) throws IOException {
        Instant now = calendar.instant();
        boolean silenceIsFinal =
                !linkConfig.hidesRepeats() && outcome.status() == Outcome.Status.UNCONFIRMED && !outcome.localFault();
        if (outcome.status().succeeded() || outcome.status() == Outcome.Status.REJECTED || silenceIsFinal) {
            agenda.finished(text.id(), outcome, now);
            report(text.id());
        } else {
            agenda.failed(text, outcome, now);
        }
        fill();
        next = now; // for the next glance to work out
        if (outcome.localFault()) {
            faults.accept(new IOException(outcome.error()));
        }
    }

    private void report(long id) throws IOException {
        QueuedText text = agenda.get(id);
        if (text != null && !text.waits()) {
            settled.accept(text);
        }
    }

    @Override
    public void heard(Target radio) {
        if (delivering && linkConfig.hidesRepeats()) {
            attempt(() -> {
                List<Long> woken = agenda.wake(radio, calendar.instant(), calendar.instant());
                for (long id : woken) {
                    Errand errand = errands.get(id);
                    if (errand != null) {
                        station.withdraw(errand.request);
                    }
                }
                if (!woken.isEmpty()) {
                    fill();
                }
            });
        }
    }

    /** Until its record can be written again nothing more is handed over, or a text would go round and round. */
    private void attempt(Step step) {
        try {
            step.run();
        } catch (IOException e) {
            delivering = false;
            resting = calendar.instant().plus(AFTER_FAULT);
            faults.accept(e);
        }
    }

    /** Whether it is this one that delivers. */
    boolean isDelivering() {
        return delivering;
    }

    /** Whether no text waits, for this one or another to deliver. */
    boolean isIdle() throws IOException {
        return errands.isEmpty() && (!database.exists() || agenda.isEmpty());
    }

    /** Hands over no more. What the station still has is recorded as it ends. */
    public void stop() {
        stopped = true;
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            database.close();
        }
    }
}
