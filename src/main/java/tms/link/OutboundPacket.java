package tms.link;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.LrrpPdu;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;

/**
 * What a link carries.
 *
 * @param to a radio, a talkgroup or an address
 * @param pdu what goes there; none to ask whether the radio is there
 * @param token what the answer to that question repeats: 16 bits
 * @param service how urgent it is
 * @param via the way to take
 * @param timeout how long an answer is of use
 */
public record OutboundPacket(Target to, @Nullable Pdu pdu, int token, Service service, Via via, Duration timeout) {
    private static final int ECHO_SIZE = 8;

    /** An acknowledgement or the like, which goes back the way that its cause came. */
    public static OutboundPacket answer(Target to, Pdu pdu, Via via) {
        return new OutboundPacket(to, pdu, 0, Service.NORMAL, via, Duration.ZERO);
    }

    public byte[] payload() {

        return pdu == null ? new byte[ECHO_SIZE] : pdu.encode();
    }

    /** The port that it goes to; 0 for an echo. */
    public int port() {
        if (pdu == null) {
            return 0;
        }
        if (via.port() != 0) {
            return via.port();
        }
        return Port.of(pdu).number();
    }

    public boolean awaitsAnswer() {
        return !to.isGroup()
                && (pdu == null
                        || pdu instanceof LrrpPdu
                        || pdu instanceof Availability
                        || (pdu instanceof Text text && text.ackRequested())
                        || (pdu instanceof Ars ars && ars.kind() == Ars.Kind.QUERY));
    }
}
