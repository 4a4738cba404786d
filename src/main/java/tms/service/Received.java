package tms.service;

import tms.link.Arrival;
import tms.message.Format;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;

/**
 * A PDU that a listener has taken.
 *
 * @param from who sent it
 * @param datagram how it came
 * @param pdu what it says
 */
public record Received(Target from, Arrival.Datagram datagram, Pdu pdu) {
    /** Whether it is known to have gone to a talkgroup, in which case nothing answers it. */
    boolean isForGroup() {
        return datagram.to() != null && datagram.to().isGroup();
    }

    Format format() {
        return pdu instanceof Text ? Format.MOTOROLA : Format.DMR_STANDARD;
    }

    String body() {
        return pdu instanceof Text text ? text.body() : ((PlainText) pdu).body();
    }
}
