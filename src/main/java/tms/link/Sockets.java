package tms.link;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;

/** Between {@code int} addresses and the JDK's. */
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

    /** A non-blocking UDP channel that wakes the selector. */
    public static DatagramChannel udp(int address, int port, boolean shared, Selector selector) throws IOException {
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
            throw e;
        }
    }
}
