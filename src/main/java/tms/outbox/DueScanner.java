package tms.outbox;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.sharing.Reach;
import tms.station.Precedence;
import tms.store.Store;
import tms.store.Transaction;
import tms.system.MachineClock;

/** Finds what the dispatcher is to do next. It runs on the dispatcher's worker, and may wait for the database. */
final class DueScanner {
    /**
     * How many texts of each rank wait in the scheduler, so that the memory does not grow with the outbox.
     */
    private static final int CANDIDATES = 16;

    /** A condition that leaves out the texts whose acknowledgement would not be heard. Its value is the first. */
    private static final String ANSWERABLE = "(?1 = 0 OR answer_port IN (0, ?1))";

    /**
     * What the dispatcher knows.
     *
     * @param couriers its sponsors that still start tries, the oldest first
     * @param released the sponsors whose claims belong to no try of this dispatcher, as they have just come or gone
     * @param offered the deliveries that the scheduler has, each with whether it has been transmitted
     * @param heard the radios that have been heard since the last scan, and when
     * @param checkOffered whether another process may have changed the offered deliveries
     */
    record Query(
            List<Courier> couriers,
            Set<Long> released,
            Map<Long, Boolean> offered,
            Map<Target, Instant> heard,
            boolean checkOffered) {
        boolean asksQuestions() {
            return couriers.stream().anyMatch(courier -> courier.reach.asksQuestions());
        }
    }

    /**
     * What one sponsor can carry.
     *
     * @param anyLink whether one station's call reaches a whole talkgroup
     */
    record Courier(long sponsorId, Reach reach, boolean anyLink) {
        /** The scopes that have deliveries for it, by their IDs. */
        Map<Long, Scope> scopes(Transaction tx) throws SQLException {
            Map<Long, Scope> scopes = new TreeMap<>();
            tx.scan("SELECT * FROM scopes WHERE EXISTS (SELECT 1 FROM deliveries WHERE scope_id = scopes.id)", row -> {
                Scope scope = Scope.read(row);
                if (scope.reasonToLeave(reach, 0) == null) {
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
            return scope.stations().isEmpty() ? reach.stations() : scope.stations();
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

        /** The sponsors for which something waits that they could deliver. */
        final Set<Long> busy = new HashSet<>();

        /** See {@link Followup#lastStep}. */
        long lastStep;

        void changesAt(Instant time, Instant now) {
            Duration delay = Duration.between(now, time);
            if (nextChange == null || delay.compareTo(nextChange) < 0) {
                nextChange = delay;
            }
        }
    }

    private final Store store;
    private final Function<Transaction, Followup> followups;
    private final Upkeep upkeep;

    DueScanner(Store store, MachineClock clock, Function<Transaction, Followup> followups) {
        this.store = store;
        this.followups = followups;
        upkeep = new Upkeep(store, clock, followups);
    }

    Result scan(Query query) throws IOException {
        var result = new Result();
        if (!store.exists()) {
            result.gone.addAll(query.offered.keySet());
            return result;
        }
        boolean changed = upkeep.run(query, result);
        return store.read(result, tx -> {
            Map<Long, Boolean> taken = new HashMap<>(query.offered);
            for (Courier courier : query.couriers) {
                collect(tx, courier, taken, result);
            }
            if ((query.checkOffered || changed) && !query.offered.isEmpty()) {
                String missing =
                        "SELECT value FROM json_each(?) WHERE NOT EXISTS (SELECT 1 FROM deliveries WHERE deliveries.id = value)";
                result.gone.addAll(tx.numbers(missing, query.offered.keySet().toString()));
            }
            upkeep.noteNextChange(tx, query, result);
            result.lastStep = followups.apply(tx).lastStep();
            return result;
        });
    }

    /** Adds what is due and has not been taken, by the scheduler or by an earlier courier. */
    private static void collect(Transaction tx, Courier courier, Map<Long, Boolean> taken, Result result)
            throws SQLException {
        Map<Long, Scope> scopes = courier.scopes(tx);
        Map<List<Integer>, List<Long>> scopesByStations = new LinkedHashMap<>();
        for (Map.Entry<Long, Scope> scope : scopes.entrySet()) {
            if (tx.has(
                    "deliveries WHERE " + ANSWERABLE + " AND scope_id = ?2 AND is_first",
                    courier.reach.onlyAnswerPort(),
                    scope.getKey())) {
                result.busy.add(courier.sponsorId);
            }
            if (courier.stationsOf(scope.getValue()).size() <= 1) {
                scopesByStations
                        .computeIfAbsent(scope.getValue().stations(), stations -> new ArrayList<>())
                        .add(scope.getKey());
            }
        }
        for (int rank = Precedence.HIGHEST; rank >= Precedence.YIELDING && !scopes.isEmpty(); rank--) {
            if (!hasRank(tx, rank)) {
                continue;
            }
            for (List<Long> scopeIds : scopesByStations.values()) {
                for (long id : candidates(tx, courier, taken, scopeIds, rank)) {
                    taken.put(id, false);
                    load(tx, id, courier, scopes, result);
                }
            }
            noteNextDue(tx, rank, result);
        }
    }

    /** Most ranks are empty, and this is quicker than the search for candidates. */
    private static boolean hasRank(Transaction tx, int rank) throws SQLException {
        return tx.number("SELECT 1 FROM deliveries INDEXED BY due WHERE is_first AND rank = ? LIMIT 1", rank) != 0;
    }

    /**
     * Enough new deliveries to make up the candidates of one rank, in the order of {@link Precedence}. A radio counts once, so
     * that the many questions which wait for one take no place from the others.
     *
     * @param scopeIds the scopes of one set of stations, so that no channel waits for another
     */
    private static List<Long> candidates(
            Transaction tx, Courier courier, Map<Long, Boolean> taken, List<Long> scopeIds, int rank)
            throws SQLException {
        List<Long> ids = new ArrayList<>();
        Set<String> targets = new HashSet<>();
        Transaction.RowVisitor visitor = row -> {
            long id = row.getLong(1);
            boolean transmitted = taken.getOrDefault(id, false);
            if (!transmitted && targets.add(row.getString(2)) && !taken.containsKey(id)) {
                ids.add(id);
            }
            return targets.size() < CANDIDATES;
        };
        String ready = ANSWERABLE
                + " AND is_first AND rank = ?2 AND due_ms <= ?3 AND scope_id IN (SELECT value FROM json_each(?4))";
        String rest = rank == Precedence.YIELDING
                ? "due WHERE " + ready + " ORDER BY due_ms, id"
                : "turns WHERE rank >= 0 AND " + ready + " ORDER BY turn, id";
        tx.scan(
                "SELECT id, target FROM deliveries INDEXED BY " + rest,
                visitor,
                courier.reach.onlyAnswerPort(),
                rank,
                tx.now(),
                scopeIds.toString());
        return ids;
    }

    private static void noteNextDue(Transaction tx, int rank, Result result) throws SQLException {
        long due = tx.number(
                "SELECT min(due_ms) FROM deliveries INDEXED BY due WHERE is_first AND rank = ? AND due_ms > ?",
                rank,
                tx.now());
        if (due != 0) {
            result.changesAt(Instant.ofEpochMilli(due), tx.now());
        }
    }

    /** Another process may have cancelled it a moment ago, or it may have expired. */
    private static void load(Transaction tx, long id, Courier courier, Map<Long, Scope> scopes, Result result)
            throws SQLException {
        String query = """
        SELECT deliveries.*, texts.retries - silences AS retries_left, timeout_ms
        FROM deliveries JOIN texts ON texts.id = text_id LEFT JOIN questions ON questions.id = question_id
        WHERE deliveries.id = ?""";
        Transaction.RowVisitor visitor = row -> {
            QueuedText text = QueuedText.find(tx, row.getLong("text_id"));
            if (text != null && text.waits()) {
                result.due.add(read(tx, row, courier, text, requireNonNull(scopes.get(row.getLong("scope_id")))));
            }
            return false;
        };
        tx.scan(query, visitor, id);
    }

    private static Delivery read(Transaction tx, ResultSet row, Courier courier, QueuedText text, Scope scope)
            throws SQLException {
        long id = row.getLong("id");
        long timeoutMillis = row.getLong("timeout_ms");
        boolean radioIsThere = row.getInt("present_tries") > 0
                || new RadioTable(tx).find(text.to()).isSilent();
        LateStamp stamp = LateStamp.of(tx, text.id());
        return new Delivery(
                id,
                courier.sponsorId,
                stamp.putBefore(text),
                scope,
                row.getBoolean("is_part"),
                row.getLong("number_key"),
                new Precedence(row.getInt("rank"), row.getLong("turn"), id),
                row.getBoolean("in_list"),
                timeoutMillis == 0 ? null : Duration.ofMillis(timeoutMillis),
                new Delivery.Silences(radioIsThere, row.getInt("retries_left")),
                stamp.words());
    }
}
