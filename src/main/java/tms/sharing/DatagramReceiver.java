package tms.sharing;

import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.protocol.Pdu;

/** Receives the datagrams that a session listens for. */
@FunctionalInterface
public interface DatagramReceiver {
    /** The way back to a datagram's sender. */
    @FunctionalInterface
    interface Confirmation {
        /** Tells the sender that its datagram has been taken, with a PDU if its format has one for that. */
        void send(@Nullable Pdu answer);
    }

    /** The ID is the same for every command that hears this datagram, and differs from that of any other. */
    void arrived(Arrival.Datagram datagram, long arrivalId, Confirmation confirmation);
}
