package tms.dispatch;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.alarm.Escalation;
import tms.alarm.Housekeeping;
import tms.outbox.Deliverer;
import tms.outbox.DeliveryLines;
import tms.outbox.Scope;
import tms.outbox.TextTable;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.sharing.DeliverySettings;
import tms.station.cache.LastHeardStore;
import tms.store.Database;
import tms.store.Sql;
import tms.system.Log;
import tms.system.MachineClock;
import tms.system.SteadyClock;

/** What a scan changes before it looks for texts: waits that are over, expiries, and tries that are due sooner after all. */
final class Upkeep {
    private static final Log LOG = Log.of(Upkeep.class);

    private static final int EXPIRED_AT_ONCE = 1000;

    private static final Duration TIDY_INTERVAL = Duration.ofHours(1);

    private static final Duration EARLY_RETRY_INTERVAL = Duration.ofMinutes(1);

    /** At its start, a deliverer at once retries the texts of radios that other commands have heard within this time. */
    private static final Duration HEARD_LATELY = Duration.ofMinutes(30);

    /** A try that this many ends of tms in a row have cut short keeps its pause, so that a crash loop floods no channel. */
    private static final int MAX_INTERRUPTIONS = 3;

    /** The time that a listener gets to store an answer which has just been heard, or which has waited for the lock too. */
    private static final Duration ANSWER_GRACE = Duration.ofMillis(300);

    private static final Duration SLOW_LOCK = Duration.ofMillis(100);

    /** Steady traffic must not keep a question from moving on. */
    private static final int MAX_GRACES = 10;

    private final Database database;
    private final MachineClock clock;
    private @Nullable Instant tidied;
    private MachineClock.@Nullable Reading graceBegan;
    private int graces;

    Upkeep(Database database, MachineClock clock) {
        this.database = database;
        this.clock = clock;
    }

    /** Returns whether it has changed anything. Most scans do not, and so need not wait for the write lock. */
    boolean run(DeliveryScanner.Query query, DeliveryScanner.Result result) throws IOException {
        Map<Target, Instant> heard = new HashMap<>(query.heard());
        if (!heard.isEmpty()) {
            beginGrace();
        }
        if (tidied == null) {
            addHeardLately(query.deliverer().network(), heard);
        }
        if (!database.read((sql, now) -> isNeeded(sql, query, heard, now))) {
            return false;
        }
        MachineClock.Reading asked = clock.read();
        tidied = database.write(Database.Durability.KILL, (sql, now) -> {
            if (clock.read().since(asked).compareTo(SLOW_LOCK) > 0) {
                beginGrace();
            }
            return change(sql, query, heard, result, now);
        });
        return true;
    }

    private void beginGrace() {
        if (graces < MAX_GRACES) {
            graceBegan = clock.read();
        }
    }

    private Duration graceLeft() {
        if (graceBegan == null) {
            return Duration.ZERO;
        }
        Duration passed = clock.read().since(graceBegan);
        return passed.isNegative() || passed.compareTo(ANSWER_GRACE) > 0 ? Duration.ZERO : ANSWER_GRACE.minus(passed);
    }

    private void addHeardLately(Network network, Map<Target, Instant> heard) throws IOException {
        Instant oldest = database.read((sql, now) -> now.minus(HEARD_LATELY));
        for (LastHeardStore.LastHeard radio : LastHeardStore.list(database.folder(), network, LOG::debug)) {
            if (radio.time().isAfter(oldest) && !Boolean.FALSE.equals(radio.registered())) {
                heard.putIfAbsent(radio.radio(), radio.time());
            }
        }
    }

    private boolean isNeeded(Sql sql, DeliveryScanner.Query query, Map<Target, Instant> heard, Instant now)
            throws SQLException {
        if (isTidyDue(sql, now)
                || !expired(sql, query.deliverer(), now).isEmpty()
                || !endedDeliverers(sql, query.deliverer()).isEmpty()) {
            return true;
        }
        if (isQuestionDue(sql, query.deliverer(), now)) {
            graces++;
            return true;
        }
        for (Map.Entry<Long, Scope> scope : query.scopes(sql).entrySet()) {
            if (query.stationsOf(scope.getValue()).size() > 1
                    || !toRetryEarly(sql, scope.getKey(), heard, now).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private static boolean isQuestionDue(Sql sql, Deliverer deliverer, Instant now) throws SQLException {
        Instant due = nextQuestionChange(sql, deliverer, now);
        return due != null && !due.isAfter(now);
    }

    private static @Nullable Instant nextQuestionChange(Sql sql, Deliverer deliverer, Instant now) throws SQLException {
        if (deliverer.work() == DeliverySettings.Work.TEXTS) {
            return null;
        }
        return new Escalation(sql, now).nextChange(deliverer);
    }

    private boolean isTidyDue(Sql sql, Instant now) throws SQLException {
        return tidied == null
                || Duration.between(tidied, now).abs().compareTo(TIDY_INTERVAL) >= 0
                || Housekeeping.hasWordsToErase(sql, now);
    }

    /** Returns when the outbox was last tidied. */
    private Instant change(
            Sql sql,
            DeliveryScanner.Query query,
            Map<Target, Instant> heard,
            DeliveryScanner.Result result,
            Instant now)
            throws SQLException {
        Deliverer deliverer = query.deliverer();
        for (long ended : endedDeliverers(sql, deliverer)) {
            releaseClaims(sql, ended, now);
        }
        if (deliverer.work() != DeliverySettings.Work.TEXTS && graceLeft().isZero()) {
            new Escalation(sql, now).advance(deliverer);
            graces = 0;
        }
        for (long id : expired(sql, deliverer, now)) {
            LOG.debug("text ", id, " has expired");
            new TextTable(sql, now).expire(id);
            result.expiredTexts.add(id);
        }
        for (Map.Entry<Long, Scope> scope : query.scopes(sql).entrySet()) {
            List<Integer> stations = query.stationsOf(scope.getValue());
            if (stations.size() > 1) {
                DeliveryLines.splitByStation(sql, scope.getKey(), scope.getValue(), stations, now);
            }
            for (long id : toRetryEarly(sql, scope.getKey(), heard, now)) {
                sql.update("UPDATE deliveries SET woken_ms = ? WHERE id = ?", now, id);
                DeliveryLines.retryNow(sql, now, id);
                result.dueEarly.add(id);
            }
        }
        if (tidied != null && !isTidyDue(sql, now)) {
            return tidied;
        }
        Housekeeping.run(sql, now);
        return now;
    }

    /** Those that were stopped or killed in the middle of a try. */
    private List<Long> endedDeliverers(Sql sql, Deliverer own) throws SQLException {
        List<Long> others = sql.numbers("SELECT DISTINCT deliverer FROM claims WHERE deliverer <> ?", own.id());
        if (!others.isEmpty()) {
            Deliverer.running(database.folder()).forEach(running -> others.remove((Long) running.id()));
        }
        return others;
    }

    private static void releaseClaims(Sql sql, long deliverer, Instant now) throws SQLException {
        for (long id : sql.numbers("DELETE FROM claims WHERE deliverer = ? RETURNING delivery_id", deliverer)) {
            if (sql.number(
                            "UPDATE deliveries SET interruptions = interruptions + 1 WHERE id = ? RETURNING interruptions",
                            id)
                    <= MAX_INTERRUPTIONS) {
                DeliveryLines.retryNow(sql, now, id);
            }
        }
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

    /** The first deliveries to these radios and their devices, if they were tried before the radio was heard. */
    private static List<Long> toRetryEarly(Sql sql, long scopeId, Map<Target, Instant> heard, Instant now)
            throws SQLException {
        String query = """
                SELECT id FROM (
                    SELECT * FROM deliveries WHERE scope_id = ?1 AND target = ?2 ORDER BY urgency DESC, text_id LIMIT 1
                ) AS first
                WHERE tried_ms <= ?3
                    AND (woken_ms IS NULL OR woken_ms <= ?4)
                    AND (due_ms > ?5 OR rank < urgency)
                    AND (answer_port <> 0 OR NOT EXISTS (SELECT 1 FROM claims WHERE delivery_id = first.id))""";
        Instant lastEarlyRetryBefore = now.minus(EARLY_RETRY_INTERVAL);
        List<Long> ids = new ArrayList<>();
        for (Map.Entry<Target, Instant> radio : heard.entrySet()) {
            for (String prefix : List.of("", "pc:", "bt:")) {
                ids.addAll(sql.numbers(
                        query, scopeId, prefix + radio.getKey(), radio.getValue(), lastEarlyRetryBefore, now));
            }
        }
        return ids;
    }

    /** Says when there will be more to do. */
    void noteNextChange(Sql sql, DeliveryScanner.Query query, DeliveryScanner.Result result, Instant now)
            throws SQLException {
        long nextExpiry =
                sql.number("SELECT min(expires_ms) FROM texts WHERE status = 'queued' AND expires_ms > ?", now);
        if (nextExpiry != 0) {
            result.changesAt(Instant.ofEpochMilli(nextExpiry), now);
        }
        if (result.expiredTexts.size() == EXPIRED_AT_ONCE) {
            result.changesAt(now, now);
        }
        Instant questionDue = nextQuestionChange(sql, query.deliverer(), now);
        if (questionDue != null) {
            result.changesAt(SteadyClock.later(questionDue, now.plus(graceLeft())), now);
        }
    }
}
