package tms.sharing;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import tms.link.Link;

/**
 * Where the commands of one user meet.
 *
 * @param folder holds the state and the owner's socket; with none, a command works alone and remembers nothing
 * @param bind the local address. Each has its own queue, since each may lead to another control station.
 * @param link makes the way to the radios, for the command that comes to own it
 */
public record MeetingPlace(@Nullable Path folder, int bind, Link.Factory link) {
    /** Whether some command owns the ports now. Asking changes nothing. */
    public boolean hasOwner() throws IOException {
        try (SocketChannel channel = folder == null ? null : new Rendezvous(folder, bind).join()) {
            return channel != null;
        }
    }
}
