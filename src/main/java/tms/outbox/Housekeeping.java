package tms.outbox;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import tms.history.HistoryWriter;
import tms.message.RepeatKey;
import tms.store.Transaction;

/** Keeps the file from growing, and erases words whose time in the history is over. */
public final class Housekeeping {
    private static final String TO_ERASE =
            "erase_ms <= :now AND status <> 'queued' AND status <> 'held' AND part_of IS NULL AND again_ms IS NULL";

    private Housekeeping() {}

    /** It runs when texts are stored and when they are delivered, since either may be all that happens. */
    public static void run(Transaction tx, Followup followup) throws SQLException {
        Instant oldest = tx.now().minus(Outbox.RETENTION);
        UnprovenTexts.dropExpired(tx);
        new TextTable(tx).deleteFinishedBefore(oldest);
        tx.update("DELETE FROM claims WHERE until_ms < ?", oldest);
        tx.update("DELETE FROM tasks WHERE done AND received_ms < :now - ?", RepeatKey.WINDOW);
        tx.update("DELETE FROM tasks WHERE received_ms < ?", oldest);
        HistoryWriter.deleteOld(tx);
        followup.tidy(oldest);
        if (tx.update("UPDATE texts SET text = '', subject = '', address = '', erase_ms = NULL WHERE " + TO_ERASE)
                > 0) {
            tx.erasedWords();
        }
    }

    static boolean hasWordsToErase(Transaction tx, Followup followup) throws SQLException {
        return tx.has("history WHERE keep_until_ms <= :now")
                || tx.has("texts WHERE " + TO_ERASE)
                || followup.hasWordsToErase();
    }

    /** Keeps nothing of the network's for longer than this, whatever the history's age was when it was stored. */
    public static void shorten(Transaction tx, Duration retention) throws SQLException {
        tx.update(
                "UPDATE history SET keep_until_ms = time_ms + ?1 WHERE cai = :cai AND keep_until_ms > time_ms + ?1 + 60000",
                retention);
        tx.update(
                "UPDATE texts SET erase_ms = queued_ms + ?1 WHERE :network AND erase_ms > queued_ms + ?1 + 60000",
                retention);
        tx.update(
                "UPDATE questions SET keep_words_ms = ?1, history_ms = min(history_ms, ?1) WHERE :network AND keep_words_ms > ?1",
                retention);
    }
}
