package tms.listen;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.history.HistoryEntry;
import tms.link.Arrival;
import tms.message.Contacts;
import tms.message.Format;
import tms.protocol.Ack;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.strings.Choices;
import tms.strings.SafeText;

/**
 * A PDU that a listener has taken.
 *
 * @param from who sent it
 * @param datagram how it came
 * @param pdu what it says
 */
public record Received(Target from, Arrival.Datagram datagram, Pdu pdu) {
    /** Returns null unless the datagram is a well-formed text. */
    public static @Nullable Received textOrNull(Target from, Arrival.Datagram datagram) {
        Pdu pdu = datagram.pduIfWellFormed();
        if (pdu instanceof Text || pdu instanceof PlainText) {
            return new Received(from, datagram, pdu);
        }
        return null;
    }

    /** Whether the datagram is known to have gone to a talkgroup, in which case nothing answers it. */
    public boolean isForGroup() {
        return datagram.to() != null && datagram.to().isGroup();
    }

    Format format() {
        return Format.of(pdu);
    }

    public HistoryEntry.Incoming asHistory(Instant time, Contacts contacts) {
        return new HistoryEntry.Incoming(
                time,
                from,
                contacts.nameToRecord(from),
                pdu,
                datagram.via().station(),
                datagram.to(),
                datagram.via().localPort(),
                datagram.payload());
    }

    public String body() {
        return pdu instanceof Text text ? text.body() : ((PlainText) pdu).body();
    }

    /** What a hook is told of a text. No variable can hold a NUL. */
    Map<String, String> variables(String messageId) {
        Map<String, String> variables = new HashMap<>();
        // The ID may have come from a store that is shared.
        variables.put("TMS_MSG_ID", messageId.replaceAll("[^0-9a-f]", ""));
        variables.put("TMS_MSG_FROM", ListenerRules.idOf(from));
        variables.put("TMS_MSG_TO", Objects.toString(datagram.to(), ""));
        variables.put("TMS_MSG_FORMAT", Choices.name(pdu instanceof Text ? Format.MOTOROLA : Format.DMR_STANDARD));
        variables.put("TMS_MSG_SEQ", "");
        variables.put("TMS_MSG_SUBJECT", "");
        variables.put("TMS_MSG_ADDRESS", "");
        if (pdu instanceof Text text) {
            variables.put("TMS_MSG_SEQ", Integer.toString(text.seq()));
            variables.put("TMS_MSG_SUBJECT", text.subject().replace("\0", ""));
            variables.put("TMS_MSG_ADDRESS", SafeText.line(text.address()));
        }
        return variables;
    }

    boolean isText() {
        return pdu instanceof Text || pdu instanceof PlainText;
    }

    /** The PDU that tells a text's sender that it has arrived, if the sender wants one. */
    @Nullable
    public Ack acknowledgement() {
        return wantsAcknowledgement() ? new Ack(((Text) pdu).seq(), false) : null;
    }

    boolean wantsAcknowledgement() {
        return pdu instanceof Text text && text.ackRequested() && !isForGroup();
    }
}
