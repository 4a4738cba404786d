package tms.sharing;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.system.StateFolder;

/**
 * A link, and the state folder through which the commands that use it find each other.
 *
 * @param folder holds the state and the owner's socket; with none, a command works alone and remembers nothing
 * @param config the way to the radios, which the first command opens for all
 * @param dispatchers delivers the outbox for any command that asks, while this process owns the port
 */
public record SharedLink(@Nullable StateFolder folder, LinkConfig config, Dispatcher.Factory dispatchers) {
    /** Whether some command owns the link now. Asking changes nothing. */
    public boolean hasOwner() throws IOException {
        if (folder == null) {
            return false;
        }
        try (SocketChannel channel = new OwnerElection(folder, config.name()).join()) {
            return channel != null;
        }
    }

    /** Returns null unless some command owns the link and does not answer. */
    public static Presence.@Nullable Fault probeOwner(StateFolder folder, LinkConfig config) {
        return UnixSockets.areSupported() ? OwnerWatchdog.probe(new OwnerElection(folder, config.name())) : null;
    }
}
