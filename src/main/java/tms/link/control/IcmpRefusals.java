package tms.link.control;

import java.util.function.Consumer;
import tms.link.Arrival;
import tms.protocol.IcmpError;

/** Says what an ICMP error means, and whose fault it is. */
final class IcmpRefusals {
    /** Source quench. A control station has then dropped the datagram. */
    static final IcmpError NO_ROOM = new IcmpError(4, 0);

    private static final int UNREACHABLE = 3;

    private IcmpRefusals() {}

    static void report(NativeSocket.Packet packet, int station, Consumer<Arrival> receiver) {
        IcmpError error = packet.error();

        if (error != null && IcmpError.isError(error.type())) {
            String cause = cause(error, LiveHost.isOwn(packet.reporter()));
            receiver.accept(new Arrival.Refusal(
                    packet.address(), packet.port(), packet.data(), station, cause, isPassing(error)));
        }
    }

    static Arrival.Refusal ofEcho(int destination, IcmpError error, boolean reportedHere) {
        return new Arrival.Refusal(destination, 0, new byte[0], 0, cause(error, reportedHere), isPassing(error));
    }

    /** This machine reports "host unreachable" to itself when its next hop does not answer ARP. */
    private static String cause(IcmpError error, boolean reportedHere) {
        if (isNoHost(error) && reportedHere) {
            return "the control station does not answer on its cable; switch it off and on";
        }
        return error.meaning();
    }

    private static boolean isPassing(IcmpError error) {
        return isNoHost(error) || error.type() == NO_ROOM.type();
    }

    private static boolean isNoHost(IcmpError error) {
        return error.type() == UNREACHABLE && error.code() == 1;
    }
}
