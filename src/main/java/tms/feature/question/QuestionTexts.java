package tms.feature.question;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import tms.feature.history.HistoryWriter;
import tms.feature.outbox.DeliveryLines;
import tms.feature.outbox.QueuedText;
import tms.feature.outbox.TextKind;
import tms.feature.outbox.TextWriter;
import tms.feature.store.Sql;
import tms.feature.store.TextColumns;
import tms.link.Via;
import tms.message.Format;
import tms.message.RadioProfile;
import tms.protocol.Pdu;
import tms.protocol.Target;

/** Puts a question's texts in the outbox, each in its target's format, within its caller's transaction. */
final class QuestionTexts {
    private final Sql sql;
    private final Instant now;

    QuestionTexts(Sql sql, Instant now) {
        this.sql = sql;
        this.now = now;
    }

    /** Queues the question's parts as they stand now. */
    void queueQuestion(long id, Target target) throws SQLException {
        String query = """
        SELECT question_parts.text, subject, address, format, ack_requested
        FROM questions JOIN question_parts ON question_id = id WHERE id = ? ORDER BY position""";
        queue(id, target, TextKind.QUESTION, sql.rows(query, TextColumns::readPdu, id));
    }

    private void queue(long id, Target target, TextKind kind, List<Pdu> parts) throws SQLException {
        String insert = """
        INSERT INTO texts (link, cai, group_cai, stations, service, port, retries, expires_ms, boot, question_id,
          target, text, subject, address, format, ack_requested, queued_ms, kind)
        SELECT link, cai, group_cai, stations, service, port, retries, expires_ms, boot, id, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9
        FROM questions WHERE id = ?1""";
        RadioProfile profile = profileOf(id, target);
        long firstText = TextWriter.lastId(sql) + 1;
        for (Pdu part : parts) {
            TextColumns text = TextColumns.of(profile.adapt(part), Via.ANY.withFormat(profile.format()));
            sql.update(
                    insert,
                    id,
                    target.toString(),
                    text.text(),
                    text.subject(),
                    text.address(),
                    text.format(),
                    text.ackRequested(),
                    now,
                    kind.column());
        }
        addDeliveries(firstText);
        long historyMillis = sql.number("SELECT history_ms FROM questions WHERE id = ?", id);
        if (historyMillis != 0) {
            new HistoryWriter(sql, now, Duration.ofMillis(historyMillis)).addQueued(firstText, Long.MAX_VALUE);
        }
    }

    private RadioProfile profileOf(long id, Target target) throws SQLException {
        return requireNonNull(sql.first(
                "SELECT format, ack_requested FROM question_targets WHERE question_id = ? AND target = ?",
                row -> new RadioProfile(Format.parse(row.getString(1)), row.getBoolean(2) && !target.isGroup()),
                id,
                target.toString()));
    }

    private void addDeliveries(long firstText) throws SQLException {
        long scope =
                requireNonNull(QueuedText.find(sql, firstText, now)).scope().id(sql);
        DeliveryLines.add(sql, now, firstText, new DeliveryLines.Scopes(scope, scope), true);
    }
}
