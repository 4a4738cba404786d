package tms.outbox;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.sharing.PresenceFile;
import tms.station.cache.LastHeardStore;
import tms.store.Store;
import tms.store.Transaction;
import tms.system.Log;
import tms.system.MachineClock;
import tms.system.SteadyClock;

/** What a scan changes before it looks for texts: waits that are over, expiries, and tries that are due sooner after all. */
final class Upkeep {
    private static final Log LOG = Log.of(Upkeep.class);

    private static final int EXPIRED_AT_ONCE = 1000;

    private static final Duration TIDY_INTERVAL = Duration.ofHours(1);

    private static final Duration EARLY_RETRY_INTERVAL = Duration.ofMinutes(1);

    /** At its start, a dispatcher at once retries the texts of radios that other commands have heard within this time. */
    private static final Duration HEARD_LATELY = Duration.ofMinutes(30);

    /** A try that this many ends of tms in a row have cut short keeps its pause, so that a crash loop floods no channel. */
    private static final int MAX_INTERRUPTIONS = 3;

    /** The time that a listener gets to store an answer which has just been heard, or which has waited for the lock too. */
    private static final Duration ANSWER_GRACE = Duration.ofMillis(300);

    private static final Duration SLOW_LOCK = Duration.ofMillis(100);

    /** Steady traffic must not keep a question from moving on. */
    private static final int MAX_GRACES = 10;

    private final Store store;
    private final MachineClock clock;
    private @Nullable Instant tidied;
    private MachineClock.@Nullable Reading graceBegan;
    private int graces;

    private final Function<Transaction, Followup> followups;

    Upkeep(Store store, MachineClock clock, Function<Transaction, Followup> followups) {
        this.followups = followups;
        this.store = store;
        this.clock = clock;
    }

    /** Returns whether it has changed anything. Most scans do not, and so need not wait for the write lock. */
    boolean run(DueScanner.Query query, DueScanner.Result result) throws IOException {
        Map<Target, Instant> heard = new HashMap<>(query.heard());
        if (!heard.isEmpty()) {
            beginGrace();
        }
        if (tidied == null) {
            addHeardLately(heard);
        }
        if (!store.read(false, tx -> isNeeded(tx, query, heard))) {
            return false;
        }
        MachineClock.Reading asked = clock.read();
        tidied = store.write(Store.Durability.KILL, tx -> {
            if (clock.read().since(asked).compareTo(SLOW_LOCK) > 0) {
                beginGrace();
            }
            return change(tx, query, heard, result);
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

    private void addHeardLately(Map<Target, Instant> heard) throws IOException {
        Instant oldest = clock.read().calendar().minus(HEARD_LATELY);
        for (LastHeardStore.LastHeard radio :
                LastHeardStore.list(store.folder(), store.config().network(), LOG::debug)) {
            if (radio.time().isAfter(oldest) && !Boolean.FALSE.equals(radio.registered())) {
                heard.putIfAbsent(radio.radio(), radio.time());
            }
        }
    }

    private boolean isNeeded(Transaction tx, DueScanner.Query query, Map<Target, Instant> heard) throws SQLException {
        if (isTidyDue(tx)
                || !expired(tx).isEmpty()
                || !endedSponsors(tx, query).isEmpty()
                || !UnprovenTexts.due(tx, heard).isEmpty()) {
            return true;
        }
        Instant questionDue = nextQuestionChange(tx, query);
        if (questionDue != null && !questionDue.isAfter(tx.now())) {
            graces++;
            return true;
        }
        for (DueScanner.Courier courier : query.couriers()) {
            for (Map.Entry<Long, Scope> scope : courier.scopes(tx).entrySet()) {
                if (courier.stationsOf(scope.getValue()).size() > 1
                        || !toRetryEarly(tx, scope.getKey(), heard).isEmpty()) {
                    return true;
                }
            }
        }
        return false;
    }

    private @Nullable Instant nextQuestionChange(Transaction tx, DueScanner.Query query) throws SQLException {
        return followups.apply(tx).nextChange(query.asksQuestions());
    }

    private boolean isTidyDue(Transaction tx) throws SQLException {
        return tidied == null
                || Duration.between(tidied, tx.now()).abs().compareTo(TIDY_INTERVAL) >= 0
                || Housekeeping.hasWordsToErase(tx, followups.apply(tx));
    }

    /** Returns when the outbox was last tidied. */
    private Instant change(Transaction tx, DueScanner.Query query, Map<Target, Instant> heard, DueScanner.Result result)
            throws SQLException {

        for (long ended : endedSponsors(tx, query)) {
            releaseClaims(tx, ended);
        }
        if (graceLeft().isZero()) {
            followups.apply(tx).advance(query.asksQuestions());
            graces = 0;
        }
        for (long id : expired(tx)) {
            LOG.debug("text ", id, " has expired");
            new TextTable(tx).expire(id);
            result.expiredTexts.add(id);
        }
        UnprovenTexts.sendAgain(tx, UnprovenTexts.due(tx, heard));
        for (DueScanner.Courier courier : query.couriers()) {
            prepareScopes(tx, courier, heard, result);
        }
        if (tidied != null && !isTidyDue(tx)) {
            return tidied;
        }
        Housekeeping.run(tx, followups.apply(tx));
        return tx.now();
    }

    /** Gives each station its part of a talkgroup's text, and brings forward the texts of the radios that were heard. */
    private static void prepareScopes(
            Transaction tx, DueScanner.Courier courier, Map<Target, Instant> heard, DueScanner.Result result)
            throws SQLException {
        for (Map.Entry<Long, Scope> scope : courier.scopes(tx).entrySet()) {
            List<Integer> stations = courier.stationsOf(scope.getValue());
            if (stations.size() > 1) {
                DeliveryLines.splitByStation(tx, scope.getKey(), scope.getValue(), stations);
            }
            for (long id : toRetryEarly(tx, scope.getKey(), heard)) {
                tx.update("UPDATE deliveries SET woken_ms = :now WHERE id = ?", id);
                DeliveryLines.retryNow(tx, id);
                result.dueEarly.add(id);
            }
        }
    }

    /** Those that were stopped or killed in the middle of a try, or whose port's owner was. */
    private List<Long> endedSponsors(Transaction tx, DueScanner.Query query) throws SQLException {
        List<Long> claimants = tx.numbers("SELECT DISTINCT deliverer FROM claims");
        claimants.removeIf(id -> !query.released().contains(id)
                && (query.couriers().stream().anyMatch(courier -> courier.sponsorId() == id)
                        || PresenceFile.isRunning(store.folder(), id)));
        return claimants;
    }

    private static void releaseClaims(Transaction tx, long sponsorId) throws SQLException {
        for (long id : tx.numbers("DELETE FROM claims WHERE deliverer = ? RETURNING delivery_id", sponsorId)) {
            if (tx.number(
                            "UPDATE deliveries SET interruptions = interruptions + 1 WHERE id = ? RETURNING interruptions",
                            id)
                    <= MAX_INTERRUPTIONS) {
                DeliveryLines.retryNow(tx, id);
            }
        }
    }

    /** The answer to a text that went out in time is still worth having, so one that is being tried expires later. */
    private static List<Long> expired(Transaction tx) throws SQLException {
        String query = """
                SELECT id FROM texts INDEXED BY expiring
                WHERE status = 'queued' AND expires_ms <= :now AND :network
                    AND NOT EXISTS (SELECT 1 FROM claims WHERE text_id = texts.id AND until_ms > :now)
                UNION ALL SELECT id FROM texts INDEXED BY expiring_members WHERE part_of IS NOT NULL AND expires_ms <= :now AND :network AND +status = 'folded'
                LIMIT ?""";
        return tx.numbers(query, EXPIRED_AT_ONCE);
    }

    /** The first deliveries to these radios and their devices, if they were tried before the radio was heard. */
    private static List<Long> toRetryEarly(Transaction tx, long scopeId, Map<Target, Instant> heard)
            throws SQLException {
        String query = """
                SELECT id FROM (
                    SELECT * FROM deliveries WHERE scope_id = ?1 AND target = ?2 ORDER BY urgency DESC, place LIMIT 1
                ) AS first
                WHERE tried_ms <= ?3
                    AND (woken_ms IS NULL OR woken_ms <= ?4)
                    AND (due_ms > ?5 OR rank < urgency)
                    AND (answer_port <> 0 OR NOT EXISTS (SELECT 1 FROM claims WHERE delivery_id = first.id))""";
        Instant lastEarlyRetryBefore = tx.now().minus(EARLY_RETRY_INTERVAL);
        List<Long> ids = new ArrayList<>();
        for (Map.Entry<Target, Instant> radio : heard.entrySet()) {
            for (String prefix : List.of("", "pc:", "bt:")) {
                ids.addAll(tx.numbers(
                        query, scopeId, prefix + radio.getKey(), radio.getValue(), lastEarlyRetryBefore, tx.now()));
            }
        }
        return ids;
    }

    /** Says when there will be more to do. */
    void noteNextChange(Transaction tx, DueScanner.Query query, DueScanner.Result result) throws SQLException {
        for (String waiting : List.of("status = 'queued'", "part_of IS NOT NULL")) {
            long nextExpiry =
                    tx.number("SELECT min(expires_ms) FROM texts WHERE " + waiting + " AND expires_ms > :now");
            if (nextExpiry != 0) {
                result.changesAt(Instant.ofEpochMilli(nextExpiry), tx.now());
            }
        }
        if (result.expiredTexts.size() == EXPIRED_AT_ONCE) {
            result.changesAt(tx.now(), tx.now());
        }
        Instant questionDue = nextQuestionChange(tx, query);
        if (questionDue != null) {
            result.changesAt(SteadyClock.later(questionDue, tx.now().plus(graceLeft())), tx.now());
        }
    }
}
