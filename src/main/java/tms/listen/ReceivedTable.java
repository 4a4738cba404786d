package tms.listen;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import tms.message.RepeatKey;
import tms.store.Transaction;

/** The store's memory of the latest texts, by which it knows a repeat. See {@link RepeatKey}. */
final class ReceivedTable {
    record Row(long id, String messageId, boolean isAnswer) {}

    private ReceivedTable() {}

    /** The row of the same datagram as another command has heard it, or of an earlier transmission; null if the text is new. */
    static @Nullable Row findEarlier(Transaction tx, Inbox.Entry entry) throws SQLException {
        RepeatKey key = RepeatKey.of(entry.text().pdu());
        String query = """
        SELECT id, coalesce(message_id, ?1), is_answer FROM received WHERE arrival = ?2 AND received_ms >= :now - ?6
        UNION ALL
        SELECT id, coalesce(message_id, ?1), is_answer
        FROM (SELECT * FROM received WHERE link = :link AND source = ?3 ORDER BY id DESC LIMIT ?4) WHERE fingerprint = ?5 AND received_ms >= :now - ?6""";
        return tx.first(
                query,
                row -> new Row(row.getLong(1), row.getString(2), row.getBoolean(3)),
                entry.messageId(),
                entry.arrivalId(),
                entry.text().datagram().source(),
                key.lookBack(),
                key.fingerprint(),
                RepeatKey.WINDOW);
    }

    static Row add(Transaction tx, Inbox.Entry entry, boolean isAnswer) throws SQLException {
        tx.update("DELETE FROM received WHERE received_ms < :now - ?", RepeatKey.WINDOW);
        long id = tx.number(
                "INSERT INTO received (link, received_ms, source, arrival, fingerprint, message_id, is_answer) VALUES (:link, :now, ?, ?, ?, ?, ?) RETURNING id",
                entry.text().datagram().source(),
                entry.arrivalId(),
                RepeatKey.of(entry.text().pdu()).fingerprint(),
                entry.messageId(),
                isAnswer);
        return new Row(id, entry.messageId(), isAnswer);
    }

    /** Returns false if some command has put the text in the history already. */
    static boolean markRecorded(Transaction tx, Row row) throws SQLException {
        return tx.update("UPDATE received SET in_history = 1 WHERE id = ? AND NOT in_history", row.id) != 0;
    }
}
