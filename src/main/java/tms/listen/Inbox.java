package tms.listen;

import java.io.Closeable;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.alarm.Answers;
import tms.history.HistoryEntry;
import tms.history.HistoryWriter;
import tms.link.LinkConfig;
import tms.message.Contacts;
import tms.message.RepeatKey;
import tms.protocol.Pdu;
import tms.sharing.OutboxSignal;
import tms.station.cache.RadioNotes;
import tms.store.Database;
import tms.store.Sql;
import tms.store.TextColumns;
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
     * @param heard when it came
     *
     */
    public record Identity(int source, long arrivalId, RepeatKey repeat, MachineClock.Reading heard) {}

    private final Database database;

    /** A second connection, which only reads, and so can answer while the first waits for the write lock. */
    private final Database reader;

    private final MachineClock clock;
    private final Supplier<Contacts> contacts;
    private final LinkConfig config;
    private final @Nullable Duration retention;

    /** With no retention, the history is off. */
    public Inbox(
            StateFolder folder,
            MachineClock clock,
            LinkConfig config,
            @Nullable Duration retention,
            Supplier<Contacts> contacts) {
        this.clock = clock;
        this.contacts = contacts;
        reader = new Database(folder, clock);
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
        Answers.Result result =
                database.write(Database.Durability.POWER_CUT, (sql, now) -> store(sql, now, text, identity, wanted));
        if (result.question() != null) {
            OutboxSignal.send(database.folder());
        }
        return result.isAnswer();
    }

    private Answers.Result store(Sql sql, Instant now, HistoryEntry.Incoming text, Identity identity, boolean wanted)
            throws SQLException {
        sql.update("DELETE FROM received WHERE received_ms < ?", now.minus(RepeatKey.WINDOW));
        Answers.Result result = Answers.Result.NONE;
        long id = findEarlier(sql, identity);
        if (id == 0) {
            result = new Answers(sql, now, config).hear(heard(text, identity, now), contacts.get());
            id = remember(sql, identity, result.isAnswer(), now);
        }
        boolean isAnswer = sql.number("SELECT is_answer FROM received WHERE id = ?", id) != 0;
        if (retention != null
                && (wanted || isAnswer)
                && sql.update("UPDATE received SET in_history = 1 WHERE id = ? AND NOT in_history", id) != 0) {
            new HistoryWriter(sql, now, retention).add(config.network(), text, result.question());
        }
        return new Answers.Result(isAnswer, result.question());
    }

    private Answers.Heard heard(HistoryEntry.Incoming text, Identity identity, Instant now) {
        boolean toTalkgroup = text.to() != null && text.to().isGroup();
        boolean plainTextSince = new RadioNotes(database.folder()).hasPlainTextSinceQuestion(identity.source);
        return new Answers.Heard(
                text.party(),
                TextColumns.of(text.pdu()),
                toTalkgroup,
                now.minus(clock.read().since(identity.heard)),
                plainTextSince);
    }

    public Identity identify(int source, long arrivalId, Pdu text) {
        return new Identity(source, arrivalId, RepeatKey.of(text), clock.read());
    }

    /** Whether {@link #take} would find an answer. Another thread may ask this while that one waits. */
    public boolean isAnswer(HistoryEntry.Incoming text, Identity identity) throws IOException {
        try (reader) {
            return reader.exists()
                    && reader.read((sql, now) -> new Answers(sql, now, config).isAnswer(heard(text, identity, now)));
        }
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
