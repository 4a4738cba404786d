package tms.outbox;

import java.sql.SQLException;
import java.time.Instant;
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
 * first of a line is tried. When it is deleted, a trigger marks the next. {@link TiedLines} has the one exception.
 */
public final class DeliveryLines {

    /** A request's texts past this many count as a list, of which only so many are tried at a time. */
    private static final int LONGEST_SHORT_REQUEST = 16;

    private DeliveryLines() {}

    /** Puts some queued texts, which all go the same way, in their lines. */
    public static void add(Transaction tx, long firstText, long lastText) throws SQLException {
        QueuedText first = QueuedText.find(tx, firstText);
        if (first != null) {
            add(
                    tx,
                    firstText,
                    lastText,
                    new Scopes(first.scope().id(tx), first.scope().id(tx)),
                    true);
        }
    }

    /**
     * Puts the queued texts of one request in their lines.
     *
     * @param sharesLine false if each is known to be alone in its line, which saves sorting them out
     */
    static void add(Transaction tx, long firstText, long lastText, Scopes scopes, boolean sharesLine)
            throws SQLException {
        String insert = """
        INSERT INTO deliveries (scope_id, is_first, urgency, rank, turn, in_list, text_id, place, target, answer_port, number_key, due_ms)
        SELECT iif(target LIKE 'tg:%', ?1, ?2), ?3, class, class, ?4 + id - ?5, id - ?5 >= ?6,
          id, 2 * id, target, iif(ack_requested, iif(port, port, 4007), 0), queued_ms * 1000003 + id + 1009 * folded, queued_ms
        FROM (SELECT *,""" + rankOfText() + " AS class FROM texts WHERE id BETWEEN ?5 AND ?7 AND +status = 'queued')";
        long lastIdBefore = lastId(tx);
        tx.update(
                insert,
                scopes.ofTalkgroups,
                scopes.ofRadios,
                !sharesLine,
                Precedence.turn(currentTurn(tx), 0),
                firstText,
                LONGEST_SHORT_REQUEST,
                lastText);
        if (sharesLine) {

            markFirsts(tx, lastIdBefore);
        }
    }

    /** Has the texts from this one on take turns as one request, though they were put in their lines one by one. */
    public static void joinAsOneRequest(Transaction tx, long firstText) throws SQLException {
        tx.update(
                "UPDATE deliveries SET turn = (SELECT min(turn) FROM deliveries WHERE text_id >= ?1) + text_id - ?1, in_list = text_id - ?1 >= ?2 WHERE text_id >= ?1",
                firstText,
                LONGEST_SHORT_REQUEST);
    }

    /** The IDs of the scopes in which a request's texts wait. */
    record Scopes(long ofRadios, long ofTalkgroups) {}

    /** Puts a delivery that was refused late back in its line, and behind it what must not have passed it. */
    static void putBack(Transaction tx, Delivery refused, Instant due) throws SQLException {
        QueuedText text = refused.text();
        long scopeId = refused.scope().withQuestion(text.scope().questionId()).id(tx);
        long lastIdBefore = lastId(tx);
        tx.update(
                """
                INSERT INTO deliveries (text_id, place, scope_id, target, urgency, rank, answer_port, number_key,
                    is_part, is_first, due_ms, tries, refusals, tried_ms)
                VALUES (?1, 2 * ?1, ?2, ?3, ?4, ?4, 0, ?5, ?6, 0, ?7, ?8, ?8, :now)""",
                text.id(),
                scopeId,
                text.to().toString(),
                refused.urgency(),
                refused.numberKey(),
                refused.isPart(),
                due,
                text.tries() + 1);
        markFirsts(tx, lastIdBefore);

        // A try that is under way is replaced too, since it would end before the refused text goes.
        String bySameStations = "text_id = ? AND (SELECT stations FROM scopes WHERE id = scope_id) = ?";
        for (long id : new TiedLines(tx).passed(text)) {
            if (new TextTable(tx).requeue(id)) {
                tx.update(
                        "DELETE FROM deliveries WHERE " + bySameStations,
                        id,
                        refused.scope().stationList());
                add(tx, id, id, new Scopes(scopeId, scopeId), true);
                tx.update("UPDATE deliveries SET is_part = ? WHERE id = ?", refused.isPart(), lastId(tx));
            }
        }
    }

    /** Gives a text a delivery just ahead of each of another's. */
    static void addAheadOf(Transaction tx, long textId, long otherText) throws SQLException {
        long lastIdBefore = lastId(tx);
        tx.update("""
        INSERT INTO deliveries (text_id, place, is_first, number_key, due_ms, scope_id, target, urgency, rank, turn, in_list, answer_port, is_part)
        SELECT ?, place - 1, 0, ~number_key, 0, scope_id, target, urgency, urgency, turn, in_list, answer_port, is_part
        FROM deliveries WHERE text_id = ?""", textId, otherText);
        markFirsts(tx, lastIdBefore);
    }

    /** {@link Precedence#rank(Service, boolean)} as an expression over a row of the texts. */
    static String rankOfText() {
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
                        ORDER BY urgency DESC, place LIMIT 1)
                    FROM (SELECT DISTINCT scope_id, target FROM deliveries NOT INDEXED WHERE id > ?1) AS grown)""";
        tx.update(unmarkFormer, lastIdBefore);

        String markBest = """
                UPDATE deliveries SET is_first = 1 WHERE id IN (
                    SELECT (SELECT id FROM deliveries INDEXED BY line
                        WHERE scope_id = grown.scope_id AND target = grown.target
                        ORDER BY urgency DESC, place LIMIT 1)
                    FROM (SELECT DISTINCT scope_id, target FROM deliveries NOT INDEXED WHERE id > ?1) AS grown)""";
        tx.update(markBest, lastIdBefore);
        new TiedLines(tx).grew(lastIdBefore);
    }

    /**
     * Replaces a scope's talkgroup deliveries by one part for each station. Each part stands in its station's own line,
     * so that no channel waits for another. One that is being tried is left as it is.
     */
    public static void splitByStation(Transaction tx, long scopeId, Scope scope, List<Integer> stations)
            throws SQLException {
        String idle = "scope_id = ?1 AND id NOT IN (SELECT delivery_id FROM claims WHERE until_ms > ?2)";
        String copyIdle = """
                INSERT INTO deliveries (text_id, place, scope_id, target, urgency, rank, answer_port, number_key,
                    is_part, is_first, due_ms, turn)
                SELECT text_id, place, ?3, target, urgency, urgency, answer_port, number_key, 1, 0, min(due_ms, ?2), turn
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
