package tms.outbox;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.store.Transaction;

/**
 * The texts that went to a radio which cannot acknowledge, and may have been off. They are stored as sent, so they hold
 * nothing up, but until they expire each goes once more when its radio is heard, unless a ping shows that it was there.
 */
final class UnprovenTexts {
    /** If the ping's outcome is never stored, as after a kill, it counts as unanswered after this long. */
    private static final Duration LONGEST_PING = Duration.ofMinutes(1);

    private static final String OF_RADIO =
            "texts INDEXED BY unproven WHERE again_ms IS NOT NULL AND target = ?1 AND :network AND expires_ms > :now";

    private UnprovenTexts() {}

    /** Returns false if the text has been taken back meanwhile. */
    static boolean add(Transaction tx, long textId) throws SQLException {
        return tx.update("UPDATE texts SET again_ms = :now + ? WHERE id = ? AND NOT cancelled", LONGEST_PING, textId)
                > 0;
    }

    /** Returns the text's ID if it is proven. Behind an older one that goes again, it goes again too, and stays the last word. */
    static @Nullable Long pinged(Transaction tx, QueuedText text, boolean answered) throws SQLException {
        String older = "texts WHERE target = ?1 AND :network AND id < ?2 AND status = 'queued' AND pings AND tries > 0";
        boolean followsOther = tx.has(older, text.to().toString(), text.id())
                || tx.has(
                        OF_RADIO + " AND id < ?2 AND again_ms <= :now",
                        text.to().toString(),
                        text.id());
        if (answered && !followsOther) {
            return tx.update("UPDATE texts SET again_ms = NULL WHERE id = ? AND again_ms IS NOT NULL", text.id()) > 0
                    ? text.id()
                    : null;
        }
        tx.update(
                "UPDATE texts SET again_ms = ? WHERE id = ? AND again_ms IS NOT NULL",
                answered ? Instant.EPOCH : tx.now(),
                text.id());
        if (answered) {
            sendAgain(tx, due(tx, Map.of(text.to(), tx.now())));
        }
        return null;
    }

    /** Those whose radios have been heard since. */
    static List<Long> due(Transaction tx, Map<Target, Instant> heard) throws SQLException {
        List<Long> ids = new ArrayList<>();
        for (Map.Entry<Target, Instant> radio : heard.entrySet()) {
            ids.addAll(tx.numbers(
                    "SELECT id FROM " + OF_RADIO + " AND again_ms <= ?2",
                    radio.getKey().toString(),
                    radio.getValue()));
        }
        return ids;
    }

    static void sendAgain(Transaction tx, List<Long> ids) throws SQLException {
        for (long id : ids) {
            if (new TextTable(tx).requeue(id)) {
                DeliveryLines.add(tx, id, id);
            }
        }
    }

    /** Those that have expired are simply sent. */
    static void dropExpired(Transaction tx) throws SQLException {
        tx.update(
                "UPDATE texts INDEXED BY unproven SET again_ms = NULL WHERE again_ms IS NOT NULL AND expires_ms <= :now");
    }
}
