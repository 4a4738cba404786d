package tms.link.control;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.protocol.IpPacket;
import tms.protocol.Ipv4;
import tms.protocol.WireReader;
import tms.system.Threads;

/** Pings through an ICMP socket. */
final class SocketPinger implements Pinger {
    private final NativeSocket socket;
    private final Consumer<Arrival> receiver;
    /** A raw socket hears the answers to every program's echoes; ours carry this. */
    private final int mark = new Random().nextInt();

    private volatile boolean closed;

    SocketPinger(NativeSocket socket, Consumer<Arrival> receiver) {
        this.socket = socket;
        this.receiver = receiver;
        Threads.start("tms-icmp", this::receive);
    }

    @Override
    public void send(int address, int token, Duration timeout, @Nullable Adapter exit) throws IOException {
        var echo = ByteBuffer.allocate(12)
                .putInt(8 << 24)
                .putShort((short) mark)
                .putShort((short) token)
                .putInt(mark);
        echo.putShort(2, (short) Ipv4.checksum(echo.array(), 0, 12, 0));
        socket.send(address, 0, echo.array(), exit);
    }

    private void receive() {
        while (!closed) {
            // The JVM's exit lingers for a thread that is inside a native call, so the wait is short.
            NativeSocket.Packet packet = socket.await(20);
            for (var error = socket.nextError(); error != null; error = socket.nextError()) {
                IcmpRefusals.report(
                        new NativeSocket.Packet(error.address(), 0, 0, new byte[0], error.error(), error.reporter()),
                        0,
                        receiver);
            }
            Arrival arrival = packet == null ? null : read(packet.address(), packet.data(), mark);
            if (arrival != null) {
                receiver.accept(arrival);
            }
        }
        socket.close();
    }

    /** Returns null unless the message is about an echo with this mark. */
    static @Nullable Arrival read(int source, byte[] bytes, int mark) {
        int at = bytes.length > 0 && bytes[0] >> 4 == 4 ? (bytes[0] & 15) * 4 : 0; // some sockets keep the IP header
        if (bytes.length >= at + 12 && bytes[at] == 0 && WireReader.number(bytes, at + 8, 4) == mark) {
            return new Arrival.EchoReply(source, WireReader.number(bytes, at + 6, 2));
        }
        // A raw socket gets a source quench as a message, and not as an error. It quotes the echo's IP and ICMP
        // headers.
        int quotedIp = at + 8;
        int quotedEcho = quotedIp + 20;
        boolean isQuench = bytes.length >= quotedEcho + 8 && bytes[at] == IcmpRefusals.NO_ROOM.type();
        if (isQuench
                && bytes[quotedIp + 9] == IpPacket.ICMP
                && WireReader.number(bytes, quotedEcho + 4, 2) == (mark & 0xFFFF)) {
            return IcmpRefusals.ofEcho(WireReader.number(bytes, quotedIp + 16, 4), IcmpRefusals.NO_ROOM, false);
        }
        return null;
    }

    @Override
    public String method() {
        return "an ICMP socket";
    }

    @Override
    public void close() {
        closed = true;
    }
}
