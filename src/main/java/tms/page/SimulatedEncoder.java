package tms.page;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.system.Threads;

/** An E2000 behind a terminal server on loopback, for {@code --sim} and the tests. */
public final class SimulatedEncoder implements Closeable {
    /** Decides the answer to a packet with a right CRC. */
    @FunctionalInterface
    interface Behaviour {
        /** The bytes to write, given the usual ACK; none to drop the connection. */
        byte @Nullable [] answer(TmpPacket packet, TmpPacket ack);
    }

    private final ServerSocket server = new ServerSocket();
    private final TmpCrc crc;
    private final Behaviour behaviour;

    /** An encoder that accepts every page, and shows it. */
    public static SimulatedEncoder showing(Consumer<Page> pagers) throws IOException {
        return new SimulatedEncoder(TmpCrc.ASSUMED, (packet, ack) -> {
            if (packet.kind() == TmpPacket.Kind.PAGE) {
                pagers.accept(packet.page());
            }
            return ack.encode();
        });
    }

    SimulatedEncoder(TmpCrc crc, Behaviour behaviour) throws IOException {
        this.crc = crc;
        this.behaviour = behaviour;
        server.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
        Threads.start("tms-e2000", this::serve);
    }

    /** The encoder's {@code HOST:PORT}. */
    public String device() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    private void serve() {
        while (!server.isClosed()) {
            try (Socket socket = server.accept()) {
                talk(new BufferedInputStream(socket.getInputStream()), socket.getOutputStream());
            } catch (IOException e) {
                // the sender has gone, or the simulation is over
            }
        }
    }

    private void talk(InputStream in, OutputStream out) throws IOException {
        var bytes = new ByteArrayOutputStream();
        for (int next = in.read(); next >= 0; next = in.read()) {
            bytes.write(next);
            if (next == TmpPacket.EOT) {
                bytes.writeBytes(in.readNBytes(4));
                TmpPacket packet = TmpPacket.parse(bytes.toByteArray());
                bytes.reset();
                byte[] answer;
                if (packet.fits(crc)) {
                    answer = behaviour.answer(packet, TmpPacket.of(packet.header(), TmpPacket.Kind.ACK, crc));
                } else {
                    answer = TmpPacket.of(packet.header(), TmpPacket.Kind.NAK, crc)
                            .encode();
                }
                if (answer == null) {
                    return;
                }
                out.write(answer);
            }
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
