package tms.sharing;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tms.system.Log;
import tms.system.StateFolder;

/** The one way to wake the sender: it tells the owners of all links that the outbox has changed. */
public final class OutboxSignal {
    private static final Log LOG = Log.of(OutboxSignal.class);

    /** The owners in this process that have no socket, as under Wine, each with its folder. */
    private static final Map<Runnable, Path> LOCAL_OWNERS = new ConcurrentHashMap<>();

    private OutboxSignal() {}

    /** Has an action run, on the sender's thread, at each signal that this process sends for a folder. */
    public static void subscribe(StateFolder folder, Runnable action) {
        LOCAL_OWNERS.put(action, folder.path());
    }

    public static void unsubscribe(Runnable action) {
        LOCAL_OWNERS.remove(action);
    }

    /**
     * Never waits, even for an owner that is suspended. An owner that misses the signal finds the change at its next
     * look.
     */
    public static void send(StateFolder folder) {
        for (Map.Entry<Runnable, Path> owner : LOCAL_OWNERS.entrySet()) {
            if (owner.getValue().equals(folder.path())) {
                owner.getKey().run();
            }
        }
        byte[] message = IpcChannel.frame(IpcMessage.Signal.OUTBOX_CHANGED, Instant.EPOCH);
        for (String socket : folder.list("", OwnerElection.SOCKET_SUFFIX)) {
            try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
                channel.configureBlocking(false);
                UnixSockets.connect(channel, folder, socket);
                if (channel.finishConnect()) {
                    channel.write(ByteBuffer.wrap(message));
                    LOG.debug("woke the owner of ", socket);
                }
            } catch (IOException | UnsupportedOperationException e) {
                LOG.debug("could not wake the owner of ", socket, ": ", e.getMessage());
            }
        }
    }
}
