package tms.feature.listen;

import java.io.Closeable;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.feature.history.HistoryEntry;
import tms.feature.history.HistoryWriter;
import tms.feature.question.Escalation;
import tms.feature.store.Database;
import tms.feature.store.Sql;
import tms.feature.store.TextColumns;
import tms.link.LinkConfig;
import tms.message.RepeatKey;
import tms.sharing.OutboxSignal;
import tms.system.MachineClock;
import tms.system.StateFolder;

/**
 * Takes each text that a radio sends to the history and to the open questions, once, however many commands hear it and
 * however often it is retransmitted. To know a repeat it keeps a checksum of each text, and never the words.
 */
public final class Inbox implements Closeable {
    /**
     * What tells a text from others.
     *
     * @param arrivalId is the same for every command that hears one datagram
     *
     */
    public record Identity(int source, long arrivalId, RepeatKey repeat) {}

    private final Database database;
    private final LinkConfig config;
    private final @Nullable Duration retention;

    /** With no retention, the history is off. */
    public Inbox(StateFolder folder, MachineClock clock, LinkConfig config, @Nullable Duration retention) {
        this.config = config;
        this.retention = retention;
        database = new Database(folder, clock);
    }

    public boolean keepsHistory() {
        return retention != null;
    }

    /**
     * Returns whether the text answers or declines a question, or repeats one that did.
     *
     * @param wanted whether it belongs in the history even if it is no answer
     */
    public boolean take(HistoryEntry.Incoming text, Identity identity, boolean wanted) throws IOException {
        if (!(keepsHistory() && wanted) && !hasQuestions()) {
            return false;
        }
        boolean answered = database.write(Database.Durability.POWER_CUT, (sql, now) -> {
            sql.update("DELETE FROM received WHERE received_ms < ?", now.minus(RepeatKey.WINDOW));
            long id = findEarlier(sql, identity);
            if (id == 0) {
                boolean answers = new Escalation(sql, now).hear(config, text.party(), TextColumns.of(text.pdu()));
                id = remember(sql, identity, answers, now);
            }

            boolean isAnswer = sql.number("SELECT is_answer FROM received WHERE id = ?", id) != 0;
            if (retention != null
                    && (wanted || isAnswer)
                    && sql.update("UPDATE received SET in_history = 1 WHERE id = ? AND NOT in_history", id) != 0) {
                new HistoryWriter(sql, now, retention).add(config.network(), text);
            }
            return isAnswer;
        });
        if (answered) {
            OutboxSignal.send(database.folder());
        }
        return answered;
    }

    /** Closed ones count, since a late answer to one must not be taken for a new answer when it is retransmitted. */
    private boolean hasQuestions() throws IOException {
        return database.exists() && database.read((sql, now) -> sql.number("SELECT 1 FROM questions LIMIT 1")) != 0;
    }

    private long findEarlier(Sql sql, Identity identity) throws SQLException {
        long same = sql.number("SELECT id FROM received WHERE arrival = ?", identity.arrivalId);
        if (same != 0) {
            return same;
        }
        return sql.number(
                "SELECT id FROM (SELECT id, fingerprint FROM received"
                        + " WHERE link = ? AND source = ? ORDER BY id DESC LIMIT ?)"
                        + " WHERE fingerprint = ?",
                config.kind(),
                identity.source,
                identity.repeat.lookBack(),
                identity.repeat.fingerprint());
    }

    private long remember(Sql sql, Identity identity, boolean isAnswer, Instant now) throws SQLException {
        return sql.number(
                "INSERT INTO received (link, source, received_ms, arrival, fingerprint, is_answer)"
                        + " VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
                config.kind(),
                identity.source,
                now,
                identity.arrivalId,
                identity.repeat.fingerprint(),
                isAnswer);
    }

    /** A radio that has been switched on again may start its numbers afresh, so its next text is no repeat. */
    public void forgetRepeats(int source) throws IOException {
        if (database.exists() && (keepsHistory() || hasQuestions())) {
            database.write(
                    Database.Durability.KILL,
                    (sql, now) -> sql.update("UPDATE received SET fingerprint = NULL WHERE source = ?", source));
        }
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}
