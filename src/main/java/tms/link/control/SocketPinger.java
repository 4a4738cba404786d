package tms.link.control;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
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
            if (packet != null && packet.data().length >= 12) {
                byte[] bytes = packet.data();
                int at = bytes[0] >> 4 == 4 ? (bytes[0] & 15) * 4 : 0; // some sockets keep the IP header
                if (bytes.length >= at + 12 && bytes[at] == 0 && WireReader.number(bytes, at + 8, 4) == mark) {
                    receiver.accept(new Arrival.EchoReply(packet.address(), WireReader.number(bytes, at + 6, 2)));
                }
            }
        }
        socket.close();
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
