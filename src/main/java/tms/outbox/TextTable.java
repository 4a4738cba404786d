package tms.outbox;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.store.Transaction;

/**
 * The one class that changes a stored text's status, within its caller's transaction. A new text starts as queued.
 *
 * <p>These triggers of {@code schema.sql} act on what it does:
 *
 * <ul>
 *   <li>{@code text_finished} deletes the deliveries of a text that stops being queued, and {@code next_in_line} then
 *       marks the next delivery for the same target as the first.
 *   <li>{@code start_wait} starts the wait for an answer if a question's text ends without having been transmitted.
 *   <li>{@code text_deleted} copies the outcome of a deleted text to its row in the history.
 * </ul>
 */
public final class TextTable {
    private record Row(
            TextStatus status, Instant expires, @Nullable Instant finished, boolean takenBack) {}

    private final Transaction tx;

    public TextTable(Transaction tx) {
        this.tx = tx;
    }

    /** Records the outcome of a text's last try. Returns false if the text had another already. */
    public boolean finish(long id, TextStatus outcome, @Nullable String station, @Nullable String error)
            throws SQLException {
        boolean moved = move(id, outcome, tx.now());
        if (moved) {
            tx.update("UPDATE texts SET station = ?, error = ? WHERE id = ?", station, error, id);
        }
        return moved;
    }

    public void expire(long id) throws SQLException {
        Row row = find(id);
        if (row != null) {
            move(id, TextStatus.EXPIRED, row.expires);
        }
    }

    /** Ends a text that waits. One that was sent keeps its status, but no late refusal will put it back. */
    public void cancel(long id) throws SQLException {
        tx.update("UPDATE texts SET cancelled = 1 WHERE id = ?", id);
        Row row = find(id);
        if (row == null || row.status != TextStatus.QUEUED) {
            return;
        }
        if (row.expires.isAfter(tx.now())) {
            move(id, TextStatus.CANCELLED, tx.now());
        } else {
            move(id, TextStatus.EXPIRED, row.expires);
        }
    }

    public void cancelAll(List<Long> ids) throws SQLException {
        for (long id : ids) {
            cancel(id);
        }
    }

    public void fold(long id) throws SQLException {
        move(id, TextStatus.FOLDED, tx.now());
    }

    /** Removes a text that a newer one replaces before it was ever tried. */
    public void discard(long id) throws SQLException {
        tx.update("DELETE FROM deliveries WHERE text_id = ?", id);
        tx.update("DELETE FROM texts WHERE id = ?", id);
    }

    /** Undoes "sent" after a late refusal. Returns whether the text waits now, which a cancelled one does not. */
    public boolean requeue(long id) throws SQLException {
        Row row = find(id);
        if (row == null || row.status != TextStatus.SENT) {
            return row != null && row.status == TextStatus.QUEUED;
        }
        tx.update("UPDATE texts SET station = NULL WHERE id = ?", id);
        if (row.takenBack) {
            move(id, TextStatus.CANCELLED, row.finished);
            return false;
        }
        return move(id, TextStatus.QUEUED, null);
    }

    /** Texts that expired unnoticed before that time go too. */
    public void deleteFinishedBefore(Instant oldest) throws SQLException {
        for (long id : tx.numbers("SELECT id FROM texts WHERE status = 'queued' AND expires_ms < ?", oldest)) {
            expire(id);
        }
        tx.update("DELETE FROM texts WHERE finished_ms < ?", oldest);
    }

    private boolean move(long id, TextStatus next, @Nullable Instant finished) throws SQLException {
        Row row = find(id);
        if (row == null || !row.status.mayBecome(next)) {
            return false;
        }
        tx.update("UPDATE texts SET status = ?, finished_ms = ? WHERE id = ?", next.key(), finished, id);
        if (next != TextStatus.QUEUED) {
            Counters.finished(tx, id, next);
        }
        return true;
    }

    private @Nullable Row find(long id) throws SQLException {
        Transaction.RowReader<Row> reader = row -> new Row(
                TextStatus.parse(row.getString("status")),
                Instant.ofEpochMilli(row.getLong("expires_ms")),
                Transaction.time(row, "finished_ms"),
                row.getBoolean("cancelled"));
        return tx.first("SELECT id, status, expires_ms, finished_ms, cancelled FROM texts WHERE id = ?", reader, id);
    }
}
