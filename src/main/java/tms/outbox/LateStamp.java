package tms.outbox;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import tms.store.TextColumns;
import tms.store.Transaction;

/**
 * What a text that goes out late starts with, so that nobody acts on old news: the time at which it was raised.
 *
 * @param words empty if the text needs none
 * @param fits whether the radio has room for it beside the text. If not, it goes first as a text of its own.
 */
record LateStamp(String words, boolean fits) {
    static final int LONGEST = "2026-03-01 14:05 ".length();
    private static final Duration LATE = Duration.ofMinutes(5);
    private static final LateStamp NONE = new LateStamp("", true);

    /** A question counts from when it was asked or changed, and the turns before this one are not lateness. */
    static LateStamp of(Transaction tx, long textId) throws SQLException {
        String query = """
        SELECT texts.text, length(texts.text || texts.subject), texts.max_length,
          coalesce(changed_ms, asked_ms - asked_moved_ms, queued_ms - queued_moved_ms)
        FROM texts LEFT JOIN questions ON questions.id = question_id AND kind = 'question'
        WHERE texts.id = ? AND NOT stamped AND :now - coalesce(changed_ms, asked_ms, queued_ms) > ? + coalesce(turn * wait_ms, 0)""";
        LateStamp stamp = tx.first(
                query,
                row -> {
                    String words = PartLabel.continues(row.getString(1))
                            ? ""
                            : words(Instant.ofEpochMilli(row.getLong(4)), tx.now());
                    return new LateStamp(words, words.isEmpty() || row.getInt(2) + words.length() <= row.getInt(3));
                },
                textId,
                LATE);
        return requireNonNullElse(stamp, NONE);
    }

    private static String words(Instant raised, Instant now) {
        LocalDateTime time =
                LocalDateTime.ofInstant(raised, ZoneId.systemDefault()).truncatedTo(ChronoUnit.MINUTES);
        boolean isToday = time.toLocalDate().equals(LocalDate.ofInstant(now, ZoneId.systemDefault()));
        return (isToday ? "" : time.toLocalDate() + " ") + time.toLocalTime() + " ";
    }

    QueuedText putBefore(QueuedText text) {
        return words.isEmpty() || !fits
                ? text
                : text.withBody(words + TextColumns.of(text.pdu()).text());
    }

    /** Queues it as a text of its own, just ahead of a delivery. */
    void queueAheadOf(Transaction tx, Delivery delivery) throws SQLException {
        long textId = delivery.text().id();
        long stampId = tx.number("""
        INSERT INTO texts (kind, text, subject, stamped, queued_ms, boot, part_of,
          link, cai, group_cai, stations, target, name, address, format, service, ack_requested, port, retries, expires_ms)
        SELECT 'stamp', ?, '', 1, :now, :boot, id,
          link, cai, group_cai, stations, target, name, address, format, service, ack_requested, port, retries, expires_ms
        FROM texts WHERE id = ? RETURNING id""", words + "is when the next text was raised", textId);
        tx.update("UPDATE texts SET stamped = 1 WHERE id = ?", textId);
        DeliveryLines.addAheadOf(tx, stampId, textId);
    }
}
