package tms.history;

import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Text;
import tms.store.StoredClock;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.strings.Choices;

/** Adds texts to the history, within its caller's transaction. */
public final class HistoryWriter {
    private final Transaction tx;
    private final Duration retention;

    public HistoryWriter(Transaction tx, Duration retention) {
        this.tx = tx;
        this.retention = retention;
    }

    /** An answer keeps the words of its question, so that a search for those finds it. */
    public void add(HistoryEntry entry, @Nullable String inReplyTo) throws SQLException {
        TextColumns text = TextColumns.of(entry.pdu());
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        row.put("time_ms", entry.time());
        row.put("keep_until_ms", tx.now().plus(retention));
        row.put("boot", StoredClock.boot(tx));
        row.put("cai", tx.config().network().cai());
        row.put("party", entry.party().toString());
        row.put("party_id", entry.party().hasId() ? entry.party().id() : 0);
        row.put("name", entry.name());
        row.put("text", text.text());
        row.put("in_reply_to", inReplyTo);
        row.put("subject", text.subject());
        row.put("address", text.address());
        row.put("format", text.format());
        row.put("ack_requested", text.ackRequested());
        if (entry.station() != 0) {
            row.put("station", Ipv4.format(entry.station()));
        }

        if (entry instanceof HistoryEntry.Incoming incoming) {
            row.put("direction", "in");
            row.put("destination", Objects.toString(incoming.to(), null));
            row.put("port", incoming.port());
            row.put("payload", incoming.payload());
            if (incoming.pdu() instanceof Text numbered) {
                row.put("seq", numbered.seq());
            }
        } else if (entry instanceof HistoryEntry.Outgoing outgoing) {
            HistoryEntry.DeliveryState delivery = outgoing.delivery();
            row.put("direction", "out");
            row.put("service", Choices.name(outgoing.service()));
            row.put("status", delivery.status());
            row.put("seq", delivery.seq());
            row.put("tries", delivery.tries());
            row.put("elapsed_ms", delivery.elapsed());
            row.put("error", delivery.error());
        }
        tx.insert("history", row);
    }

    /**
     * Adds the outbox's texts in a range of IDs, unless they are there. Their outcomes are read from the outbox for as
     * long as that keeps them, and a trigger copies them here when it lets go.
     */
    public void addQueued(long firstId, long lastId) throws SQLException {
        String statement = """
                INSERT OR IGNORE INTO history (time_ms, keep_until_ms, boot, name, cai, direction, party, party_id,
                    text, subject, address, format, ack_requested, service, status, text_id)
                SELECT queued_ms - queued_moved_ms, ?, boot, name, cai, 'out', target,
                    iif(target LIKE '%.%', 0, CAST(substr(target, instr(target, ':') + 1) AS INTEGER)),
                    text, subject, address, format, ack_requested, service, status, id
                FROM texts WHERE id BETWEEN ? AND ? ORDER BY id""";
        tx.update(statement, tx.now().plus(retention), firstId, lastId);
        tx.update(
                "UPDATE texts SET erase_ms = ? WHERE id BETWEEN ? AND ? AND erase_ms IS NULL",
                tx.now().plus(retention),
                firstId,
                lastId);
    }

    public static void deleteOld(Transaction tx) throws SQLException {
        if (tx.update("DELETE FROM history WHERE keep_until_ms <= ?", tx.now()) > 0) {
            tx.erasedWords();
        }
    }
}
