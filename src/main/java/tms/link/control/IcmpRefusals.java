package tms.link.control;

import java.util.function.Consumer;
import tms.link.Arrival;
import tms.protocol.IcmpError;

/** Says what an ICMP error means, and whose fault it is. */
final class IcmpRefusals {
    private static final int UNREACHABLE = 3;
    private static final int SOURCE_QUENCH = 4;

    private IcmpRefusals() {}

    static void report(NativeSocket.Packet packet, int station, Consumer<Arrival> receiver) {
        IcmpError error = packet.error();
        // Source quench asks to slow down, and does not say that anything was lost.
        if (error != null && IcmpError.isError(error.type()) && error.type() != SOURCE_QUENCH) {
            receiver.accept(of(
                    packet.address(), packet.port(), packet.data(), station, error, LiveHost.isOwn(packet.reporter())));
        }
    }

    /** This machine reports "host unreachable" to itself when its next hop does not answer ARP. */
    static Arrival.Refusal of(int destination, int port, byte[] quoted, int station, IcmpError error, boolean own) {
        boolean noHost = error.type() == UNREACHABLE && error.code() == 1;
        String cause;
        if (noHost && own) {
            cause = "the control station does not answer on its cable; switch it off and on";
        } else {
            cause = error.meaning();
        }
        return new Arrival.Refusal(destination, port, quoted, station, cause, noHost);
    }
}
