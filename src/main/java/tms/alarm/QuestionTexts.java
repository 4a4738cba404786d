package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import tms.history.HistoryWriter;
import tms.message.Format;
import tms.message.RadioProfile;
import tms.outbox.DeliveryLines;
import tms.outbox.QueuedText;
import tms.outbox.TextKind;
import tms.outbox.TextTable;
import tms.outbox.TextWriter;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.store.TextColumns;
import tms.store.Transaction;

/** Puts a question's texts in the outbox, each in its target's format, within its caller's transaction. */
final class QuestionTexts {
    private static final Duration NOTICE_LIFE = Duration.ofHours(1);

    private final Transaction tx;

    QuestionTexts(Transaction tx) {
        this.tx = tx;
    }

    /** Queues the newest words of the question, in place of any copy that still waits for the target. */
    void queueQuestion(long id, Target target) throws SQLException {
        // Cancelling a copy would start the wait for an answer, which only a transmission may.
        Instant waitEnds = tx.first(
                "SELECT wait_ends_ms FROM questions WHERE id = ? AND wait_ends_ms IS NOT NULL",
                row -> Instant.ofEpochMilli(row.getLong(1)),
                id);
        cancelFor(id, target);
        tx.update("UPDATE questions SET wait_ends_ms = ? WHERE id = ?", waitEnds, id);
        tx.update(
                "UPDATE asked SET version = (SELECT version FROM questions WHERE id = ?1) WHERE question_id = ?1 AND target = ?2",
                id,
                target.toString());
        long firstText = TextWriter.lastId(tx) + 1;
        insert(id, target, TextKind.QUESTION, parts(id));
        putInLine(id, firstText);
        // Behind an all-clear, it is not even tried while its radio is off, and the next target must not wait for that.
        if (tx.has("deliveries WHERE text_id = ? AND NOT is_first", firstText)) {
            new Escalation(tx).startWait(id, target);
        }
    }

    /** Queues a roll call for many at once, in place of all copies that still wait. */
    void queueForAll(long id, List<Target> targets) throws SQLException {
        cancelExcept(id, List.of());
        List<Pdu> parts = parts(id);
        long firstText = TextWriter.lastId(tx) + 1;
        for (Target target : targets) {
            insert(id, target, TextKind.QUESTION, parts);
        }
        putInLine(id, firstText);
    }

    private List<Pdu> parts(long id) throws SQLException {
        String query = """
        SELECT question_parts.text, subject, address, format, ack_requested
        FROM questions JOIN question_parts ON question_id = id WHERE id = ? ORDER BY position""";
        return tx.rows(query, TextColumns::readPdu, id);
    }

    void cancelFor(long id, Target target) throws SQLException {
        String waiting =
                "SELECT id FROM texts WHERE question_id = ? AND question_id <> 0 AND +target = ? AND +status = 'queued'";
        new TextTable(tx).cancelAll(tx.numbers(waiting, id, target.toString()));
    }

    /** Queues a few words about a question. They are of no use an hour later. */
    void queueNotice(long id, Target target, String words) throws SQLException {
        insert(id, target, TextKind.NOTICE, List.of(new PlainText(words)));
        putInLine(id, TextWriter.lastId(tx));
        tx.update("UPDATE texts SET expires_ms = ? WHERE id = ?", tx.now().plus(NOTICE_LIFE), TextWriter.lastId(tx));
    }

    /** Takes back a question's texts, but for its own words to some targets. */
    void cancelExcept(long id, List<Target> kept) throws SQLException {
        String query = QueuedText.SELECT + "WHERE question_id = ? AND question_id <> 0";
        for (QueuedText text : tx.rows(query, row -> QueuedText.read(row, tx.now()), id)) {
            if (text.kind() != TextKind.QUESTION || !kept.contains(text.to())) {
                new TextTable(tx).cancel(text.id());
            }
        }
        tx.update(
                "DELETE FROM scopes WHERE question_id = ? AND NOT EXISTS (SELECT 1 FROM deliveries WHERE scope_id = scopes.id)",
                id);
    }

    private void insert(long id, Target target, TextKind kind, List<Pdu> parts) throws SQLException {
        String insert = """
        INSERT INTO texts (link, cai, group_cai, stations, service, port, retries, expires_ms, boot, question_id,
          target, text, subject, address, format, ack_requested, queued_ms, kind, max_length, name)
        SELECT link, cai, group_cai, stations, iif(?9 = 'notice', 'normal', service), port,
                  retries, expires_ms, boot, id, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, max_length,
                  (SELECT name FROM question_targets WHERE question_id = ?1 AND target = ?2) FROM questions WHERE id = ?1""";
        RadioProfile profile = profileOf(id, target);
        for (Pdu part : parts) {
            TextColumns text = TextColumns.of(profile.adapt(part));
            tx.update(
                    insert,
                    id,
                    target.toString(),
                    text.text(),
                    text.subject(),
                    text.address(),
                    text.format(),
                    text.ackRequested(),
                    tx.now(),
                    kind.column());
        }
    }

    private void putInLine(long id, long firstText) throws SQLException {
        DeliveryLines.add(tx, firstText, TextWriter.lastId(tx));
        long historyMillis = tx.number("SELECT history_ms FROM questions WHERE id = ?", id);
        if (historyMillis != 0) {
            new HistoryWriter(tx, Duration.ofMillis(historyMillis)).addQueued(firstText, Long.MAX_VALUE);
        }
    }

    /** A talkgroup's member, who is no target, takes its texts as the question was typed. */
    private RadioProfile profileOf(long id, Target target) throws SQLException {
        String query = """
        SELECT format, ack_requested FROM question_targets WHERE question_id = ?1 AND target = ?2
        UNION ALL SELECT format, ack_requested FROM questions WHERE id = ?1""";
        return requireNonNull(tx.first(
                query,
                row -> new RadioProfile(Format.parse(row.getString(1)), row.getBoolean(2) && !target.isGroup()),
                id,
                target.toString()));
    }
}
