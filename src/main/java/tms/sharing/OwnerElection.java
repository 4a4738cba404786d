package tms.sharing;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.system.FolderLock;
import tms.system.StateFolder;

/**
 * Elects the owner of the ports. Whoever holds the lock file listens on the socket beside it, and the system frees the
 * lock however its holder ends.
 */
final class OwnerElection implements Closeable {
    static final String SOCKET_SUFFIX = ".sock";

    private final StateFolder folder;
    private final String socket;
    private final FolderLock lock;
    private @Nullable ServerSocketChannel server;
    private @Nullable Object identity;
    private boolean inherited;

    OwnerElection(StateFolder folder, String link) {
        this.folder = folder;
        String name = link + namespace();
        socket = name + SOCKET_SUFFIX;
        lock = new FolderLock(folder, name + ".lock");
    }

    /** A Unix socket crosses network namespaces, but a command in another one has other radios. */
    private static String namespace() {
        try {
            String link = Files.readSymbolicLink(Path.of("/proc/self/ns/net")).toString();
            return "-" + link.substring(link.indexOf('[') + 1, link.length() - 1);
        } catch (IOException e) {
            return "";
        }
    }

    /** Connects to the owner, if there is one. */
    @Nullable
    SocketChannel join() throws IOException {
        if (folder.identity(socket) == null) {
            return null;
        }
        SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            UnixSockets.connect(channel, folder, socket);
            return channel;
        } catch (IOException e) {
            channel.close();
            return null;
        }
    }

    /** Becomes the owner, unless someone is. Throws if the folder cannot be used. */
    boolean claim() throws IOException {
        boolean claimed = false;
        try {
            if (lock.take()) {
                inherited = Files.deleteIfExists(folder.resolve(socket));
                server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
                UnixSockets.bind(server, folder, socket);
                folder.shareLikeFolder(folder.resolve(socket));
                identity = folder.identity(socket);
                claimed = true;
            }
        } finally {
            if (!claimed) {
                release();
            }
        }
        return claimed;
    }

    /** Whether others can still find this owner. */
    boolean isIntact() {
        return lock.isHeld() && Objects.equals(identity, folder.identity(socket));
    }

    /** Tries to become the owner again, with a new socket. */
    boolean reclaim() {
        try {
            release();
            return claim();
        } catch (IOException e) {
            return false;
        }
    }

    String socketName() {
        return socket;
    }

    /** The socket of an owner. */
    ServerSocketChannel server() {
        return requireNonNull(server);
    }

    /** Whether the last owner left commands behind, or was killed: either way its socket's file was still there. */
    boolean isInherited() {
        return inherited;
    }

    /** Gives up ownership, and leaves the socket's file as a sign to the next owner. */
    void release() throws IOException {
        if (server != null) {
            server.close();
        }
        lock.close();
    }

    /** Gives up ownership, and removes the socket's file unless a next owner is expected. */
    @Override
    public void close() throws IOException {
        try {
            if (isIntact()) {
                Files.deleteIfExists(folder.resolve(socket));
            }
        } finally {
            release();
        }
    }
}
