package tms.outbox;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Needs;
import tms.protocol.Port;
import tms.sharing.MeetingPlace;
import tms.sharing.Operator;
import tms.sharing.Session;
import tms.station.Policy;
import tms.system.StateFolder;
import tms.text.Words;

/** Delivers the outbox without listening, until nothing waits. */
public final class OutboxRun {
    private final MeetingPlace place;
    private final Policy policy;
    private final Operator operator;
    private boolean stopped;
    private boolean idle;
    private boolean failed;
    private boolean deferring;
    private @Nullable IOException fault;

    public OutboxRun(MeetingPlace place, Policy policy, Operator operator) {
        this.place = place;
        this.policy = policy;
        this.operator = operator;
    }

    /** Ends at the limit if there is one. Returns whether nothing is left waiting, and nothing has failed. */
    public boolean run(@Nullable Duration limit, Consumer<QueuedText> settled) throws IOException {
        StateFolder folder = requireNonNull(place.folder());
        Scope scope = Scope.of(place.plan());
        Instant start = Instant.now();
        try (var outbox = new Outbox(folder, InstantSource.system());
                var database = new Database(folder)) {
            if (database.exists() && !new Agenda(database, scope).isEmpty()) {
                deliver(folder, limit, settled);
                failed |= new Agenda(database, scope).hasFailedSince(start);
            }
            Map<Scope, Long> waiting = outbox.waiting();
            waiting.forEach((other, count) -> operator.note(Words.count(count, "text") + " still "
                    + (count == 1 ? "waits" : "wait") + (other.equals(scope) ? "" : " for " + other) + "."));
            return !failed && !waiting.containsKey(scope);
        }
    }

    private void deliver(StateFolder folder, @Nullable Duration limit, Consumer<QueuedText> settled)
            throws IOException {
        Consumer<QueuedText> counted = text -> {
            failed |= !text.succeeded();
            settled.accept(text);
        };
        try (var session = new Session(place, new Needs(Set.of(Port.TMS), false, false, List.of()), operator);
                var courier = new Courier(
                        folder, place.plan(), session, policy, InstantSource.system(), counted, e -> fault = e)) {
            operator.onStop(() -> session.execute(() -> stopped = true));
            session.start(courier);
            session.runUntil(
                    () -> stopped || idle || fault != null, limit, Courier.GLANCE, () -> look(courier, session));
            operator.status("");
            courier.stop();
            session.abandon(null);
        }
        if (fault != null) {
            throw fault;
        }
    }

    private void look(Courier courier, Session session) {
        courier.glance();
        try {
            idle = courier.isIdle();
        } catch (IOException e) {
            fault = e;
        }
        if (!courier.isDelivering() && !idle && fault == null && !deferring) {
            deferring = true;
            operator.note("Another tms is delivering the outbox; this one waits for it.");
        }
        operator.status(
                session.pending() == 0 ? "waiting for the next try; 'tms outbox' says when" : session.waiting());
    }
}
