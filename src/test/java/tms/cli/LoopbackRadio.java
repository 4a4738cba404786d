package tms.cli;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import tms.link.Sockets;
import tms.protocol.Ack;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.Text;
import tms.system.Threads;

/** A radio on a loopback socket, worked by the test. */
final class LoopbackRadio implements AutoCloseable {
    private final DatagramSocket socket;
    private final int port;

    private final List<Pdu> passedOver = new ArrayList<>();

    LoopbackRadio(int id, int port) throws IOException {
        this.port = port;
        socket = new DatagramSocket(Sockets.address(127 << 24 | id, port));
    }

    void send(Pdu pdu) throws IOException {
        byte[] bytes = pdu.encode();
        socket.send(new DatagramPacket(bytes, bytes.length, Sockets.address(Sockets.LOOPBACK, port)));
    }

    Pdu receive() throws IOException, MalformedException {
        return receive(20_000);
    }

    /** Nothing promises an order between an acknowledgement and a text, so each is taken past the other. */
    private <T extends Pdu> T next(Class<T> kind) throws IOException, MalformedException {
        List<Pdu> others = new ArrayList<>();
        Pdu pdu = receive();
        while (pdu != null && !kind.isInstance(pdu)) {
            others.add(pdu);
            pdu = receive();
        }
        passedOver.addAll(0, others);
        return kind.cast(pdu);
    }

    Ack receiveAck() throws IOException, MalformedException {
        return next(Ack.class);
    }

    byte[] receiveBytes() throws IOException {
        var packet = new DatagramPacket(new byte[1500], 1500);
        socket.setSoTimeout(20_000);
        socket.receive(packet);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }

    /** The next PDU, or null. */
    Pdu receive(int millis) throws IOException, MalformedException {
        if (!passedOver.isEmpty()) {
            return passedOver.remove(0);
        }
        var packet = new DatagramPacket(new byte[1500], 1500);
        socket.setSoTimeout(millis);
        try {
            socket.receive(packet);
        } catch (SocketTimeoutException e) {
            return null;
        }
        return Pdu.decode(Arrays.copyOf(packet.getData(), packet.getLength()));
    }

    /** Takes the next text, and acknowledges it. */
    Text acknowledge() throws IOException, MalformedException {
        Text text = next(Text.class);
        send(new Ack(text.seq(), false));
        return text;
    }

    /** Acknowledges every text from now on, and shows those that do not repeat the number before. */
    void answerAll(Consumer<String> screen) {
        Threads.start("radio", () -> {
            try {
                for (int last = -1; ; ) {
                    if (receive() instanceof Text text) {
                        if (text.seq() != last) {
                            screen.accept(text.body());
                        }
                        last = text.seq();
                        send(new Ack(last, false));
                    }
                }
            } catch (IOException | MalformedException e) {
                // the test has closed it
            }
        });
    }

    @Override
    public void close() {
        socket.close();
    }
}
