package tms.link;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import tms.protocol.Ipv4;
import tms.system.Libc;
import tms.system.Threads;

/** UDP sockets, by {@code int} addresses. */
public final class Sockets {
    public static final int ANY = 0;
    public static final int LOOPBACK = 0x7F000001;

    private Sockets() {}

    public static InetSocketAddress address(int address, int port) throws UnknownHostException {
        return new InetSocketAddress(
                InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(address).array()), port);
    }

    public static int address(InetAddress address) {
        return ByteBuffer.wrap(address.getAddress()).getInt();
    }

    /** A UDP port that is free on loopback just now. */
    public static int freePort() throws IOException {
        try (var probe = new DatagramSocket(address(LOOPBACK, 0))) {
            return probe.getLocalPort();
        }
    }

    /** A non-blocking UDP channel that wakes the selector. The advice is given if another program holds the port. */
    public static DatagramChannel listen(int address, int port, boolean shared, Selector selector, String advice)
            throws IOException {
        DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
        try {
            // A whole fleet may answer at once. The system grants as much of this as it allows.
            channel.setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20);
            if (shared) {
                channel.setOption(StandardSocketOptions.SO_REUSEPORT, true);
            }
            channel.bind(address(address, port)).configureBlocking(false).register(selector, SelectionKey.OP_READ);
            return channel;
        } catch (IOException e) {
            channel.close();
            throw e instanceof SocketException ? explain(address, port, advice) : e;
        }
    }

    /** The system's wording is translated, so a second bind tells a taken port from a foreign address. */
    private static IOException explain(int address, int port, String advice) {
        try (var probe = DatagramChannel.open(StandardProtocolFamily.INET)) {
            probe.bind(address(address, 0));
        } catch (IOException e) {
            return new IOException("cannot bind " + Ipv4.format(address) + ": it is not an address of this machine", e);
        }
        if (port < 1024) {
            return new IOException("UDP port " + port + " is taken or needs root.\n" + advice);
        }
        return PortHolder.explain(port, advice);
    }

    /** Loads JNA and the JDK's socket code on another thread, while the caller is still reading its arguments. */
    public static void warmUp() {
        Threads.start("tms-warm-up", () -> {
            Libc.available();
            try {
                DatagramChannel.open(StandardProtocolFamily.INET).close();
                Selector.open().close();
                SocketChannel.open(StandardProtocolFamily.UNIX).close();
            } catch (IOException | UnsupportedOperationException e) {
                // the real use will report it
            }
        });
    }
}
