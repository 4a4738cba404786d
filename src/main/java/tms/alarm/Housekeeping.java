package tms.alarm;

import java.sql.SQLException;
import java.time.Instant;
import tms.history.HistoryWriter;
import tms.message.RepeatKey;
import tms.outbox.Outbox;
import tms.outbox.TextTable;
import tms.store.Sql;

/** Keeps the file from growing, and erases words whose time in the history is over. */
public final class Housekeeping {
    private static final String TEXTS_TO_ERASE = "erase_ms <= ? AND status <> 'queued'";
    private static final String QUESTIONS_TO_ERASE = "finished_ms + history_ms <= ? AND text <> ''";

    private Housekeeping() {}

    /** It runs when texts are stored and when they are delivered, since either may be all that happens. */
    public static void run(Sql sql, Instant now) throws SQLException {
        Instant oldest = now.minus(Outbox.RETENTION);
        new TextTable(sql, now).deleteFinishedBefore(oldest);
        sql.update("DELETE FROM claims WHERE until_ms < ?", oldest);
        sql.update("DELETE FROM tasks WHERE done AND received_ms < ?", now.minus(RepeatKey.WINDOW));
        new QuestionTable(sql, now).deleteEndedBefore(oldest);
        HistoryWriter.deleteOld(sql, now);
        eraseWords(sql, now);
    }

    private static void eraseWords(Sql sql, Instant now) throws SQLException {
        int erased = sql.update(
                "UPDATE texts SET text = '', subject = '', address = '', erase_ms = NULL WHERE " + TEXTS_TO_ERASE, now);
        for (long id : sql.numbers("SELECT id FROM questions WHERE " + QUESTIONS_TO_ERASE, now)) {
            erased += sql.update(
                    "UPDATE questions SET text = '', subject = '', address = '', answer = '' WHERE id = ?", id);
            sql.update("DELETE FROM question_parts WHERE question_id = ?", id);
            sql.update("UPDATE steps SET detail = '' WHERE question_id = ?", id);
        }
        if (erased > 0) {
            sql.erasedWords();
        }
    }

    public static boolean hasWordsToErase(Sql sql, Instant now) throws SQLException {
        return sql.number("SELECT 1 FROM history WHERE keep_until_ms <= ? LIMIT 1", now) != 0
                || sql.number("SELECT 1 FROM texts WHERE " + TEXTS_TO_ERASE + " LIMIT 1", now) != 0
                || sql.number("SELECT 1 FROM questions WHERE " + QUESTIONS_TO_ERASE + " LIMIT 1", now) != 0;
    }
}
