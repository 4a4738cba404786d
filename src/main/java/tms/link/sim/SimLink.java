package tms.link.sim;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.Link;
import tms.link.Sockets;
import tms.protocol.Fields;
import tms.protocol.IpPacket;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.Service;
import tms.protocol.UdpPacket;

/**
 * A link to a simulated fleet. Whole IP packets are tunnelled between two loopback sockets, so that any radio can be
 * reached on any system, and none of the real ports is touched.
 */
public final class SimLink implements Link {
    /** The tunnel carries an echo as UDP on the echo port. */
    private static final int ECHO_PORT = 7;

    private final Fleet fleet;
    private final DatagramChannel pc;
    private final DatagramChannel air;
    private final ByteBuffer buffer = ByteBuffer.allocate(2048);

    public SimLink(Fleet fleet, Selector selector) throws IOException {
        this.fleet = fleet;
        pc = Sockets.udp(Sockets.LOOPBACK, 0, false, selector);
        air = Sockets.udp(Sockets.LOOPBACK, 0, false, selector);
        pc.connect(air.getLocalAddress());
        air.connect(pc.getLocalAddress());
    }

    /** Has a radio send to the PC. Any thread may call this. */
    public void transmit(int radio, int port, Pdu pdu) throws IOException {
        write(air, new UdpPacket(radio, port, Sockets.LOOPBACK, port, pdu.encode()));
    }

    @Override
    public void open(int localPort) {
        // The tunnel carries every port.
    }

    @Override
    public void retain(Set<Integer> localPorts) {
        // The tunnel carries every port.
    }

    @Override
    public void send(Endpoint to, byte[] payload) throws IOException {
        write(pc, new UdpPacket(Sockets.LOOPBACK, to.localPort(), to.address(), to.port(), payload));
        runRadios();
    }

    @Override
    public void echo(Endpoint to, int token, Duration timeout) throws IOException {
        write(pc, new UdpPacket(Sockets.LOOPBACK, token, to.address(), ECHO_PORT, new byte[0]));
    }

    @Override
    public void poll(Consumer<Arrival> receiver) throws IOException {
        runRadios();
        for (UdpPacket packet = read(pc); packet != null; packet = read(pc)) {
            receiver.accept(
                    packet.payload().length == 0
                            ? new Arrival.EchoReply(packet.source(), packet.port())
                            : new Arrival.Datagram(
                                    packet.source(), packet.sourcePort(), packet.port(), packet.payload()));
        }
    }

    private void runRadios() throws IOException {
        for (UdpPacket packet = read(air); packet != null; packet = read(air)) {
            byte[] answer = packet.payload().length == 0
                    ? packet.payload()
                    : fleet.hear(packet.destination(), packet.payload());
            if (answer != null) {
                int radio = packet.destination();
                write(air, new UdpPacket(radio, packet.port(), Sockets.LOOPBACK, packet.sourcePort(), answer));
            }
        }
    }

    private static void write(DatagramChannel channel, UdpPacket packet) throws IOException {
        channel.write(ByteBuffer.wrap(packet.encode(0, Service.NORMAL)));
    }

    private @Nullable UdpPacket read(DatagramChannel channel) throws IOException {
        if (channel.read(buffer.clear()) <= 0) {
            return null;
        }
        try {
            return UdpPacket.decode(
                    IpPacket.decode(Arrays.copyOf(buffer.array(), buffer.position()), Fields.NONE), Fields.NONE);
        } catch (MalformedException e) {
            throw new IOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        pc.close();
        air.close();
    }
}
