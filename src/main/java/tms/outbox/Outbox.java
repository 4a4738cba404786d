package tms.outbox;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.sharing.OutboxSignal;
import tms.sharing.PresenceFile;
import tms.store.Store;
import tms.store.Transaction;
import tms.strings.BadInputException;

/** The texts that wait for their radios, as people look at them and take them back. */
public final class Outbox {
    /** How long a finished text is kept. */
    public static final Duration RETENTION = Duration.ofDays(30);

    private static final Duration POLL = Duration.ofMillis(10);

    /**
     * How long a cancel waits for the outcome of a try that is under way, so that it does not call a delivered text
     * cancelled.
     */
    private static final Duration OUTCOME_WAIT = Duration.ofSeconds(1);

    /** How long it waits for a deliverer that has a permit and has not used it. */
    private static final Duration PERMIT_WAIT = Duration.ofSeconds(8);

    private final Store store;

    public Outbox(Store store) {
        this.store = store;
    }

    /** What has become of the tries that were under way when texts were cancelled. */
    public enum InFlight {
        NONE,
        /** One has been transmitted, and has no outcome yet. */
        TRANSMITTED,
        /** A running deliverer has a permit, and may transmit at any moment. */
        PERMITTED
    }

    /** Hands over what waits, oldest first; or all, with what has been finished in the last 30 days. */
    public void list(boolean all, Consumer<QueuedText> sink) throws IOException {
        String condition = all
                ? "coalesce(finished_ms, expires_ms) > :now - " + RETENTION.toMillis()
                : "(+status = 'queued' OR +again_ms IS NOT NULL) AND +expires_ms > :now";
        store.list(
                (tx, afterId) -> QueuedText.where(
                        tx, condition + " AND id > ? ORDER BY id LIMIT " + Transaction.PAGE_ROWS, afterId),
                QueuedText::id,
                sink);
    }

    public @Nullable QueuedText find(long id) throws IOException {
        return store.read(Optional.<QueuedText>empty(), tx -> Optional.ofNullable(QueuedText.find(tx, id)))
                .orElse(null);
    }

    /** What waits. A talkgroup text counts once for each station that has yet to send it. */
    public List<Backlog> backlogs() throws IOException {
        String query = """
                SELECT scopes.*, answer_port, count(*) AS count
                FROM deliveries JOIN scopes ON scopes.id = scope_id JOIN texts ON texts.id = text_id
                WHERE expires_ms > :now GROUP BY scopes.link, scopes.cai, scopes.group_cai, scopes.stations, scopes.question_id <> 0,
                    answer_port""";
        Transaction.RowReader<Backlog> reader =
                row -> new Backlog(Scope.read(row), row.getInt("answer_port"), row.getLong("count"));
        return store.read(List.of(), tx -> tx.rows(query, reader));
    }

    /** Whether the network has any text without a recorded outcome, even one that has expired. */
    public boolean hasUnfinished() throws IOException {
        return store.read(
                false,
                tx -> tx.has(
                        "scopes WHERE question_id = 0 AND :network AND EXISTS (SELECT 1 FROM deliveries WHERE scope_id = scopes.id)"));
    }

    /** Whether one of the network's texts has lately ended badly, whoever delivered it. */
    public boolean hasFailedWithin(Duration period) throws IOException {
        String failed = "status NOT IN ('delivered', 'sent', 'cancelled', 'folded', 'held')";
        return store.read(
                false,
                tx -> tx.has(
                        "texts WHERE finished_ms >= :now - ? AND :network AND question_id = 0 AND " + failed, period));
    }

    public RadioTable.Silence silence() throws IOException {
        return store.read(RadioTable.Silence.NONE, tx -> new RadioTable(tx).silence(store.folder()));
    }

    /** The IDs of the texts that wait for some targets. */
    public List<Long> waitingFor(Set<Target> targets) throws IOException {
        List<Long> ids = new ArrayList<>();
        list(false, text -> {
            if (targets.contains(text.to())) {
                ids.add(text.id());
            }
        });
        return ids;
    }

    /**
     * Takes texts back, and returns each as it stands then: one that had gone already has its outcome. None of those
     * that it returns as cancelled will be transmitted.
     *
     */
    public List<QueuedText> cancel(List<Long> ids) throws IOException {
        findAll(ids); // so that one unknown ID cancels nothing
        if (ids.isEmpty()) {
            return List.of();
        }
        markCancelled(ids);
        OutboxSignal.send(store.folder());
        Duration waited = Duration.ZERO;
        for (InFlight state = inFlight(ids); state != InFlight.NONE; state = inFlight(ids)) {
            if (state == InFlight.TRANSMITTED && waited.compareTo(OUTCOME_WAIT) >= 0) {
                break;
            }
            if (waited.compareTo(PERMIT_WAIT) >= 0) {
                throw new IOException(
                        "a tms that does not answer was just about to transmit one of these texts, and still may.\n"
                                + "End or resume it, and cancel again to see how they stand.");
            }
            LockSupport.parkNanos(POLL.toNanos());
            waited = waited.plus(POLL);
        }
        return findAll(ids);
    }

    /**
     * The first step of {@link #cancel}: from now on, these texts get no permit, and no late refusal puts them back.
     */
    public void markCancelled(List<Long> ids) throws IOException {
        store.write(Store.Durability.POWER_CUT, tx -> {
            new TextTable(tx).cancelAll(ids);
            return true;
        });
    }

    /** The second step of {@link #cancel}, which is repeated until no permit is outstanding. */
    public InFlight inFlight(List<Long> ids) throws IOException {
        record Claim(long textId, long deliverer, boolean unsent) {}
        List<Claim> claims = store.read(
                new ArrayList<>(),
                tx -> tx.rows(
                        "SELECT text_id, deliverer, unsent FROM claims",
                        row -> new Claim(row.getLong(1), row.getLong(2), row.getBoolean(3))));
        Set<Long> wanted = new HashSet<>(ids);
        claims.removeIf(
                claim -> !wanted.contains(claim.textId) || !PresenceFile.isRunning(store.folder(), claim.deliverer));
        if (claims.stream().anyMatch(Claim::unsent)) {
            return InFlight.PERMITTED;
        }
        return claims.isEmpty() ? InFlight.NONE : InFlight.TRANSMITTED;
    }

    private List<QueuedText> findAll(List<Long> ids) throws IOException {
        List<QueuedText> texts = new ArrayList<>();
        for (long id : ids) {
            QueuedText text = find(id);
            if (text == null) {
                throw new BadInputException("the outbox has no text " + id + "; 'tms outbox' lists the IDs");
            }
            texts.add(text);
        }
        return texts;
    }
}
