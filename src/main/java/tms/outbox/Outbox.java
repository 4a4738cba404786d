package tms.outbox;

import java.io.Closeable;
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
import tms.link.LinkConfig;
import tms.protocol.Target;
import tms.sharing.OutboxSignal;
import tms.store.Database;
import tms.store.Sql;
import tms.strings.BadInputException;
import tms.system.MachineClock;
import tms.system.StateFolder;

/** The texts that wait for their radios, as people look at them and take them back. */
public final class Outbox implements Closeable {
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

    private final Database database;

    /** What has become of the tries that were under way when texts were cancelled. */
    public enum InFlight {
        NONE,
        /** One has been transmitted, and has no outcome yet. */
        TRANSMITTED,
        /** A running deliverer has a permit, and may transmit at any moment. */
        PERMITTED
    }

    public Outbox(StateFolder folder, MachineClock clock) {
        this(folder, clock, Database.LOCK_WAIT);
    }

    /** The wait is for another process's lock. */
    public Outbox(StateFolder folder, MachineClock clock, Duration lockWait) {
        database = new Database(folder, clock, lockWait);
    }

    /** Hands over what waits, oldest first; or all, with what has been finished in the last 30 days. */
    public void list(boolean all, Consumer<QueuedText> sink) throws IOException {
        if (!database.exists()) {
            return;
        }
        String condition = all ? "coalesce(finished_ms, expires_ms) > ?" : "+status = 'queued' AND +expires_ms > ?";
        String query = QueuedText.SELECT + "WHERE " + condition + " AND id > ? ORDER BY id LIMIT " + Sql.PAGE_ROWS;
        database.list(
                (sql, now, afterId) ->
                        sql.rows(query, row -> QueuedText.read(row, now), all ? now.minus(RETENTION) : now, afterId),
                QueuedText::id,
                sink);
    }

    public @Nullable QueuedText find(long id) throws IOException {
        if (!database.exists()) {
            return null;
        }
        return database.read((sql, now) -> Optional.ofNullable(QueuedText.find(sql, id, now)))
                .orElse(null);
    }

    /** What waits. A talkgroup text counts once for each station that has yet to send it. */
    public List<Backlog> backlogs() throws IOException {
        if (!database.exists()) {
            return List.of();
        }
        String query = """
                SELECT scopes.*, answer_port, count(*) AS count
                FROM deliveries JOIN scopes ON scopes.id = scope_id JOIN texts ON texts.id = text_id
                WHERE expires_ms > ?
                GROUP BY scopes.link, scopes.cai, scopes.group_cai, scopes.stations, scopes.question_id <> 0,
                    answer_port""";
        Sql.RowReader<Backlog> reader =
                row -> new Backlog(Scope.read(row), row.getInt("answer_port"), row.getLong("count"));
        return database.read((sql, now) -> sql.rows(query, reader, now));
    }

    /** Whether a network has any text without a recorded outcome, even one that has expired. */
    public boolean hasUnfinished(LinkConfig config) throws IOException {
        String query = """
                SELECT 1 FROM scopes WHERE question_id = 0 AND link = ? AND cai = ?
                AND EXISTS (SELECT 1 FROM deliveries WHERE scope_id = scopes.id)""";
        return database.exists()
                && database.read((sql, now) -> sql.number(
                                query, config.kind(), config.network().cai()))
                        != 0;
    }

    /** Whether one of a network's texts has lately ended badly, whoever delivered it. */
    public boolean hasFailedWithin(LinkConfig config, Duration period) throws IOException {
        String query = """
                SELECT 1 FROM texts WHERE finished_ms >= ? AND link = ? AND cai = ? AND question_id = 0
                AND status NOT IN ('delivered', 'sent', 'cancelled', 'folded') LIMIT 1""";
        return database.read((sql, now) -> sql.number(
                        query,
                        now.minus(period),
                        config.kind(),
                        config.network().cai()))
                != 0;
    }

    /** The texts that wait for a network. The oldest's age is zero if there are none. */
    public record Waiting(long count, Duration oldest) {}

    public Waiting waiting(LinkConfig config) throws IOException {
        if (!database.exists()) {
            return new Waiting(0, Duration.ZERO);
        }
        String query = "SELECT count(*), ?1 - min(queued_ms) FROM texts"
                + " WHERE status = 'queued' AND expires_ms > ?1 AND link = ?2 AND cai = ?3";
        Sql.RowReader<Waiting> reader = row -> new Waiting(row.getLong(1), Duration.ofMillis(row.getLong(2)));
        return database.read((sql, now) -> sql.rows(
                        query, reader, now, config.kind(), config.network().cai())
                .get(0));
    }

    public RadioTable.Silence silence(LinkConfig config) throws IOException {
        if (!database.exists()) {
            return RadioTable.Silence.NONE;
        }
        return database.read((sql, now) -> new RadioTable(
                        sql, config.kind(), config.network().cai())
                .silence(database.folder(), config.network()));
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
        OutboxSignal.send(database.folder());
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
        database.write(Database.Durability.POWER_CUT, (sql, now) -> {
            new TextTable(sql, now).cancelAll(ids);
            return true;
        });
    }

    /** The second step of {@link #cancel}, which is repeated until no permit is outstanding. */
    public InFlight inFlight(List<Long> ids) throws IOException {
        record Claim(long textId, long deliverer, boolean unsent) {}
        List<Claim> claims = database.read((sql, now) -> sql.rows(
                "SELECT text_id, deliverer, unsent FROM claims",
                row -> new Claim(row.getLong(1), row.getLong(2), row.getBoolean(3))));
        Set<Long> wanted = new HashSet<>(ids);
        Set<Long> running = new HashSet<>();
        for (Deliverer deliverer : Deliverer.running(database.folder())) {
            running.add(deliverer.id());
        }
        claims.removeIf(claim -> !wanted.contains(claim.textId) || !running.contains(claim.deliverer));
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

    @Override
    public void close() throws IOException {
        database.close();
    }
}
