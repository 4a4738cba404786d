package tms.link;

import tms.protocol.Ipv4;
import tms.system.Log;

/** The lines by which {@code -v} shows datagrams. {@code tms decode} reads them, so their form must not change. */
public final class DatagramLog {
    private DatagramLog() {}

    /** The line is made only if it is logged. */
    public static Object out(int address, OutboundPacket packet) {
        return new Line("out to ", address, packet.port(), packet.payload());
    }

    public static Object in(Arrival.Datagram datagram) {
        return new Line("in from ", datagram.source(), datagram.via().localPort(), datagram.payload());
    }

    private record Line(String direction, int address, int port, byte[] payload) {
        @Override
        public String toString() {
            if (port == 0) {
                return "echo " + direction + Ipv4.format(address);
            }
            return Log.join("datagram ", direction, Ipv4.format(address), " port ", port, ": ", payload);
        }
    }
}
