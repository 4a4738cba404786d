package tms.sharing;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tms.system.Log;
import tms.system.StateFolder;

/** The one way to wake the sender: it tells the owners of all links that the outbox has changed. */
public final class OutboxSignal {
    private static final Log LOG = Log.of(OutboxSignal.class);

    /** @param socket its name in the folder; empty if it has none, as under Wine */
    private record Owner(Path folder, String socket) {}

    /** The owners in this process, each by what wakes it. A call is quicker than their socket. */
    private static final Map<Runnable, Owner> LOCAL_OWNERS = new ConcurrentHashMap<>();

    private OutboxSignal() {}

    /** Has an action run, on the sender's thread, at each signal that this process sends for a folder. */
    public static void subscribe(StateFolder folder, String socket, Runnable action) {
        LOCAL_OWNERS.put(action, new Owner(folder.path(), socket));
    }

    public static void unsubscribe(Runnable action) {
        LOCAL_OWNERS.remove(action);
    }

    /**
     * Never waits, even for an owner that is suspended. An owner that misses the signal finds the change at its next
     * look.
     */
    public static void send(StateFolder folder) {
        List<String> sockets = new ArrayList<>(folder.list("", OwnerElection.SOCKET_SUFFIX));
        for (Map.Entry<Runnable, Owner> local : LOCAL_OWNERS.entrySet()) {
            if (local.getValue().folder.equals(folder.path())) {
                local.getKey().run();
                sockets.remove(local.getValue().socket);
            }
        }
        byte[] message = IpcChannel.frame(IpcMessage.Signal.OUTBOX_CHANGED, Instant.EPOCH);
        for (String socket : sockets) {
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
