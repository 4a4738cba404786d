package tms.feature.dispatch;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tms.feature.outbox.Deliverer;
import tms.feature.outbox.DelivererLock;
import tms.feature.outbox.DeliveryLines;
import tms.feature.outbox.QueuedText;
import tms.feature.outbox.Scope;
import tms.feature.outbox.TextTable;
import tms.feature.question.Escalation;
import tms.feature.question.QuestionStep;
import tms.feature.store.Database;
import tms.feature.store.Sql;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.sharing.DeliverySettings;
import tms.station.StoredText;
import tms.station.cache.LastHeardStore;
import tms.system.Log;
import tms.system.StateFolder;

/** Finds what a deliverer is to do next. It runs on the dispatcher's worker, and may wait for the database. */
final class DeliveryScanner {
    /**
     * How many texts of each scope and rank wait in the scheduler, so that the memory does not grow with the outbox.
     */
    private static final int CANDIDATES = 16;

    private static final Log LOG = Log.of(DeliveryScanner.class);

    private static final int EXPIRED_AT_ONCE = 1000;
    private static final Duration TIDY_INTERVAL = Duration.ofHours(1);
    private static final Duration HASTEN_INTERVAL = Duration.ofMinutes(1);

    /** At its start, a deliverer hastens the texts of radios that other commands have heard within this time. */
    private static final Duration HEARD_LATELY = Duration.ofMinutes(30);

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
            boolean checkOffered) {}

    /** What the dispatcher is to do. */
    static final class Result {
        final List<Delivery> due = new ArrayList<>();

        /** Offered deliveries whose text has been cancelled, or finished elsewhere. */
        final List<Long> gone = new ArrayList<>();

        final List<Long> hastened = new ArrayList<>();
        final List<Long> expiredTexts = new ArrayList<>();

        /** The time until the next text is due or expires, if that is known. */
        @Nullable
        Duration nextChange;

        /** Whether nothing waits that this deliverer could deliver. */
        boolean idle = true;

        /** The ID of the latest {@link QuestionStep}, which shows whether any question has changed. */
        long lastStep;

        /** Whether the scan itself may have ended texts that are offered. */
        private boolean upkeepDone;

        void changesAt(Instant time, Instant now) {
            Duration delay = Duration.between(now, time);
            if (nextChange == null || delay.compareTo(nextChange) < 0) {
                nextChange = delay;
            }
        }
    }

    private final Database database;
    private final DelivererLock lock;
    private @Nullable Instant tidied;

    DeliveryScanner(Database database, DelivererLock lock) {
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
        Map<Target, Instant> heard = new HashMap<>(query.heard);
        if (tidied == null) {
            addHeardLately(query.deliverer.network(), heard);
        }
        if (database.read((sql, now) -> needsUpkeep(sql, query, heard, now))) {
            tidied = database.write(Database.Durability.KILL, (sql, now) -> upkeep(sql, query, heard, result, now));
            result.upkeepDone = true;
        }
        return database.read((sql, now) -> collect(sql, query, result, now));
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

    private void addHeardLately(Network network, Map<Target, Instant> heard) throws IOException {
        Instant oldest = database.read((sql, now) -> now.minus(HEARD_LATELY));
        for (LastHeardStore.LastHeard radio : LastHeardStore.list(database.folder(), network, LOG::debug)) {
            if (radio.time().isAfter(oldest) && !Boolean.FALSE.equals(radio.registered())) {
                heard.putIfAbsent(radio.radio(), radio.time());
            }
        }
    }

    /** Most scans change nothing, and so need not wait for the write lock. */
    private boolean needsUpkeep(Sql sql, Query query, Map<Target, Instant> heard, Instant now) throws SQLException {
        if (isTidyDue(now) || !expired(sql, query.deliverer, now).isEmpty()) {
            return true;
        }
        Instant questionDue = nextQuestionChange(sql, query.deliverer, now);
        if (questionDue != null && !questionDue.isAfter(now)) {
            return true;
        }
        for (Map.Entry<Long, Scope> scope : scopes(sql, query.deliverer).entrySet()) {
            if (stationsToSplitBy(scope.getValue(), query).size() > 1
                    || !toHasten(sql, scope.getKey(), heard, now).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private static @Nullable Instant nextQuestionChange(Sql sql, Deliverer deliverer, Instant now) throws SQLException {
        if (deliverer.work() == DeliverySettings.Work.TEXTS) {
            return null;
        }
        return new Escalation(sql, now).nextChange(deliverer);
    }

    private boolean isTidyDue(Instant now) {
        return tidied == null || Duration.between(tidied, now).abs().compareTo(TIDY_INTERVAL) >= 0;
    }

    /** Returns when the outbox was last tidied. */
    private Instant upkeep(Sql sql, Query query, Map<Target, Instant> heard, Result result, Instant now)
            throws SQLException {
        if (query.deliverer.work() != DeliverySettings.Work.TEXTS) {
            new Escalation(sql, now).advance(query.deliverer);
        }
        for (long id : expired(sql, query.deliverer, now)) {
            LOG.debug("text ", id, " has expired");
            new TextTable(sql, now).expire(id);
            result.expiredTexts.add(id);
        }
        for (Map.Entry<Long, Scope> scope : scopes(sql, query.deliverer).entrySet()) {
            List<Integer> stations = stationsToSplitBy(scope.getValue(), query);
            if (stations.size() > 1) {
                DeliveryLines.splitByStation(sql, scope.getKey(), scope.getValue(), stations, now);
            }
            for (long id : toHasten(sql, scope.getKey(), heard, now)) {
                sql.update("UPDATE deliveries SET woken_ms = ?1, rank = urgency, due_ms = 0 WHERE id = ?2", now, id);
                result.hastened.add(id);
            }
        }
        if (tidied != null && !isTidyDue(now)) {
            return tidied;
        }
        Housekeeping.run(sql, now);
        return now;
    }

    /** The answer to a text that went out in time is still worth having, so one that is being tried expires later. */
    private static List<Long> expired(Sql sql, Deliverer deliverer, Instant now) throws SQLException {
        String query = """
                SELECT id FROM texts INDEXED BY expiring
                WHERE status = 'queued' AND expires_ms <= ?1 AND link = ?2 AND cai = ?3
                    AND NOT EXISTS (SELECT 1 FROM claims WHERE text_id = texts.id AND until_ms > ?1)
                LIMIT ?4""";
        return sql.numbers(query, now, deliverer.link(), deliverer.network().cai(), EXPIRED_AT_ONCE);
    }

    /** The scopes that have deliveries for this deliverer, by their IDs. */
    private static Map<Long, Scope> scopes(Sql sql, Deliverer deliverer) throws SQLException {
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

    private static List<Integer> stationsToSplitBy(Scope scope, Query query) {
        if (!scope.isForTalkgroups() || query.anyLink) {
            return List.of();
        }
        if (scope.stations().isEmpty()) {
            return query.deliverer.stations();
        }
        return scope.stations();
    }

    /** The first deliveries to these radios and their devices, if they were tried before the radio was heard. */
    private static List<Long> toHasten(Sql sql, long scopeId, Map<Target, Instant> heard, Instant now)
            throws SQLException {
        String query = """
                SELECT id FROM (
                    SELECT * FROM deliveries WHERE scope_id = ?1 AND target = ?2 ORDER BY urgency DESC, text_id LIMIT 1
                ) AS first
                WHERE tried_ms <= ?3
                    AND (woken_ms IS NULL OR woken_ms <= ?4)
                    AND (due_ms > ?5 OR rank < urgency)
                    AND (answer_port <> 0 OR NOT EXISTS (SELECT 1 FROM claims WHERE delivery_id = first.id))""";
        Instant hastenedBefore = now.minus(HASTEN_INTERVAL);
        List<Long> ids = new ArrayList<>();
        for (Map.Entry<Target, Instant> radio : heard.entrySet()) {
            for (String prefix : List.of("", "pc:", "bt:")) {
                ids.addAll(sql.numbers(query, scopeId, prefix + radio.getKey(), radio.getValue(), hastenedBefore, now));
            }
        }
        return ids;
    }

    private static Result collect(Sql sql, Query query, Result result, Instant now) throws SQLException {
        for (Map.Entry<Long, Scope> scope : scopes(sql, query.deliverer).entrySet()) {
            String anyWaiting =
                    "SELECT 1 FROM deliveries WHERE " + ANSWERABLE + " AND scope_id = ?2 AND is_first LIMIT 1";
            if (sql.number(anyWaiting, query.deliverer.onlyAnswerPort(), scope.getKey()) != 0) {
                result.idle = false;
            }
            if (stationsToSplitBy(scope.getValue(), query).size() <= 1) {
                for (int rank = StoredText.QUESTION; rank >= StoredText.YIELDING; rank--) {
                    for (long id : dueIds(sql, query, new Rank(scope.getKey(), rank), result, now)) {
                        load(sql, id, scope.getValue(), result, now);
                    }
                }
            }
        }
        if (query.checkOffered || result.upkeepDone) {
            for (long id : query.offered.keySet()) {
                if (sql.number("SELECT 1 FROM deliveries WHERE id = ?", id) == 0) {
                    result.gone.add(id);
                }
            }
        }
        long nextExpiry =
                sql.number("SELECT min(expires_ms) FROM texts WHERE status = 'queued' AND expires_ms > ?", now);
        if (nextExpiry != 0) {
            result.changesAt(Instant.ofEpochMilli(nextExpiry), now);
        }
        if (result.expiredTexts.size() == EXPIRED_AT_ONCE) {
            result.changesAt(now, now);
        }
        Instant questionDue = nextQuestionChange(sql, query.deliverer, now);
        if (questionDue != null) {
            result.changesAt(questionDue, now);
        }
        result.lastStep = sql.number("SELECT max(id) FROM steps");
        return result;
    }

    private record Rank(long scopeId, int rank) {}

    /** Enough new deliveries to make up the candidates of one rank. It notes when the next one is due. */
    private static List<Long> dueIds(Sql sql, Query query, Rank rank, Result result, Instant now) throws SQLException {
        List<Long> candidates = new ArrayList<>();
        Sql.RowVisitor visitor = row -> {
            long id = row.getLong(1);
            Instant due = Instant.ofEpochMilli(row.getLong(2));
            if (due.isAfter(now)) {
                result.changesAt(due, now);
                return false;
            }
            boolean transmitted = query.offered.getOrDefault(id, false);
            if (!transmitted) {
                candidates.add(id);
            }
            return candidates.size() < CANDIDATES;
        };
        sql.scan(
                "SELECT id, due_ms FROM deliveries INDEXED BY due WHERE " + ANSWERABLE
                        + " AND is_first AND scope_id = ?2 AND rank = ?3 ORDER BY due_ms, id",
                visitor,
                query.deliverer.onlyAnswerPort(),
                rank.scopeId,
                rank.rank);
        candidates.removeIf(query.offered::containsKey);
        return candidates;
    }

    /** Another process may have cancelled it a moment ago, or it may have expired. */
    private static void load(Sql sql, long id, Scope scope, Result result, Instant now) throws SQLException {
        long timeoutMillis = sql.number("SELECT timeout_ms FROM questions WHERE id = ?", scope.questionId());
        Duration timeout = timeoutMillis == 0 ? null : Duration.ofMillis(timeoutMillis);
        Sql.RowVisitor visitor = row -> {
            QueuedText text = QueuedText.find(sql, row.getLong(1), now);
            if (text != null && text.waits()) {
                result.due.add(
                        new Delivery(id, text, scope, row.getBoolean(2), row.getLong(3), row.getInt(4), timeout));
            }
            return false;
        };
        sql.scan("SELECT text_id, is_part, number_key, rank FROM deliveries WHERE id = ?", visitor, id);
    }
}
