package tms.feature.dispatch;

import java.sql.SQLException;
import java.time.Instant;
import tms.feature.history.HistoryWriter;
import tms.feature.hook.TaskStore;
import tms.feature.outbox.Outbox;
import tms.feature.outbox.TextTable;
import tms.feature.question.QuestionTable;
import tms.feature.store.Sql;

/** Keeps the file from growing. It runs when texts are stored and when they are delivered, since either may be all that happens. */
public final class Housekeeping {
    private Housekeeping() {}

    public static void run(Sql sql, Instant now) throws SQLException {
        Instant oldest = now.minus(Outbox.RETENTION);
        new TextTable(sql, now).deleteFinishedBefore(oldest);
        sql.update("DELETE FROM claims WHERE until_ms < ?", oldest);
        TaskStore.deleteFinished(sql, now);
        new QuestionTable(sql, now).deleteEndedBefore(oldest);
        HistoryWriter.deleteOld(sql, now);
    }

    static boolean hasWordsToErase(Sql sql, Instant now) throws SQLException {
        return sql.number("SELECT 1 FROM history WHERE keep_until_ms <= ? LIMIT 1", now) != 0;
    }
}
