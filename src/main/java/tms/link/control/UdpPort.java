package tms.link.control;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.Selector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.OutboundPacket;
import tms.link.Sockets;
import tms.link.Via;
import tms.protocol.Ipv4;
import tms.protocol.UdpPacket;

/** One bound UDP port. */
final class UdpPort implements Closeable {
    /** Reading stops after this many, so that a flood cannot hold up sending. */
    private static final int BATCH = 256;

    private final int number;
    private final DatagramChannel channel;
    private final @Nullable NativeSocket socket;
    private final ByteBuffer buffer = ByteBuffer.allocate(0x10000);

    UdpPort(int bind, int number, boolean shared, Selector selector) throws IOException {
        this.number = number;
        channel = Sockets.listen(
                bind,
                number,
                shared,
                selector,
                "Stop that program, or choose another port with --local-port (radios may still answer to 4007).");
        channel.setOption(StandardSocketOptions.IP_MULTICAST_TTL, UdpPacket.TTL);
        channel.setOption(StandardSocketOptions.IP_MULTICAST_LOOP, false);
        socket = NativeSocket.of(channel);
    }

    void share(boolean on) throws IOException {
        channel.setOption(StandardSocketOptions.SO_REUSEPORT, on);
    }

    /** Sends by an interface, where the system lets that be chosen. With none, a talkgroup's text stays on loopback. */
    void send(OutboundPacket outbound, int address, @Nullable Adapter exit) throws IOException {
        channel.setOption(StandardSocketOptions.IP_TOS, outbound.service().tos());
        if (Ipv4.isMulticast(address)) {
            channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, multicastInterface(exit));
        }
        if (socket != null) {
            socket.send(address, outbound.port(), outbound.payload(), exit);
            return;
        }
        InetSocketAddress to = Sockets.address(address, outbound.port());
        for (int tries = 0; channel.send(ByteBuffer.wrap(outbound.payload()), to) == 0; tries++) {
            if (tries == 1000) {
                throw new IOException("the send buffer stays full");
            }
            LockSupport.parkNanos(1_000_000);
        }
    }

    private static NetworkInterface multicastInterface(@Nullable Adapter exit) throws IOException {
        NetworkInterface found;
        if (exit != null && exit.index() != 0) {
            found = NetworkInterface.getByIndex(exit.index());
        } else {
            found = NetworkInterface.getByInetAddress(Sockets.address(
                            exit == null ? Sockets.LOOPBACK : exit.addresses().get(0), 0)
                    .getAddress());
        }
        if (found == null) {
            throw new IOException("its interface has gone");
        }
        return found;
    }

    /** The port that the system has bound, which differs from the number if that is 0. */
    int boundNumber() {
        return channel.socket().getLocalPort();
    }

    /**
     * Hands over what has arrived.
     *
     * @param stationOn names the control station on an interface
     * @param admits says whether a datagram that came by an interface is heard
     */
    void poll(IntUnaryOperator stationOn, BiPredicate<Arrival.Datagram, Integer> admits, Consumer<Arrival> receiver)
            throws IOException {
        Map<Integer, Integer> stations = new HashMap<>();
        for (int i = 0; i < BATCH; i++) {
            NativeSocket.Packet packet = socket != null ? socket.nextPacket() : receive();
            if (packet == null) {
                break;
            }
            int station = stations.computeIfAbsent(packet.adapter(), stationOn::applyAsInt);
            var datagram = new Arrival.Datagram(
                    packet.address(), null, new Via(station, packet.port(), number), packet.data());
            if (admits.test(datagram, packet.adapter())) {
                receiver.accept(datagram);
            }
        }
        for (int i = 0; i < BATCH && socket != null; i++) {
            NativeSocket.Packet packet = socket.nextError();
            if (packet == null) {
                break;
            }
            IcmpRefusals.report(packet, packet.adapter() == 0 ? 0 : stationOn.applyAsInt(packet.adapter()), receiver);
        }
    }

    private NativeSocket.@Nullable Packet receive() throws IOException {
        try {
            if (channel.receive(buffer.clear()) instanceof InetSocketAddress from) {
                return new NativeSocket.Packet(
                        Sockets.address(from.getAddress()),
                        from.getPort(),
                        0,
                        Arrays.copyOf(buffer.array(), buffer.position()),
                        null,
                        0);
            }
            return null;
        } catch (SocketException e) {
            return null; // an ICMP error fails one receive
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
