package tms.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.system.Platform;

/**
 * Elects the owner of the ports. Whoever holds the lock file listens on the socket beside it, and the system frees the
 * lock however its holder ends.
 */
final class Rendezvous implements Closeable {
    /** A socket's path must fit 104 bytes on macOS, and 108 elsewhere. */
    private static final int LONGEST_PATH = 100;

    private final Path folder;
    private final String name;
    private @Nullable FileChannel lock;
    private @Nullable ServerSocketChannel server;
    private boolean inherited;

    Rendezvous(Path folder, int bind) {
        this.folder = folder;
        this.name = "port-" + Ipv4.format(bind) + namespace();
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
        if (!Files.exists(folder.resolve(name + ".sock"))) {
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
        Files.createDirectories(folder);
        restrict(folder, "rwx------");
        lock = FileChannel.open(folder.resolve(name + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);

        boolean claimed = false;
        try {
            if (lock.tryLock() != null) {
                inherited = Files.deleteIfExists(folder.resolve(name + ".sock"));
                server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
                withAddress(address -> server().bind(address, 1024));
                restrict(folder.resolve(name + ".sock"), "rw-------");
                claimed = true;
            }
        } catch (OverlappingFileLockException e) {
            // another session of this process holds it
        } finally {
            if (!claimed) {
                release();
            }
        }
        return claimed;
    }

    /** The socket of an owner. */
    ServerSocketChannel server() {
        return requireNonNull(server);
    }

    /** Whether the last owner left commands behind, or was killed: either way its socket's file was still there. */
    boolean isInherited() {
        return inherited;
    }

    private static void restrict(Path path, String permissions) throws IOException {
        if (Platform.current() != Platform.WINDOWS) {
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(permissions));
        }
    }

    private interface AddressUser {
        void use(UnixDomainSocketAddress address) throws IOException;
    }

    /** Reaches a socket whose path is too long through a link in a private temporary folder. */
    private void withAddress(AddressUser user) throws IOException {
        Path socket = folder.resolve(name + ".sock");
        if (socket.toString().getBytes(UTF_8).length <= LONGEST_PATH) {
            user.use(UnixDomainSocketAddress.of(socket));
            return;
        }
        Path link = Files.createTempDirectory("tms").resolve("s");
        try {
            user.use(UnixDomainSocketAddress.of(
                    Files.createSymbolicLink(link, folder.toAbsolutePath()).resolve(name + ".sock")));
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
        if (lock != null) {
            lock.close();
            lock = null;
        }
    }

    /** Gives up ownership. */
    @Override
    public void close() throws IOException {
        try {
            if (lock != null) {
                Files.deleteIfExists(folder.resolve(name + ".sock"));
            }
        } finally {
            release();
        }
    }
}
