package tms.link.control;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tms.protocol.IcmpError;
import tms.protocol.IpPacket;
import tms.protocol.WireReader;
import tms.system.Libc;
import tms.system.Platform;

/** What the JDK's sockets lack: ICMP sockets, and on Linux the queue of ICMP errors and the choice of interface. */
final class NativeSocket {
    static final int DATAGRAM = 2;
    static final int RAW = 3;

    private static final boolean LINUX = Platform.current() == Platform.LINUX;
    private static final int AF_INET = 2;
    private static final int SOL_RAW = 255;
    private static final int ICMP_FILTER = 1;
    private static final int IP_PKTINFO = 8;
    private static final int IP_RECVERR = 11;
    private static final int IP_UNICAST_IF = 50;
    private static final int MSG_ERRQUEUE = 0x2000;
    private static final int MSG_DONTWAIT = LINUX ? 0x40 : 0x80;
    private static final int EAGAIN = 11;
    private static final int ENOBUFS = 105;
    private static final int ORIGIN_ICMP = 2;
    private static final int ADDRESS_SIZE = 16;

    // The parts of a received message, after its msghdr.
    private static final int VECTOR = 64;
    private static final int NAME = 80;
    private static final int CONTROL = 96;
    private static final int DATA = 256;

    private final int fd;
    private final Memory message = new Memory(DATA + 0x10000);

    /**
     * A datagram, or the report of an error about one.
     *
     * @param address where it came from; for an error, where it was going
     * @param port the port there
     * @param adapter the index of the interface that it came by, or 0
     * @param data the payload; for an error, as much of it as was quoted
     * @param error the ICMP error, if it is one
     * @param reporter who sent that error
     */
    record Packet(
            int address,
            int port,
            int adapter,
            byte[] data,
            @Nullable IcmpError error,
            int reporter) {}

    private NativeSocket(int fd) {
        this.fd = fd;
    }

    static boolean isAvailable() {
        return Libc.available() && Object.class.getModule().isExported("sun.nio.ch", NativeSocket.class.getModule());
    }

    /** The socket beneath a channel, where that can be had. */
    static @Nullable NativeSocket of(DatagramChannel channel) {
        if (!LINUX || !isAvailable()) {
            return null;
        }
        try {
            var socket = new NativeSocket((int)
                    Class.forName("sun.nio.ch.SelChImpl").getMethod("getFDVal").invoke(channel));
            return socket.set(IP_RECVERR, 1) && socket.set(IP_PKTINFO, 1) ? socket : null;
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    /** An ICMP socket of this type, if the user may have one. */
    static @Nullable NativeSocket icmp(int type, int bind) {
        var socket = new NativeSocket(Libc.call("socket", AF_INET, type, IpPacket.ICMP));
        if (socket.fd >= 0
                && Libc.call("bind", socket.fd, address(bind, 0), ADDRESS_SIZE) == 0
                && (!LINUX || (socket.set(IP_RECVERR, 1) && socket.set(IP_PKTINFO, 1)))) {
            return socket;
        }
        socket.close();
        return null;
    }

    /** Has a raw socket on Linux take ICMP messages of one type alone. */
    void hearOnly(int type) {
        Libc.call("setsockopt", fd, SOL_RAW, ICMP_FILTER, new int[] {~(1 << type)}, 4);
    }

    private boolean set(int option, int value) {
        return Libc.call("setsockopt", fd, 0, option, new int[] {value}, 4) == 0;
    }

    /**
     * Sends, on Linux by that interface or not at all. A queued ICMP error fails the next send, whoever that is for, so
     * this tries again. The JDK's own send cannot serve: after "port unreachable" it drops the datagram and reports
     * success.
     */
    void send(int address, int port, byte[] data, @Nullable Adapter exit) throws IOException {
        int index = ByteBuffer.allocate(4)
                .putInt(0, exit == null ? 0 : exit.index())
                .order(ByteOrder.nativeOrder())
                .getInt();
        if (LINUX && !set(IP_UNICAST_IF, index) && exit != null) {
            throw new IOException("its interface cannot be chosen, or has gone");
        }
        for (int tries = 1; ; tries++) {
            int error = -Libc.call("sendto", fd, data, Libc.size(data.length), 0, address(address, port), ADDRESS_SIZE);
            boolean full = error == EAGAIN || error == ENOBUFS;
            if (error <= 0) {
                return;
            } else if (tries >= (full ? 1000 : 16)) {
                throw new IOException(Libc.describe(error));
            }
            LockSupport.parkNanos(full ? 1_000_000 : 0);
        }
    }

    /** Waits for a packet or an error, and returns the start of the packet if it was one. */
    @Nullable
    Packet await(int millis) {
        byte[] wanted = ByteBuffer.allocate(8)
                .order(ByteOrder.nativeOrder())
                .putInt(fd)
                .putShort((short) 1)
                .array();
        Libc.call("poll", wanted, Libc.size(1), millis);
        byte[] data = new byte[128];
        byte[] source = new byte[ADDRESS_SIZE];
        int size =
                Libc.call("recvfrom", fd, data, Libc.size(data.length), MSG_DONTWAIT, source, new int[] {ADDRESS_SIZE});
        if (size < 0) {
            return null;
        }
        return new Packet(WireReader.number(source, 4, 4), 0, 0, Arrays.copyOf(data, size), null, 0);
    }

    /** The next datagram, on Linux. A queued error fails one call, and the selector then wakes again. */
    @Nullable
    Packet nextPacket() {
        return receive(MSG_DONTWAIT);
    }

    /** Takes the next error off the queue. */
    @Nullable
    Packet nextError() {
        if (LINUX) {
            return receive(MSG_ERRQUEUE | MSG_DONTWAIT);
        }
        return null;
    }

    private @Nullable Packet receive(int flags) {
        // A msghdr is seven words: name and its size, vector and its size, control and its size, flags.
        long word = Native.POINTER_SIZE;
        message.setMemory(0, DATA, (byte) 0);
        message.setPointer(0, message.share(NAME));
        message.setInt(word, ADDRESS_SIZE);
        message.setPointer(2 * word, message.share(VECTOR));
        message.setNativeLong(3 * word, new NativeLong(1));
        message.setPointer(4 * word, message.share(CONTROL));
        message.setNativeLong(5 * word, new NativeLong(DATA - CONTROL));
        message.setPointer(VECTOR, message.share(DATA));
        message.setNativeLong(VECTOR + word, new NativeLong(message.size() - DATA));
        int size = Libc.call("recvmsg", fd, message, flags);
        if (size < 0) {
            return null;
        }
        byte[] bytes = message.getByteArray(0, DATA);
        int adapter = 0;
        IcmpError error = null;
        int reporter = 0;
        // Each control message is its length (a word), level and type, and then its content.
        for (long at = CONTROL, length;
                at + word + 8 < DATA && (length = message.getNativeLong(at).longValue()) > 0;
                at += (length + word - 1) & -word) {
            int content = (int) (at + word + 8);
            if (message.getInt(at + word + 4) == IP_PKTINFO) {
                adapter = message.getInt(content);
            } else if (message.getInt(at + word + 4) == IP_RECVERR && bytes[content + 4] == ORIGIN_ICMP) {
                // A sock_extended_err: errno, origin, type, code, and at 16 the reporter's sockaddr.
                error = new IcmpError(bytes[content + 5] & 255, bytes[content + 6] & 255);
                reporter = WireReader.number(bytes, content + 20, 4);
            }
        }
        return new Packet(
                WireReader.number(bytes, NAME + 4, 4),
                WireReader.number(bytes, NAME + 2, 2),
                adapter,
                message.getByteArray(DATA, size),
                error,
                reporter);
    }

    void close() {
        if (fd >= 0) {
            Libc.call("close", fd);
        }
    }

    private static byte[] address(int address, int port) {
        var out = ByteBuffer.allocate(ADDRESS_SIZE);
        if (LINUX) {
            out.order(ByteOrder.nativeOrder()).putShort((short) AF_INET).order(ByteOrder.BIG_ENDIAN);
        } else {
            out.put((byte) ADDRESS_SIZE).put((byte) AF_INET);
        }
        return out.putShort((short) port).putInt(address).array();
    }
}
