package tms.outbox;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.store.Transaction;
import tms.strings.Choices;

/**
 * The one class that changes a stored text's status, within its caller's transaction. A new text starts as queued.
 *
 * <p>These triggers of {@code schema.sql} act on what it does:
 *
 * <ul>
 *   <li>{@code text_finished} deletes the deliveries of a text that stops being queued, and {@code next_in_line} then
 *       marks the next delivery for the same target as the first.
 *   <li>{@code screen_changed} notes what a recipient has been shown of an alarm.
 *   <li>{@code start_wait} starts the wait for an answer if a question's text ends without having been transmitted.
 *   <li>{@code text_deleted} copies the outcome of a deleted text to its row in the history.
 * </ul>
 */
public final class TextTable {
    /** With the history off, a finished text's words are erased after this long, which is within a day. */
    public static final Duration WORDS_LIFE = Duration.ofHours(23);

    /** A text that has expired this long ago is no longer being tried by anyone. */
    private static final Duration UNNOTICED = Duration.ofHours(1);

    private record Row(
            TextStatus status,
            TextKind kind,
            Instant expires,
            @Nullable Instant finished,
            boolean takenBack,
            boolean wentOnce,
            long partOf) {}

    private final Transaction tx;

    public TextTable(Transaction tx) {
        this.tx = tx;
    }

    /** Records the outcome of a text's last try. Returns false if the text had another already. */
    boolean finish(long id, TextStatus outcome, @Nullable String station, @Nullable String error) throws SQLException {
        boolean moved = move(id, outcome, tx.now());
        if (moved) {
            tx.update("UPDATE texts SET station = ?, error = ? WHERE id = ?", station, error, id);
        }
        return moved;
    }

    /** One that went to a radio which cannot acknowledge, and was to go again, has been sent all the same. */
    void expire(long id) throws SQLException {
        Row row = find(id);
        if (row != null) {
            move(id, row.wentOnce ? TextStatus.SENT : TextStatus.EXPIRED, row.expires);
        }
    }

    /** Ends a text that waits. One that was sent keeps its status, but nothing will put it back. */
    public void cancel(long id) throws SQLException {
        tx.update("UPDATE texts SET cancelled = 1, again_ms = NULL WHERE id = ?", id);
        Row row = find(id);
        boolean waits =
                row != null && (row.status == TextStatus.QUEUED || row.status == TextStatus.HELD || row.partOf != 0);
        if (row == null || !waits) {
            return;
        }
        if (row.status == TextStatus.QUEUED && !row.expires.isAfter(tx.now())) {
            expire(id);
        } else {
            move(id, TextStatus.CANCELLED, tx.now());
        }
    }

    public void cancelAll(List<Long> ids) throws SQLException {
        for (long id : ids) {
            cancel(id);
        }
    }

    void fold(long id) throws SQLException {
        move(id, TextStatus.FOLDED, tx.now());
    }

    public void hold(long id) throws SQLException {
        move(id, TextStatus.HELD, null);
    }

    /** Stores a text once more, as one that is held. */
    public void holdCopy(long id) throws SQLException {
        tx.update("""
                INSERT INTO texts (status, queued_ms, boot, link, cai, group_cai, stations, target, name, kind, text, subject, address,
                    stamped, format, service, ack_requested, pings, port, retries, max_length, expires_ms)
                SELECT 'held', :now, :boot, link, cai, group_cai, stations, target, name, kind, text, subject, address,
                    stamped, format, service, ack_requested, pings, port, retries, max_length, expires_ms
                FROM texts WHERE id = ?""", id);
    }

    /** Puts the parts of a text that was held in line, with their whole life before them. */
    public void release(long first, long last) throws SQLException {
        renewLife(first, last);
        for (long id = first; id <= last; id++) {
            move(id, TextStatus.QUEUED, null);
        }
        DeliveryLines.add(tx, first, last);
    }

    void renewLife(long first, long last) throws SQLException {
        tx.update(
                "UPDATE texts SET expires_ms = :now + expires_ms - queued_ms WHERE id BETWEEN ? AND ? AND status = 'held'",
                first,
                last);
    }

    /** Removes a summary that stands for nothing any more, and was never tried. */
    void discard(long id) throws SQLException {
        tx.update("DELETE FROM deliveries WHERE text_id = ?", id);
        tx.update("DELETE FROM texts WHERE id = ?", id);
    }

    /** Undoes "sent". Returns whether the text waits now, which a cancelled one does not. */
    boolean requeue(long id) throws SQLException {
        Row row = find(id);
        if (row == null || row.status != TextStatus.SENT) {
            return row != null && row.status == TextStatus.QUEUED;
        }
        tx.update("UPDATE texts SET station = NULL, again_ms = NULL WHERE id = ?", id);
        if (row.takenBack) {
            move(id, TextStatus.CANCELLED, row.finished);
            return false;
        }

        return move(id, TextStatus.QUEUED, null);
    }

    /** Texts that have expired unnoticed end first, so that their words are erased in time too. */
    void deleteFinishedBefore(Instant oldest) throws SQLException {
        for (long id :
                tx.numbers("SELECT id FROM texts WHERE status = 'queued' AND expires_ms < :now - ?", UNNOTICED)) {
            expire(id);
        }
        tx.update("DELETE FROM texts WHERE finished_ms < ? AND part_of IS NULL AND again_ms IS NULL", oldest);
    }

    private boolean move(long id, TextStatus next, @Nullable Instant finished) throws SQLException {
        Row row = find(id);
        if (row == null || !row.status.mayBecome(next)) {
            return false;
        }
        tx.update(
                "UPDATE texts SET status = ?1, finished_ms = ?2, finished_moved_ms = 0, erase_ms = coalesce(erase_ms, ?2 + ?3), part_of = NULL WHERE id = ?4",
                next.key(),
                finished,
                WORDS_LIFE,
                id);
        if (finished != null) {
            Counters.finished(tx, id, next);
        }
        if (row.status == TextStatus.FOLDED && row.partOf != 0) {
            new Summaries(tx).lost(row.partOf);
        } else if (row.status == TextStatus.QUEUED) {
            afterWaiting(id, row.kind);
        }
        return true;
    }

    /** A stamp is of no use without its text, and a summary that has gone can no longer be changed. */
    private void afterWaiting(long id, TextKind kind) throws SQLException {
        cancelAll(tx.numbers("SELECT id FROM texts WHERE part_of = ? AND +kind = 'stamp'", id));
        if (kind == TextKind.SUMMARY) {
            new Summaries(tx).ended(id);
        } else if (kind != TextKind.TEXT) {
            new TiedLines(tx).ended(id);
        }
    }

    private @Nullable Row find(long id) throws SQLException {
        Transaction.RowReader<Row> reader = row -> new Row(
                TextStatus.parse(row.getString("status")),
                Choices.named(TextKind.values(), row.getString("kind")),
                Instant.ofEpochMilli(row.getLong("expires_ms")),
                Transaction.time(row, "finished_ms"),
                row.getBoolean("cancelled"),
                row.getBoolean("went_once"),
                row.getLong("part_of"));
        return tx.first(
                "SELECT id, status, kind, expires_ms, finished_ms, cancelled, pings AND tries AS went_once, part_of FROM texts WHERE id = ?",
                reader,
                id);
    }
}
