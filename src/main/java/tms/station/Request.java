package tms.station;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.link.OutboundPacket;
import tms.link.Via;
import tms.message.RadioProfile;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.LrrpPdu;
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
 */
public record Request(Target to, @Nullable Pdu pdu, Service service, Via via, Numbering numbering, SendPolicy policy) {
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
    enum ResponseType {
        ACK,
        SERVICE_ACK,
        PRESENT,
        ECHO,
        LRRP
    }

    public Request(Target to, @Nullable Pdu pdu, Via via, SendPolicy policy) {
        this(to, pdu, Service.NORMAL, via, Numbering.NEXT, policy);
    }

    /** This request with a given number. A PDU that carries none is left as it is. */
    public Request numbered(int seq, Numbering kind) {
        if (pdu instanceof Text text) {
            return new Request(to, text.withSeq(seq), service, via, kind, policy);
        }
        return this;
    }

    /** This text for a target, as that target takes it. */
    public Request adaptedTo(Target target, RadioProfile profile) {
        return new Request(target, profile.adapt(requireNonNull(pdu)), service, via, numbering, policy);
    }

    /** What the link gets, before it is numbered. */
    public OutboundPacket packet() {
        return packet(null, Duration.ZERO);
    }

    OutboundPacket packet(@Nullable Integer seq, Duration timeout) {
        Pdu numbered = pdu;
        if (pdu instanceof Text text && seq != null) {
            numbered = text.withSeq(seq);
        }
        return new OutboundPacket(to, numbered, requireNonNullElse(seq, 0), service, via, timeout);
    }

    ResponseType responseType() {
        if (pdu == null) {
            return ResponseType.ECHO;
        }
        if (pdu instanceof LrrpPdu) {
            return ResponseType.LRRP;
        }
        if (pdu instanceof Availability) {
            return ResponseType.SERVICE_ACK;
        }
        return pdu instanceof Ars ? ResponseType.PRESENT : ResponseType.ACK;
    }

    public boolean awaitsAnswer() {
        return packet().awaitsAnswer();
    }
}
