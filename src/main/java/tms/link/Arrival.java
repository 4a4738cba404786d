package tms.link;

import tms.protocol.Fields;
import tms.protocol.IcmpError;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.Port;

/** What comes back over a link. */
public sealed interface Arrival {
    /** A UDP datagram. */
    record Datagram(int source, int sourcePort, int localPort, byte[] payload) implements Arrival {
        /** Reads the payload by the port that it came to, or else by its content. */
        public Pdu pdu() throws MalformedException {
            Port port = Port.of(localPort);
            return port == null ? Pdu.decode(payload) : port.decode(payload, Fields.NONE);
        }
    }

    /** An ICMP error about something that was sent to this address and port. */
    record Bounce(int destination, int port, IcmpError error) implements Arrival {}

    /** The answer to an echo. */
    record EchoReply(int source, int token) implements Arrival {}
}
