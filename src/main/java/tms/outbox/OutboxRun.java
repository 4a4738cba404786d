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
import tms.link.LinkRequirements;
import tms.protocol.Port;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.station.SendPolicy;
import tms.strings.Wording;
import tms.system.StateFolder;

/** Delivers the outbox without listening, until nothing waits. */
public final class OutboxRun {
    private final SharedLink sharedLink;
    private final SendPolicy policy;
    private final UserInterface ui;
    private boolean stopped;
    private boolean idle;
    private boolean failed;
    private boolean deferring;
    private @Nullable IOException fault;

    public OutboxRun(SharedLink sharedLink, SendPolicy policy, UserInterface ui) {
        this.sharedLink = sharedLink;
        this.policy = policy;
        this.ui = ui;
    }

    /** Ends at the limit if there is one. Returns whether nothing is left waiting, and nothing has failed. */
    public boolean run(@Nullable Duration limit, Consumer<QueuedText> settled) throws IOException {
        StateFolder folder = requireNonNull(sharedLink.folder());
        Scope scope = Scope.of(sharedLink.linkConfig());
        Instant start = Instant.now();
        try (var outbox = new Outbox(folder, InstantSource.system());
                var database = new Database(folder)) {
            if (database.exists() && !new DeliveryStore(database, scope).isEmpty()) {
                deliver(folder, limit, settled);
                failed |= new DeliveryStore(database, scope).hasFailedSince(start);
            }
            Map<Scope, Long> waiting = outbox.waiting();
            waiting.forEach((other, count) -> ui.note(Wording.count(count, "text") + " still "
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
        try (var session =
                        new Session(sharedLink, new LinkRequirements(Set.of(Port.TMS), false, false, List.of()), ui);
                var courier = new OutboxDispatcher(
                        folder,
                        sharedLink.linkConfig(),
                        session,
                        policy,
                        InstantSource.system(),
                        counted,
                        e -> fault = e)) {
            ui.onStop(() -> session.execute(() -> stopped = true));
            session.start(courier);
            session.runUntil(
                    () -> stopped || idle || fault != null,
                    limit,
                    OutboxDispatcher.GLANCE,
                    () -> look(courier, session));
            ui.status("");
            courier.stop();
            session.abandon(null);
        }
        if (fault != null) {
            throw fault;
        }
    }

    private void look(OutboxDispatcher courier, Session session) {
        courier.glance();
        try {
            idle = courier.isIdle();
        } catch (IOException e) {
            fault = e;
        }
        if (!courier.isDelivering() && !idle && fault == null && !deferring) {
            deferring = true;
            ui.note("Another tms is delivering the outbox; this one waits for it.");
        }
        ui.status(session.pending() == 0 ? "waiting for the next try; 'tms outbox' says when" : session.waiting());
    }
}
