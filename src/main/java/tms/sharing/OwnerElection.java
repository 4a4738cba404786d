package tms.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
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
    /** A socket's path must fit 104 bytes on macOS, and 108 elsewhere. */
    private static final int LONGEST_PATH = 100;

    private final StateFolder folder;
    private final String socket;
    private final FolderLock lock;
    private @Nullable ServerSocketChannel server;
    private @Nullable Object identity;
    private boolean inherited;

    OwnerElection(StateFolder folder, String link) {
        this.folder = folder;
        String name = link + namespace();
        socket = name + ".sock";
        lock = new FolderLock(folder, name + ".lock");
    }

    /** Whether this system has Unix sockets at all. Windows has since 2018, and Wine has not. */
    static boolean isPossible() {
        try {
            SocketChannel.open(StandardProtocolFamily.UNIX).close();
            return true;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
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
        if (folder.identity(socket) == null || Files.isSymbolicLink(folder.resolve(socket))) {
            return null;
        }
        SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            withAddress(channel::connect);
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
                withAddress(address -> server().bind(address, 1024));
                folder.adopt(folder.resolve(socket));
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

    /** The socket of an owner. */
    ServerSocketChannel server() {
        return requireNonNull(server);
    }

    /** Whether the last owner left commands behind, or was killed: either way its socket's file was still there. */
    boolean isInherited() {
        return inherited;
    }

    private interface AddressUser {
        void use(UnixDomainSocketAddress address) throws IOException;
    }

    /** Reaches a socket whose path is too long through a link in a private temporary folder. */
    private void withAddress(AddressUser user) throws IOException {
        Path path = folder.resolve(socket);
        if (path.toString().getBytes(UTF_8).length <= LONGEST_PATH) {
            user.use(UnixDomainSocketAddress.of(path));
            return;
        }
        Path link = Files.createTempDirectory("tms").resolve("s");
        try {
            user.use(UnixDomainSocketAddress.of(
                    Files.createSymbolicLink(link, folder.path()).resolve(socket)));
        } finally {
            Files.deleteIfExists(link);
            Files.delete(requireNonNull(link.getParent()));
        }
    }

    /** Gives up ownership, and leaves the socket's file as a sign to the next owner. */
    void release() throws IOException {
        if (server != null) {
            server.close();
        }
        lock.close();
    }

    /** Gives up ownership. */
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
