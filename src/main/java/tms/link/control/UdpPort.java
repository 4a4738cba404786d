package tms.link.control;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.Selector;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.Sockets;
import tms.protocol.Ipv4;
import tms.protocol.UdpPacket;

/** One bound UDP port. */
final class UdpPort implements Closeable {
    /** Reading stops after this many, so that a flood cannot hold up sending. */
    private static final int BATCH = 256;

    private final int number;
    private final DatagramChannel channel;
    private final @Nullable NativeSocket errors;

    UdpPort(int bind, int number, boolean shared, Selector selector) throws IOException {
        this.number = number;
        try {
            channel = Sockets.udp(bind, number, shared, selector);
        } catch (SocketException e) {
            throw explain(bind, number, e);
        }
        channel.setOption(StandardSocketOptions.IP_MULTICAST_TTL, UdpPacket.TTL);
        channel.setOption(StandardSocketOptions.IP_MULTICAST_LOOP, false);
        errors = NativeSocket.reportingErrors(channel);
    }

    /** The system's wording is translated, so a second bind tells a taken port from a foreign address. */
    private static IOException explain(int bind, int number, SocketException cause) {
        try (var probe = DatagramChannel.open(StandardProtocolFamily.INET)) {
            probe.bind(Sockets.address(bind, 0));
        } catch (IOException e) {
            return new IOException(
                    "cannot bind " + Ipv4.format(bind) + ": it is not an address of this machine; check --bind", e);
        }
        String fault = number < 1024 ? "is taken or needs root" : "is held by " + PortHolder.describe(number);
        return new IOException(
                "UDP port " + number + " " + fault + ".\n"
                        + "Stop that program, or choose another port with --local-port (radios may still answer to 4007).",
                cause);
    }

    void share(boolean on) throws IOException {
        channel.setOption(StandardSocketOptions.SO_REUSEPORT, on);
    }

    void send(Endpoint to, byte[] payload, @Nullable NetworkInterface multicast) throws IOException {
        channel.setOption(StandardSocketOptions.IP_TOS, to.service().tos());
        if (multicast != null) {
            channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, multicast);
        }
        if (errors != null) {
            errors.send(to.address(), to.port(), payload);
            return;
        }
        InetSocketAddress address = Sockets.address(to.address(), to.port());
        for (int tries = 0; channel.send(ByteBuffer.wrap(payload), address) == 0; tries++) {
            if (tries == 1000) {
                throw new IOException("the send buffer stays full");
            }
            LockSupport.parkNanos(1_000_000);
        }
    }

    void poll(ByteBuffer buffer, Consumer<Arrival> receiver) throws IOException {
        for (int i = 0; i < BATCH; i++) {
            try {
                if (!(channel.receive(buffer.clear()) instanceof InetSocketAddress from)) {
                    break;
                }
                byte[] payload = new byte[buffer.flip().remaining()];
                buffer.get(payload);
                receiver.accept(
                        new Arrival.Datagram(Sockets.address(from.getAddress()), from.getPort(), number, payload));
            } catch (SocketException e) {
                // A queued ICMP error fails one receive; it is read below.
            }
        }
        if (errors != null) {
            for (var bounce = errors.nextError(); bounce != null; bounce = errors.nextError()) {
                receiver.accept(bounce);
            }
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
