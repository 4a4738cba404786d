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
            String cause = cause(error, LiveHost.isOwn(packet.reporter()));
            receiver.accept(new Arrival.Refusal(
                    packet.address(), packet.port(), packet.data(), station, cause, isNoHost(error)));
        }
    }

    static Arrival.Refusal ofEcho(int destination, IcmpError error, boolean reportedHere) {
        return new Arrival.Refusal(destination, 0, new byte[0], 0, cause(error, reportedHere), isNoHost(error));
    }

    /** This machine reports "host unreachable" to itself when its next hop does not answer ARP. */
    private static String cause(IcmpError error, boolean reportedHere) {
        if (isNoHost(error) && reportedHere) {
            return "the control station does not answer on its cable; switch it off and on";
        }
        return error.meaning();
    }

    private static boolean isNoHost(IcmpError error) {
        return error.type() == UNREACHABLE && error.code() == 1;
    }
}
