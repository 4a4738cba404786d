package tms.outbox;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tms.store.Transaction;

/**
 * An all-clear without a key cannot say which alarm it ends, so it passes no text and none passes it. While one waits, its
 * target's {@link DeliveryLines} are tied into one: in the order in which the texts came, and as urgent as the most urgent.
 * Only a question that was there before it stays apart. Afterwards each text has its own line and urgency again.
 */
final class TiedLines {

    private static final String ALL_CLEARS =
            "texts INDEXED BY loose_all_clears WHERE status = 'queued' AND kind = 'all-clear' AND key IS NULL";
    private static final String FIRST_OF_LINE =
            "SELECT id FROM deliveries WHERE scope_id = ?1 AND target = ?2 ORDER BY urgency DESC, place LIMIT 1";

    /** A delivery's place when it is not tied. */
    private record Place(long deliveryId, Scope scope, int urgency) {}

    /** A text that has stopped waiting. */
    private record Ended(String target, Scope scope) {}

    private final Transaction tx;

    TiedLines(Transaction tx) {
        this.tx = tx;
    }

    /** Ties in the deliveries that have come since {@link DeliveryLines#lastId}. */
    void grew(long lastIdBefore) throws SQLException {
        if (!tx.has(ALL_CLEARS)) {
            return;
        }
        String query =
                "SELECT DISTINCT target FROM deliveries AS grown NOT INDEXED WHERE id > ? AND EXISTS (SELECT 1 FROM "
                        + ALL_CLEARS + " AND target = grown.target)";
        for (String target : tx.rows(query, row -> row.getString(1), lastIdBefore)) {
            tie(target);
        }
    }

    /** A text has stopped waiting. It may have been the last such all-clear, or the last question in the tied line. */
    void ended(long textId) throws SQLException {
        Ended text = tx.first(
                "SELECT * FROM texts WHERE id = ? AND (question_id <> 0 OR kind = 'all-clear' AND key IS NULL)",
                row -> new Ended(row.getString("target"), Scope.read(row)),
                textId);
        if (text == null) {
            return;
        }
        long allClear = firstAllClear(text.scope, text.target);
        if (text.scope.isForQuestion() ? allClear != 0 && !hasQuestionAfter(allClear, text.target) : allClear == 0) {
            untie(text.target);
            tie(text.target);
        }
    }

    private boolean hasQuestionAfter(long textId, String target) throws SQLException {
        return tx.has(
                "texts INDEXED BY waiting WHERE status = 'queued' AND target = ? AND id > ? AND question_id <> 0",
                target,
                textId);
    }

    /**
     * The later texts that have gone the same way as one that is refused late, from the first such all-clear on. A summary counts
     * as one, since it may quote one.
     */
    List<Long> passed(QueuedText refused) throws SQLException {
        if (refused.scope().isForQuestion()) {
            return List.of();
        }
        String query = """
                WITH later AS (
                    SELECT * FROM texts NOT INDEXED
                    WHERE id >= ?1 AND target = ?2 AND :network AND question_id = 0
                        AND (group_cai, stations) = (SELECT group_cai, stations FROM texts WHERE id = ?1)
                        AND (tries OR id IN (SELECT text_id FROM claims)))
                SELECT id FROM later WHERE id > ?1 AND NOT cancelled
                    AND id >= (SELECT min(id) FROM later WHERE kind = 'summary' OR kind = 'all-clear' AND key IS NULL)""";
        return tx.numbers(query, refused.id(), refused.to().toString());
    }

    /** Its ID, or 0 if none waits. */
    private long firstAllClear(Scope network, String target) throws SQLException {
        return tx.number(
                "SELECT min(id) FROM " + ALL_CLEARS + " AND target = ? AND link = ? AND cai = ?",
                target,
                network.link(),
                network.cai());
    }

    /** The scopes in which something waits for a target, by their IDs. Those of questions come first. */
    private Map<Long, Scope> scopes(String target) throws SQLException {
        Map<Long, Scope> scopes = new LinkedHashMap<>();
        tx.scan(
                "SELECT * FROM scopes WHERE EXISTS (SELECT 1 FROM deliveries WHERE scope_id = scopes.id AND target = ?) ORDER BY question_id = 0, question_id",
                row -> {
                    scopes.put(row.getLong("id"), Scope.read(row));
                    return true;
                },
                target);
        return scopes;
    }

    /** Texts that go by different stations stay apart, so that no channel waits for another. */
    private void tie(String target) throws SQLException {
        Map<Scope, List<Long>> scopesByWay = new LinkedHashMap<>();
        for (Map.Entry<Long, Scope> entry : scopes(target).entrySet()) {
            Scope scope = entry.getValue();
            long allClear = firstAllClear(scope, target);
            if (allClear != 0 && (!scope.isForQuestion() || hasTextFrom(allClear, entry.getKey(), target))) {
                scopesByWay
                        .computeIfAbsent(scope.withQuestion(0), way -> new ArrayList<>())
                        .add(entry.getKey());
            }
        }
        for (List<Long> scopeIds : scopesByWay.values()) {
            merge(scopeIds, target);
        }
    }

    private boolean hasTextFrom(long textId, long scopeId, String target) throws SQLException {
        return tx.has("deliveries WHERE scope_id = ? AND target = ? AND text_id >= ?", scopeId, target, textId);
    }

    /** The line stands in the first scope. If that is a question's, a command that only asks delivers what is ahead too. */
    private void merge(List<Long> scopeIds, String target) throws SQLException {
        long line = scopeIds.get(0);
        long urgency = 0;
        for (long scopeId : scopeIds) {
            String unmark = "UPDATE deliveries SET is_first = 0 WHERE id = (" + FIRST_OF_LINE + ") RETURNING urgency";
            urgency = Math.max(urgency, tx.number(unmark, scopeId, target));
        }
        for (long scopeId : scopeIds.subList(1, scopeIds.size())) {
            tx.update("UPDATE deliveries SET scope_id = ? WHERE scope_id = ? AND target = ?", line, scopeId, target);
        }
        List<Long> raised = tx.numbers(
                "UPDATE deliveries SET urgency = ?3, rank = iif(rank < 0, rank, ?3) WHERE scope_id = ?1 AND target = ?2 AND urgency < ?3 RETURNING id",
                line,
                target,
                urgency);
        long first = markFirst(line, target);
        // The more urgent text would have been tried at once, and must not sit out the pause of one ahead of it.
        if (raised.contains(first) && !tx.has("claims WHERE delivery_id = ?", first)) {
            DeliveryLines.retryNow(tx, first);
        }
    }

    /** A stamp goes where its text does. */
    private void untie(String target) throws SQLException {
        String query = """
                SELECT deliveries.id, scopes.link, scopes.cai, scopes.group_cai, scopes.stations, own.question_id,""" + DeliveryLines.rankOfText() + """
                 AS class
                FROM scopes CROSS JOIN deliveries ON scope_id = scopes.id AND deliveries.target = ?
                JOIN texts AS own ON own.id = (SELECT iif(kind = 'stamp', part_of, id) FROM texts WHERE id = text_id)
                WHERE scopes.question_id <> own.question_id OR urgency <> class""";
        List<Place> places =
                tx.rows(query, row -> new Place(row.getLong("id"), Scope.read(row), row.getInt("class")), target);
        if (places.isEmpty()) {
            return;
        }
        for (Place place : places) {
            tx.update(
                    "UPDATE deliveries SET scope_id = ?1, urgency = ?2, rank = min(rank, ?2) WHERE id = ?3",
                    place.scope.id(tx),
                    place.urgency,
                    place.deliveryId);
        }
        for (long scopeId : scopes(target).keySet()) {
            tx.update(
                    "UPDATE deliveries SET is_first = 0 WHERE scope_id = ? AND target = ? AND is_first",
                    scopeId,
                    target);
            markFirst(scopeId, target);
        }
    }

    private long markFirst(long scopeId, String target) throws SQLException {
        return tx.number(
                "UPDATE deliveries SET is_first = 1 WHERE id = (" + FIRST_OF_LINE + ") RETURNING id", scopeId, target);
    }
}
