package tms.dispatch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tms.alarm.QuestionStep;
import tms.outbox.Deliverer;
import tms.outbox.DelivererLock;
import tms.outbox.QueuedText;
import tms.outbox.RadioTable;
import tms.outbox.Scope;
import tms.protocol.Target;
import tms.station.Precedence;
import tms.store.Database;
import tms.store.Sql;
import tms.system.MachineClock;
import tms.system.StateFolder;

/** Finds what a deliverer is to do next. It runs on the dispatcher's worker, and may wait for the database. */
final class DeliveryScanner {
    /**
     * How many texts of each rank wait in the scheduler, so that the memory does not grow with the outbox.
     */
    private static final int CANDIDATES = 16;

    /** A condition that leaves out the texts whose acknowledgement would not be heard. Its value is the first. */
    private static final String ANSWERABLE = "(?1 = 0 OR answer_port IN (0, ?1))";

    /**
     * What the dispatcher knows.
     *
     * @param anyLink whether one station's call reaches a whole talkgroup
     * @param offered the deliveries that the scheduler has, each with whether it has been transmitted
     * @param heard the radios that have been heard since the last scan, and when
     * @param checkOffered whether another process may have changed the offered deliveries
     */
    record Query(
            Deliverer deliverer,
            boolean anyLink,
            Map<Long, Boolean> offered,
            Map<Target, Instant> heard,
            boolean checkOffered) {
        /** The scopes that have deliveries for this deliverer, by their IDs. */
        Map<Long, Scope> scopes(Sql sql) throws SQLException {
            Map<Long, Scope> scopes = new TreeMap<>();
            sql.scan("SELECT * FROM scopes WHERE EXISTS (SELECT 1 FROM deliveries WHERE scope_id = scopes.id)", row -> {
                Scope scope = Scope.read(row);
                if (deliverer.reasonToLeave(scope, 0) == null) {
                    scopes.put(row.getLong("id"), scope);
                }
                return true;
            });
            return scopes;
        }

        /** With more than one, the scope's deliveries are to be split into a part for each. */
        List<Integer> stationsOf(Scope scope) {
            if (!scope.isForTalkgroups() || anyLink) {
                return List.of();
            }
            return scope.stations().isEmpty() ? deliverer.stations() : scope.stations();
        }
    }

    /** What the dispatcher is to do. */
    static final class Result {
        final List<Delivery> due = new ArrayList<>();

        /** Offered deliveries whose text has been cancelled, or finished elsewhere. */
        final List<Long> gone = new ArrayList<>();

        final List<Long> dueEarly = new ArrayList<>();
        final List<Long> expiredTexts = new ArrayList<>();

        /** The time until the next text is due or expires, if that is known. */
        @Nullable
        Duration nextChange;

        /** Whether nothing waits that this deliverer could deliver. */
        boolean idle = true;

        /** The ID of the latest {@link QuestionStep}, which shows whether any question has changed. */
        long lastStep;

        void changesAt(Instant time, Instant now) {
            Duration delay = Duration.between(now, time);
            if (nextChange == null || delay.compareTo(nextChange) < 0) {
                nextChange = delay;
            }
        }
    }

    private final Database database;
    private final DelivererLock lock;
    private final Upkeep upkeep;

    DeliveryScanner(Database database, DelivererLock lock, MachineClock clock) {
        upkeep = new Upkeep(database, clock);
        this.database = database;
        this.lock = lock;
    }

    Result scan(Query query) throws IOException {
        var result = new Result();
        boolean exists = database.exists();
        holdLock(query.deliverer, exists);
        if (!exists) {
            result.gone.addAll(query.offered.keySet());
            return result;
        }
        boolean changed = upkeep.run(query, result);
        return database.read((sql, now) -> collect(sql, query, query.checkOffered || changed, result, now));
    }

    /** A folder that cannot hold the lock is no fault while it holds no outbox either. */
    private void holdLock(Deliverer deliverer, boolean needed) throws IOException {
        try {
            lock.hold(deliverer);
        } catch (IOException e) {
            if (needed) {
                throw new IOException(
                        "cannot lock the outbox in " + database.folder() + ": " + StateFolder.cause(e), e);
            }
        }
    }

    private Result collect(Sql sql, Query query, boolean checkOffered, Result result, Instant now) throws SQLException {
        Map<Long, Scope> scopes = query.scopes(sql);
        String anyWaiting = "SELECT 1 FROM deliveries WHERE " + ANSWERABLE + " AND scope_id = ?2 AND is_first LIMIT 1";
        for (long scopeId : scopes.keySet()) {
            result.idle = result.idle && sql.number(anyWaiting, query.deliverer.onlyAnswerPort(), scopeId) == 0;
        }
        Map<List<Integer>, List<Long>> scopesByStations = new LinkedHashMap<>();
        scopes.forEach((id, scope) -> {
            if (query.stationsOf(scope).size() <= 1) {
                scopesByStations
                        .computeIfAbsent(scope.stations(), stations -> new ArrayList<>())
                        .add(id);
            }
        });
        for (int rank = Precedence.HIGHEST; rank >= Precedence.YIELDING && !scopes.isEmpty(); rank--) {
            if (!hasRank(sql, rank)) {
                continue;
            }
            for (List<Long> scopeIds : scopesByStations.values()) {
                for (long id : candidates(sql, query, scopeIds, rank, now)) {
                    load(sql, id, scopes, result, now);
                }
            }
            noteNextDue(sql, rank, result, now);
        }
        if (checkOffered && !query.offered.isEmpty()) {
            String missing =
                    "SELECT value FROM json_each(?) WHERE NOT EXISTS (SELECT 1 FROM deliveries WHERE deliveries.id = value)";
            result.gone.addAll(sql.numbers(missing, query.offered.keySet().toString()));
        }
        upkeep.noteNextChange(sql, query, result, now);
        result.lastStep = sql.number("SELECT max(id) FROM steps");
        return result;
    }

    /** Most ranks are empty, and this is quicker than the search for candidates. */
    private static boolean hasRank(Sql sql, int rank) throws SQLException {
        return sql.number("SELECT 1 FROM deliveries INDEXED BY due WHERE is_first AND rank = ? LIMIT 1", rank) != 0;
    }

    /**
     * Enough new deliveries to make up the candidates of one rank, in the order of {@link Precedence}. A radio counts once, so
     * that the many questions which wait for one take no place from the others.
     *
     * @param scopeIds the scopes of one set of stations, so that no channel waits for another
     */
    private static List<Long> candidates(Sql sql, Query query, List<Long> scopeIds, int rank, Instant now)
            throws SQLException {
        List<Long> ids = new ArrayList<>();
        Set<String> targets = new HashSet<>();
        Sql.RowVisitor visitor = row -> {
            long id = row.getLong(1);
            boolean transmitted = query.offered.getOrDefault(id, false);
            if (!transmitted && targets.add(row.getString(2)) && !query.offered.containsKey(id)) {
                ids.add(id);
            }
            return targets.size() < CANDIDATES;
        };
        String ready = ANSWERABLE
                + " AND is_first AND rank = ?2 AND due_ms <= ?3 AND scope_id IN (SELECT value FROM json_each(?4))";
        String rest = rank == Precedence.YIELDING
                ? "due WHERE " + ready + " ORDER BY due_ms, id"
                : "turns WHERE rank >= 0 AND " + ready + " ORDER BY turn, id";
        sql.scan(
                "SELECT id, target FROM deliveries INDEXED BY " + rest,
                visitor,
                query.deliverer.onlyAnswerPort(),
                rank,
                now,
                scopeIds.toString());
        return ids;
    }

    private static void noteNextDue(Sql sql, int rank, Result result, Instant now) throws SQLException {
        long due = sql.number(
                "SELECT min(due_ms) FROM deliveries INDEXED BY due WHERE is_first AND rank = ? AND due_ms > ?",
                rank,
                now);
        if (due != 0) {
            result.changesAt(Instant.ofEpochMilli(due), now);
        }
    }

    /** Another process may have cancelled it a moment ago, or it may have expired. */
    private static void load(Sql sql, long id, Map<Long, Scope> scopes, Result result, Instant now)
            throws SQLException {
        String query = """
        SELECT deliveries.*, texts.retries - silences AS retries_left, timeout_ms
        FROM deliveries JOIN texts ON texts.id = text_id LEFT JOIN questions ON questions.id = question_id
        WHERE deliveries.id = ?""";
        Sql.RowVisitor visitor = row -> {
            QueuedText text = QueuedText.find(sql, row.getLong("text_id"), now);
            if (text != null && text.waits()) {
                result.due.add(read(sql, row, text, requireNonNull(scopes.get(row.getLong("scope_id")))));
            }
            return false;
        };
        sql.scan(query, visitor, id);
    }

    private static Delivery read(Sql sql, ResultSet row, QueuedText text, Scope scope) throws SQLException {
        long id = row.getLong("id");
        long timeoutMillis = row.getLong("timeout_ms");
        boolean radioIsThere = row.getInt("present_tries") > 0
                || new RadioTable(sql, scope.link(), scope.cai())
                        .find(text.to())
                        .isSilent();
        return new Delivery(
                id,
                text,
                scope,
                row.getBoolean("is_part"),
                row.getLong("number_key"),
                new Precedence(row.getInt("rank"), row.getLong("turn"), id),
                row.getBoolean("in_list"),
                timeoutMillis == 0 ? null : Duration.ofMillis(timeoutMillis),
                new Delivery.Silences(radioIsThere, row.getInt("retries_left")));
    }
}
