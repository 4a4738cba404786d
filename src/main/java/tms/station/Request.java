package tms.station;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.link.OutboundPacket;
import tms.link.Via;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.Pdu;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;

/**
 * One thing to transmit, and how hard to try.
 *
 * @param to where it goes
 * @param pdu what goes there; none to ask whether the radio is there
 * @param service how urgent it is
 * @param via the way that the link is to take
 * @param numbering where a {@link Text}'s sequence number comes from
 * @param policy waits, retries and pace
 * @param kept how it is kept, if it comes from the outbox
 */
public record Request(
        Target to,
        @Nullable Pdu pdu,
        Service service,
        Via via,
        Numbering numbering,
        SendPolicy policy,
        @Nullable Kept kept) {
    /** Where a text's sequence number comes from. */
    public enum Numbering {
        /** The destination's next. */
        NEXT,
        /** The one in the PDU. */
        FIXED,
        /** The one in the PDU if this text is still the destination's latest, otherwise the next. */
        RESUMED
    }

    /**
     * A text that may be asked for again, even by another process.
     *
     * @param key tells it from every other text, so that it gets the same number each time
     * @param expires the time of day from which it must not be transmitted
     * @param yields whether it gives way to all other traffic
     */
    public record Kept(long key, Instant expires, boolean yields) {}

    /** The kinds of answer. A radio may owe one of each at a time. */
    enum ResponseType {
        ACK,
        SERVICE_ACK,
        PRESENT,
        ECHO
    }

    public Request(Target to, @Nullable Pdu pdu, Via via, SendPolicy policy) {
        this(to, pdu, Service.NORMAL, via, Numbering.NEXT, policy, null);
    }

    /** What the link gets, before it is numbered. */
    public OutboundPacket outbound() {
        return outbound(null, Duration.ZERO);
    }

    OutboundPacket outbound(@Nullable Integer seq, Duration timeout) {
        return new OutboundPacket(
                to,
                pdu instanceof Text text && seq != null ? text.withSeq(seq) : pdu,
                requireNonNullElse(seq, 0),
                service,
                via,
                timeout);
    }

    /** From -1, for what yields, to 2. */
    int urgency() {
        return kept != null && kept.yields ? -1 : service.urgency();
    }

    ResponseType responseType() {
        if (pdu == null) {
            return ResponseType.ECHO;
        }
        return pdu instanceof Availability
                ? ResponseType.SERVICE_ACK
                : pdu instanceof Ars ? ResponseType.PRESENT : ResponseType.ACK;
    }

    public boolean awaitsAnswer() {
        return outbound().awaitsAnswer();
    }
}
