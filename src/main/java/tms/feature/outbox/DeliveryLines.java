package tms.feature.outbox;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import tms.feature.store.Sql;

/**
 * The deliveries with one scope and target form a line: the most urgent first, and within a class the oldest. Only the
 * first of a line is tried. When it is deleted, a trigger marks the next.
 */
public final class DeliveryLines {
    /** The columns of a new delivery that follow from its text. */
    public static final String TEXT_COLUMNS = "text_id, target, answer_port, number_key, due_ms";

    /** Their values, in a query of the texts. */
    public static final String TEXT_VALUES =
            "id, target, iif(ack_requested, iif(port, port, 4007), 0), queued_ms * 1000003 + id, queued_ms";

    private DeliveryLines() {}

    public static long lastId(Sql sql) throws SQLException {
        return sql.number("SELECT max(id) FROM deliveries");
    }

    /** Gives each line that has grown since {@link #lastId} its right first, which may be a new and more urgent one. */
    public static void markFirsts(Sql sql, long lastIdBefore) throws SQLException {
        // The former first is the best of the old ones.
        String unmarkFormer = """
                UPDATE deliveries SET is_first = 0 WHERE id IN (
                    SELECT (SELECT id FROM deliveries INDEXED BY line
                        WHERE scope_id = grown.scope_id AND target = grown.target AND id <= ?1
                        ORDER BY urgency DESC, text_id LIMIT 1)
                    FROM (SELECT DISTINCT scope_id, target FROM deliveries NOT INDEXED WHERE id > ?1) AS grown)""";
        sql.update(unmarkFormer, lastIdBefore);

        String markBest = """
                UPDATE deliveries SET is_first = 1 WHERE id IN (
                    SELECT (SELECT id FROM deliveries INDEXED BY line
                        WHERE scope_id = grown.scope_id AND target = grown.target
                        ORDER BY urgency DESC, text_id LIMIT 1)
                    FROM (SELECT DISTINCT scope_id, target FROM deliveries NOT INDEXED WHERE id > ?1) AS grown)""";
        sql.update(markBest, lastIdBefore);
    }

    /**
     * Replaces a scope's talkgroup deliveries by one part for each station. Each part stands in its station's own line,
     * so that no channel waits for another. One that is being tried is left as it is.
     */
    public static void splitByStation(Sql sql, long scopeId, Scope scope, List<Integer> stations, Instant now)
            throws SQLException {
        String idle = "scope_id = ?1 AND id NOT IN (SELECT delivery_id FROM claims WHERE until_ms > ?2)";
        String copyIdle = """
                INSERT INTO deliveries (text_id, scope_id, target, urgency, rank, answer_port, number_key,
                    is_part, is_first, due_ms)
                SELECT text_id, ?3, target, urgency, urgency, answer_port, number_key, 1, 0, min(due_ms, ?2)
                FROM deliveries WHERE
                """ + idle;
        long lastIdBefore = lastId(sql);
        for (int station : stations) {
            sql.update(copyIdle, scopeId, now, scope.withStation(station).id(sql));
        }
        sql.update("DELETE FROM deliveries WHERE " + idle, scopeId, now);
        markFirsts(sql, lastIdBefore);
    }
}
