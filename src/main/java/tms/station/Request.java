package tms.station;

import org.jspecify.annotations.Nullable;
import tms.link.Endpoint;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;

/**
 * One thing to transmit, and how hard to try.
 *
 * @param to where it goes
 * @param pdu what goes there; none for an ICMP echo
 * @param numbering where a {@link Text}'s sequence number comes from
 * @param policy waits, retries and pace
 */
public record Request(Endpoint to, @Nullable Pdu pdu, Numbering numbering, Policy policy) {
    private static final int ECHO_SIZE = 8;

    /** Where a text's sequence number comes from. */
    public enum Numbering {
        /** The destination's next. */
        NEXT,
        /** The one in the PDU. */
        FIXED,
        /** The one in the PDU if this text is still the destination's latest, otherwise the next. */
        RESUMED
    }

    /** The kinds of answer. A radio may owe one of each at a time. */
    enum Answer {
        ACK,
        SERVICE_ACK,
        PRESENT,
        ECHO
    }

    public Request(Endpoint to, @Nullable Pdu pdu, Policy policy) {
        this(to, pdu, Numbering.NEXT, policy);
    }

    /** The payload's size, which decides the airtime. */
    public int size() {
        return pdu == null ? ECHO_SIZE : pdu.encode().length;
    }

    Answer answer() {
        if (pdu == null) {
            return Answer.ECHO;
        }
        return pdu instanceof Availability ? Answer.SERVICE_ACK : pdu instanceof Ars ? Answer.PRESENT : Answer.ACK;
    }

    boolean awaitsAnswer() {
        return !to.target().isGroup()
                && !(pdu instanceof PlainText)
                && !(pdu instanceof Text text && !text.ackRequested());
    }
}
