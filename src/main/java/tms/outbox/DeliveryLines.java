package tms.outbox;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import tms.protocol.Service;
import tms.station.Precedence;
import tms.store.Transaction;
import tms.strings.Choices;

/**
 * The deliveries with one scope and target form a line: the most urgent first, and within a class the oldest. Only the
 * first of a line is tried. When it is deleted, a trigger marks the next.
 */
public final class DeliveryLines {

    /** A request's texts past this many count as a list, of which only so many are tried at a time. */
    private static final int LONGEST_SHORT_REQUEST = 16;

    private DeliveryLines() {}

    /**
     * Puts the queued texts of one request in their lines.
     *
     * @param firstText the ID of its first text; all later ones are its own too
     * @param sharesLine false if each is known to be alone in its line, which saves sorting them out
     */
    public static void add(Transaction tx, long firstText, Scopes scopes, boolean sharesLine) throws SQLException {
        String insert = """
        INSERT INTO deliveries (scope_id, is_first, urgency, rank, turn, in_list, text_id, target, answer_port, number_key, due_ms)
        SELECT iif(target LIKE 'tg:%', ?1, ?2), ?3, class, class, ?4 + id - ?5, id - ?5 >= ?6, id, target,
          iif(ack_requested, iif(port, port, 4007), 0), queued_ms * 1000003 + id, queued_ms
        FROM (SELECT *,""" + rankOfText() + " AS class FROM texts WHERE id >= ?5 AND status = 'queued')";
        long lastIdBefore = lastId(tx);
        tx.update(
                insert,
                scopes.ofTalkgroups,
                scopes.ofRadios,
                !sharesLine,
                Precedence.turn(currentTurn(tx), 0),
                firstText,
                LONGEST_SHORT_REQUEST);
        if (sharesLine) {
            markFirsts(tx, lastIdBefore);
        }
    }

    /** The IDs of the scopes in which a request's texts wait. */
    public record Scopes(long ofRadios, long ofTalkgroups) {}

    /** {@link Precedence#rank(Service, boolean)} as an expression over a row of the texts. */
    private static String rankOfText() {
        var cases = new StringJoiner(" ", " CASE service ", " END");
        for (Service service : Service.values()) {
            cases.add("WHEN '" + Choices.name(service) + "' THEN iif(kind = 'question', "
                    + Precedence.rank(service, true) + ", " + Precedence.rank(service, false) + ")");
        }
        return cases.toString();
    }

    /** The lowest turn of the deliveries that are ready to go; 0 if there are none. */
    public static long currentTurn(Transaction tx) throws SQLException {
        String query =
                "SELECT turn FROM deliveries INDEXED BY turns WHERE is_first AND rank >= 0 AND rank = ? AND due_ms <= ? ORDER BY turn LIMIT 1";
        List<Long> turns = new ArrayList<>();
        for (int rank = 0; rank <= Precedence.HIGHEST; rank++) {
            turns.addAll(tx.numbers(query, rank, tx.now()));
        }
        return turns.isEmpty() ? 0 : Collections.min(turns);
    }

    /** Makes a delivery that has been tried due at once, at its own rank. */
    public static void retryNow(Transaction tx, long id) throws SQLException {
        tx.update(
                "UPDATE deliveries SET rank = urgency, due_ms = 0, turn = min(turn, ?) WHERE id = ?",
                Precedence.turn(currentTurn(tx), 0),
                id);
    }

    public static long lastId(Transaction tx) throws SQLException {
        return tx.number("SELECT max(id) FROM deliveries");
    }

    /** Gives each line that has grown since {@link #lastId} its right first, which may be a new and more urgent one. */
    public static void markFirsts(Transaction tx, long lastIdBefore) throws SQLException {
        // The former first is the best of the old ones.
        String unmarkFormer = """
                UPDATE deliveries SET is_first = 0 WHERE id IN (
                    SELECT (SELECT id FROM deliveries INDEXED BY line
                        WHERE scope_id = grown.scope_id AND target = grown.target AND id <= ?1
                        ORDER BY urgency DESC, text_id LIMIT 1)
                    FROM (SELECT DISTINCT scope_id, target FROM deliveries NOT INDEXED WHERE id > ?1) AS grown)""";
        tx.update(unmarkFormer, lastIdBefore);

        String markBest = """
                UPDATE deliveries SET is_first = 1 WHERE id IN (
                    SELECT (SELECT id FROM deliveries INDEXED BY line
                        WHERE scope_id = grown.scope_id AND target = grown.target
                        ORDER BY urgency DESC, text_id LIMIT 1)
                    FROM (SELECT DISTINCT scope_id, target FROM deliveries NOT INDEXED WHERE id > ?1) AS grown)""";
        tx.update(markBest, lastIdBefore);
    }

    /**
     * Replaces a scope's talkgroup deliveries by one part for each station. Each part stands in its station's own line,
     * so that no channel waits for another. One that is being tried is left as it is.
     */
    public static void splitByStation(Transaction tx, long scopeId, Scope scope, List<Integer> stations)
            throws SQLException {
        String idle = "scope_id = ?1 AND id NOT IN (SELECT delivery_id FROM claims WHERE until_ms > ?2)";
        String copyIdle = """
                INSERT INTO deliveries (text_id, scope_id, target, urgency, rank, answer_port, number_key,
                    is_part, is_first, due_ms, turn)
                SELECT text_id, ?3, target, urgency, urgency, answer_port, number_key, 1, 0, min(due_ms, ?2), turn
                FROM deliveries WHERE
                """ + idle;
        long lastIdBefore = lastId(tx);
        for (int station : stations) {
            tx.update(copyIdle, scopeId, tx.now(), scope.withStation(station).id(tx));
        }
        tx.update("DELETE FROM deliveries WHERE " + idle, scopeId, tx.now());
        markFirsts(tx, lastIdBefore);
    }
}
