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
        String query = """
        SELECT question_parts.text, subject, address, format, ack_requested
        FROM questions JOIN question_parts ON question_id = id WHERE id = ? ORDER BY position""";
        // Cancelling a copy would start the wait for an answer, which only a transmission may.
        Instant waitEnds = tx.first(
                "SELECT wait_ends_ms FROM questions WHERE id = ? AND wait_ends_ms IS NOT NULL",
                row -> Instant.ofEpochMilli(row.getLong(1)),
                id);
        String waiting =
                "SELECT id FROM texts WHERE question_id = ? AND question_id <> 0 AND +target = ? AND +status = 'queued'";
        new TextTable(tx).cancelAll(tx.numbers(waiting, id, target.toString()));
        tx.update("UPDATE questions SET wait_ends_ms = ? WHERE id = ?", waitEnds, id);
        tx.update(
                "UPDATE asked SET version = (SELECT version FROM questions WHERE id = ?1) WHERE question_id = ?1 AND target = ?2",
                id,
                target.toString());
        queue(id, target, TextKind.QUESTION, tx.rows(query, TextColumns::readPdu, id));
    }

    /** Queues a few words about a question. They are of no use an hour later. */
    void queueNotice(long id, Target target, String words) throws SQLException {
        queue(id, target, TextKind.NOTICE, List.of(new PlainText(words)));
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

    private void queue(long id, Target target, TextKind kind, List<Pdu> parts) throws SQLException {
        String insert = """
        INSERT INTO texts (link, cai, group_cai, stations, service, port, retries, expires_ms, boot, question_id,
          target, text, subject, address, format, ack_requested, queued_ms, kind)
        SELECT link, cai, group_cai, stations, iif(?9 = 'notice', 'normal', service), port,
                  retries, expires_ms, boot, id, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9
        FROM questions WHERE id = ?1""";
        RadioProfile profile = profileOf(id, target);
        long firstText = TextWriter.lastId(tx) + 1;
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
        addDeliveries(firstText);
        long historyMillis = tx.number("SELECT history_ms FROM questions WHERE id = ?", id);
        if (historyMillis != 0) {
            new HistoryWriter(tx, Duration.ofMillis(historyMillis)).addQueued(firstText, Long.MAX_VALUE);
        }
    }

    private RadioProfile profileOf(long id, Target target) throws SQLException {
        return requireNonNull(tx.first(
                "SELECT format, ack_requested FROM question_targets WHERE question_id = ? AND target = ?",
                row -> new RadioProfile(Format.parse(row.getString(1)), row.getBoolean(2) && !target.isGroup()),
                id,
                target.toString()));
    }

    private void addDeliveries(long firstText) throws SQLException {
        long scope = requireNonNull(QueuedText.find(tx, firstText)).scope().id(tx);
        DeliveryLines.add(tx, firstText, new DeliveryLines.Scopes(scope, scope), true);
    }
}
