package tms.link;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.position.Lrrp;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;

/** What comes back over a link. */
public sealed interface Arrival {
    /** A UDP datagram. Only a link that hears the air itself can tell whom it was for. */
    record Datagram(int source, @Nullable Target to, Via via, byte[] payload) implements Arrival {
        /** The port alone does not tell, since {@code --local-port} may name it for texts. */
        public boolean isLrrp() {
            return via.localPort() == Lrrp.PORT && payload.length > 0 && Lrrp.Type.of(payload[0]) != null;
        }

        /** Reads the payload by the port that it came to, or else by its content. */
        public Pdu pdu() throws MalformedException {

            Port port = Port.of(via.localPort());
            return port == null ? Pdu.decode(payload) : port.decode(payload, Fields.NONE);
        }

        /** Returns null for a malformed payload, which only the listener reports. */
        public @Nullable Pdu pduIfWellFormed() {
            try {
                return pdu();
            } catch (MalformedException e) {
                return null;
            }
        }
    }

    /**
     * The report that something was not delivered.
     *
     * @param destination where it was going
     * @param port its port there; 0 for an echo
     * @param quoted as much of its payload as the report repeats, which may be nothing
     * @param station the control station that it went by, or 0 if that is not known
     * @param cause the reason, in words
     * @param passing whether the reason may be no more than a busy moment
     */
    record Refusal(int destination, int port, byte[] quoted, int station, String cause, boolean passing)
            implements Arrival {
        /**
         * Whether this may be about a packet that went to its destination by a station, which is 0 if that is not
         * known.
         */
        public boolean fits(OutboundPacket packet, int sentBy) {
            byte[] payload = packet.payload();
            int size = Math.min(quoted.length, payload.length);
            return port == packet.port()
                    && (station == 0 || sentBy == 0 || station == sentBy)
                    && Arrays.equals(quoted, 0, size, payload, 0, size);
        }
    }

    /** The word of a link that {@link Link#provesTransmissions} on whether a packet has left it whole. */
    record Proof(OutboundPacket packet, boolean left) implements Arrival {}

    /** The answer to an echo. */
    record EchoReply(int source, int token) implements Arrival {}

    /** Something that every command on the link should be told. */
    record Warning(String message) implements Arrival {}
}
