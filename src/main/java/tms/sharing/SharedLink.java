package tms.sharing;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.system.StateFolder;

/**
 * Where the commands that use one link meet.
 *
 * @param folder holds the state and the owner's socket; with none, a command works alone and remembers nothing
 * @param linkConfig the way to the radios, which the first command opens for all
 */
public record SharedLink(@Nullable StateFolder folder, LinkConfig linkConfig) {
    /** Whether some command owns the link now. Asking changes nothing. */
    public boolean hasOwner() throws IOException {
        try (SocketChannel channel = folder == null ? null : new OwnerElection(folder, linkConfig.name()).join()) {
            return channel != null;
        }
    }
}
