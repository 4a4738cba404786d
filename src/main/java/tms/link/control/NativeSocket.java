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
import tms.link.Arrival;
import tms.protocol.IcmpError;
import tms.protocol.IpPacket;
import tms.protocol.WireReader;
import tms.system.Libc;
import tms.system.Platform;

/** What the JDK's sockets lack: ICMP sockets, and Linux's queue of ICMP errors. */
final class NativeSocket {
    static final int DATAGRAM = 2;
    static final int RAW = 3;

    private static final boolean LINUX = Platform.current() == Platform.LINUX;
    private static final int AF_INET = 2;
    private static final int IP_RECVERR = 11;
    private static final int MSG_ERRQUEUE = 0x2000;
    private static final int MSG_DONTWAIT = LINUX ? 0x40 : 0x80;
    private static final int EAGAIN = 11;
    private static final int ENOBUFS = 105;
    private static final int ORIGIN_ICMP = 2;
    private static final int ADDRESS_SIZE = 16;
    private static final int CONTROL_SIZE = 128;

    private final int fd;
    private final Memory message = new Memory(256);

    private NativeSocket(int fd) {
        this.fd = fd;
    }

    /** Turns on ICMP errors for a channel, where that is possible. */
    static @Nullable NativeSocket reportingErrors(DatagramChannel channel) {
        if (!LINUX || !Libc.available()) {
            return null;
        }
        try {
            var socket = new NativeSocket((int)
                    Class.forName("sun.nio.ch.SelChImpl").getMethod("getFDVal").invoke(channel));
            return socket.reportErrors() ? socket : null;
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    /** An ICMP socket of this type, if the user may have one. */
    static @Nullable NativeSocket icmp(int type, int bind) {
        var socket = new NativeSocket(Libc.call("socket", AF_INET, type, IpPacket.ICMP));
        if (socket.fd >= 0
                && Libc.call("bind", socket.fd, address(bind, 0), ADDRESS_SIZE) == 0
                && (!LINUX || socket.reportErrors())) {
            return socket;
        }
        socket.close();
        return null;
    }

    private boolean reportErrors() {
        return Libc.call("setsockopt", fd, 0, IP_RECVERR, new int[] {1}, 4) == 0;
    }

    /**
     * Sends. A queued ICMP error fails the next send, whoever that is for, so this tries again. The JDK's own send
     * cannot serve: after "port unreachable" it drops the datagram and reports success.
     */
    void send(int address, int port, byte[] data) throws IOException {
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

    /** Waits for a packet or an error, and returns the packet if it was one. */
    Arrival.@Nullable Datagram receive(int millis) {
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
        return size < 0 ? null : new Arrival.Datagram(WireReader.number(source, 4, 4), 0, 0, Arrays.copyOf(data, size));
    }

    /** Takes the next ICMP error off the queue. */
    Arrival.@Nullable Bounce nextError() {
        // A msghdr is seven words: name and its size, vector and its size, control and its size, flags.
        int word = Native.POINTER_SIZE;
        int name = 64;
        int control = name + ADDRESS_SIZE;
        int error = control + word + 8; // past the cmsghdr, a sock_extended_err: errno, origin, type, code
        while (LINUX) {
            message.clear();
            message.setPointer(0, message.share(name));
            message.setInt(word, ADDRESS_SIZE);
            message.setPointer(4L * word, message.share(control));
            message.setNativeLong(5L * word, new NativeLong(CONTROL_SIZE));
            if (Libc.call("recvmsg", fd, message, MSG_ERRQUEUE | MSG_DONTWAIT) < 0) {
                break;
            }
            byte[] bytes = message.getByteArray(0, control + CONTROL_SIZE);
            var icmp = new IcmpError(bytes[error + 5] & 255, bytes[error + 6] & 255);
            if (bytes[error + 4] == ORIGIN_ICMP && IcmpError.isError(icmp.type())) {
                return new Arrival.Bounce(
                        WireReader.number(bytes, name + 4, 4), WireReader.number(bytes, name + 2, 2), icmp);
            }
        }
        return null;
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
