package tms.outbox;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import tms.message.Composer;
import tms.protocol.Target;
import tms.store.Transaction;
import tms.strings.Wording;

/**
 * Words several waiting texts as one, within its caller's transaction. Each keeps its own row and expiry, and the summary
 * follows them for as long as it waits: it counts those that are left, and quotes the newest.
 */
public final class Summaries {
    private static final String NEWEST = ". Newest: ";
    private static final String ELLIPSIS = "...";
    private static final String FOR_TARGET = "target = ?1 AND :network AND status = 'queued' AND expires_ms > :now";

    private final Transaction tx;

    public Summaries(Transaction tx) {
        this.tx = tx;
    }

    /** Whether so many texts wait for a target, or have been summed up for it, that another is to be folded. */
    public boolean isCrowded(Target to, int foldAfter) throws SQLException {
        String waiting = "SELECT count(*) FROM (SELECT 1 FROM texts INDEXED BY waiting WHERE " + FOR_TARGET
                + " AND question_id = 0 LIMIT ?2)";
        return foldAfter > 0 && (tx.number(waiting, to.toString(), foldAfter) >= foldAfter || open(to) != 0);
    }

    /** The summary that takes more. One that may be on the screen does not, nor one that an all-clear is to follow. */
    private long open(Target to) throws SQLException {
        String query =
                "SELECT id, kind = 'summary' AND tries = 0 AND NOT EXISTS (SELECT 1 FROM claims WHERE text_id = texts.id) FROM texts INDEXED BY waiting WHERE "
                        + FOR_TARGET
                        + " AND (kind = 'summary' OR kind = 'all-clear' AND key IS NULL) ORDER BY id DESC LIMIT 1";
        return requireNonNullElse(tx.first(query, row -> row.getBoolean(2) ? row.getLong(1) : 0L, to.toString()), 0L);
    }

    /** Has a summary stand for a text that is queued or held, which is given as the range of its parts. */
    public void fold(Target to, long first, long last) throws SQLException {
        var table = new TextTable(tx);
        table.renewLife(first, last);
        for (long id = first; id <= last; id++) {
            table.fold(id);
        }
        long summary = open(to);
        if (summary == 0) {
            summary = copy(first);
        }
        tx.update("UPDATE texts SET part_of = ? WHERE id = ?", summary, first);
        tx.update(
                "UPDATE texts SET folded = folded + 1, expires_ms = max(expires_ms, (SELECT expires_ms FROM texts WHERE id = ?)) WHERE id = ?",
                first,
                summary);
        reword(summary);
    }

    /** It joins the history only once it is transmitted, since its words may change many times before. */
    private long copy(long member) throws SQLException {
        return tx.number("""
        INSERT INTO texts (kind, service, text, subject, address, queued_ms, boot,
          link, cai, group_cai, stations, target, name, format, ack_requested, pings, port, retries, max_length, expires_ms)
        SELECT 'summary', 'normal', '', '', '', :now, :boot,
          link, cai, group_cai, stations, target, name, format, ack_requested, pings, port, retries, max_length, expires_ms
        FROM texts WHERE id = ? RETURNING id""", member);
    }

    /** One of its texts has expired or been taken back. */
    void lost(long summary) throws SQLException {
        tx.update("UPDATE texts SET folded = folded - 1 WHERE id = ?", summary);
        if (tx.has("texts WHERE part_of = ? AND +status = 'folded'", summary)) {
            reword(summary);
        } else if (tx.has(
                "texts WHERE id = ?1 AND tries = 0 AND NOT EXISTS (SELECT 1 FROM claims WHERE text_id = ?1)",
                summary)) {
            new TextTable(tx).discard(summary);
        } else {
            new TextTable(tx).cancel(summary);
        }
    }

    void ended(long summary) throws SQLException {
        tx.update("UPDATE texts SET part_of = NULL WHERE part_of = ?", summary);
    }

    /**
     * One that has been sent, and goes again, no longer follows its texts. If any has been replaced since, it quotes none.
     * Returns whether its words have just changed for that.
     */
    boolean dropStaleQuote(long summary) throws SQLException {
        String statement = """
                UPDATE texts AS summary SET text = substr(text, 1, instr(text, ?2) - 1)
                WHERE id = ?1 AND instr(text, ?2) AND NOT EXISTS (SELECT 1 FROM texts WHERE part_of = ?1) AND EXISTS (
                    SELECT 1 FROM texts
                    WHERE finished_ms >= summary.queued_ms AND target = summary.target AND status = 'folded' AND cancelled)""";
        return tx.update(statement, summary, NEWEST) > 0;
    }

    /** It is about to go. Whoever may read of an alarm in it is owed the all-clear, even if the try is never recorded. */
    void permitted(long summary) throws SQLException {
        tx.update(
                "UPDATE screens SET told = 1 WHERE id IN (SELECT (SELECT id FROM screens WHERE last_text BETWEEN texts.id AND texts.id + ?2 AND first_text = texts.id) FROM texts WHERE part_of = ?1)",
                summary,
                Composer.Changes.MOST_PARTS);
    }

    /** It keeps its place in line, under a new delivery, so that a try with the old words gets no permit. */
    private void reword(long summary) throws SQLException {
        String newest = requireNonNull(tx.first(
                "SELECT text FROM texts WHERE part_of = ? AND +status = 'folded' ORDER BY id DESC LIMIT 1",
                row -> row.getString(1),
                summary));
        String bare = PartLabel.remove(newest);
        String words =
                Wording.count(tx.number("SELECT folded FROM texts WHERE id = ?", summary), "more text") + NEWEST + bare;
        int room = Math.max(
                (int) tx.number("SELECT max_length FROM texts WHERE id = ?", summary) - LateStamp.LONGEST,
                LateStamp.LONGEST);
        if (words.length() > room || !bare.equals(newest)) {
            words = words.substring(0, Math.min(words.length(), room - ELLIPSIS.length())) + ELLIPSIS;
        }
        tx.update("UPDATE texts SET text = ?, seq = NULL WHERE id = ?", words, summary);
        tx.update("DELETE FROM history WHERE text_id = ?", summary);
        tx.update("DELETE FROM deliveries WHERE text_id = ?", summary);
        DeliveryLines.add(tx, summary, summary);
    }
}
