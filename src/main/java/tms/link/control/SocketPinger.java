package tms.link.control;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Random;
import java.util.function.Consumer;
import tms.link.Arrival;
import tms.link.Link;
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
    public void send(int address, int token, Duration timeout) throws IOException {
        var echo = ByteBuffer.allocate(12)
                .putInt(8 << 24)
                .putShort((short) mark)
                .putShort((short) token)
                .putInt(mark);
        echo.putShort(2, (short) Ipv4.checksum(echo.array(), 0, 12, 0));
        socket.send(address, 0, echo.array());
    }

    private void receive() {
        while (!closed) {
            // The JVM's exit lingers for a thread that is inside a native call, so the wait is short.
            Arrival.Datagram packet = socket.receive(20);
            for (var bounce = socket.nextError(); bounce != null; bounce = socket.nextError()) {
                receiver.accept(new Arrival.Bounce(bounce.destination(), Link.ECHO, bounce.error()));
            }
            if (packet != null && packet.payload().length >= 12) {
                byte[] bytes = packet.payload();
                int at = bytes[0] >> 4 == 4 ? (bytes[0] & 15) * 4 : 0; // some sockets keep the IP header
                if (bytes.length >= at + 12 && bytes[at] == 0 && WireReader.number(bytes, at + 8, 4) == mark) {
                    receiver.accept(new Arrival.EchoReply(packet.source(), WireReader.number(bytes, at + 6, 2)));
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
