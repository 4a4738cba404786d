package tms.sharing;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Instant;
import tms.system.Log;
import tms.system.StateFolder;

/** Tells the owners of all links that the outbox has changed. */
public final class OutboxSignal {
    private static final Log LOG = Log.of(OutboxSignal.class);

    private OutboxSignal() {}

    /**
     * Never waits, even for an owner that is suspended. An owner that misses the signal finds the change at its next
     * look.
     */
    public static void send(StateFolder folder) {
        byte[] message = IpcEncoder.encode(IpcMessage.Signal.OUTBOX_CHANGED, Instant.EPOCH);
        for (String socket : folder.list("", OwnerElection.SOCKET_SUFFIX)) {
            try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
                channel.configureBlocking(false);
                UnixSockets.connect(channel, folder, socket);
                if (channel.finishConnect()) {
                    channel.write(ByteBuffer.allocate(4 + message.length)
                            .putInt(message.length)
                            .put(message)
                            .flip());
                    LOG.debug("woke the owner of ", socket);
                }
            } catch (IOException | UnsupportedOperationException e) {
                LOG.debug("could not wake the owner of ", socket, ": ", e.getMessage());
            }
        }
    }
}
