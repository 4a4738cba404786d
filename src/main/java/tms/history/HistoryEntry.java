package tms.history;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Outcome;
import tms.station.Request;
import tms.strings.Wording;

/** A text in the history. */
public sealed interface HistoryEntry {
    /** When it was received, queued, or first transmitted by a direct send. */
    Instant time();

    /** Its sender, or its target. */
    Target party();

    /** The party's name at the time: empty if it had none, and null if that is not known. */
    @Nullable
    String name();

    /** The contacts, with the party called as it was at the time. */
    default Contacts namesIn(Contacts contacts) {
        return contacts.asRecorded(party(), name());
    }

    /** A {@link Text} or a {@link PlainText}. */
    Pdu pdu();

    /** The control station that it came or went by, or 0. */
    int station();

    /**
     * A text from a radio.
     *
     * @param to whom it was for, where the link can tell
     * @param port the local port that it came to
     */
    record Incoming(
            Instant time,
            Target party,
            @Nullable String name,
            Pdu pdu,
            int station,
            @Nullable Target to,
            int port,
            byte[] payload)
            implements HistoryEntry {}

    /**
     * A text to a radio or a talkgroup.
     *
     * @param textId its ID in the outbox, or 0 if it was sent directly
     */
    record Outgoing(
            Instant time,
            Target party,
            @Nullable String name,
            Pdu pdu,
            int station,
            Service service,
            DeliveryState delivery,
            long textId)
            implements HistoryEntry {
        /** A text that was sent directly, and has just got its outcome. */
        public static Outgoing of(Instant now, Request request, Outcome outcome, Contacts contacts) {
            var delivery = new DeliveryState(
                    Wording.key(outcome.status()),
                    outcome.seq(),
                    outcome.attempts(),
                    outcome.elapsed(),
                    outcome.error());
            return new Outgoing(
                    now.minus(outcome.elapsed()),
                    request.to(),
                    contacts.nameToRecord(request.to()),
                    requireNonNull(request.pdu()),
                    outcome.station(),
                    request.service(),
                    delivery,
                    0);
        }
    }

    /**
     * What has become of an outgoing text.
     *
     * @param status queued, expired, cancelled, or an outcome as send names it
     * @param elapsed from the entry's time to its outcome; zero while it has none
     */
    record DeliveryState(
            String status,
            @Nullable Integer seq,
            int tries,
            Duration elapsed,
            @Nullable String error) {}
}
