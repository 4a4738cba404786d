package tms.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import tms.system.StateFolder;

/** Reaches the sockets of a state folder, however long its path is. */
final class UnixSockets {
    /** A socket's path must fit 104 bytes on macOS, and 108 elsewhere. */
    private static final int LONGEST_PATH = 100;

    private static final int ACCEPT_BACKLOG = 1024;

    private interface AddressUser {
        void use(UnixDomainSocketAddress address) throws IOException;
    }

    private UnixSockets() {}

    /** Whether this system has Unix sockets at all. Windows has since 2018, and Wine has not. */
    static boolean areSupported() {
        try {
            SocketChannel.open(StandardProtocolFamily.UNIX).close();
            return true;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }

    /** A member of a shared folder could point a link at any socket of this user's, so none is followed. */
    static void connect(SocketChannel channel, StateFolder folder, String name) throws IOException {
        if (Files.isSymbolicLink(folder.resolve(name))) {
            throw new IOException("it is a symbolic link");
        }
        withAddress(folder, name, channel::connect);
    }

    static void bind(ServerSocketChannel server, StateFolder folder, String name) throws IOException {
        withAddress(folder, name, address -> server.bind(address, ACCEPT_BACKLOG));
    }

    /** A path that is too long is reached through a link in a private temporary folder. */
    private static void withAddress(StateFolder folder, String name, AddressUser user) throws IOException {
        Path path = folder.resolve(name);
        if (path.toString().getBytes(UTF_8).length <= LONGEST_PATH) {
            user.use(UnixDomainSocketAddress.of(path));
            return;
        }
        Path temporary = Files.createTempDirectory("tms");
        Path link = temporary.resolve("s");
        try {
            Files.createSymbolicLink(link, folder.path());
            user.use(UnixDomainSocketAddress.of(link.resolve(name)));
        } finally {
            Files.deleteIfExists(link);
            Files.delete(temporary);
        }
    }
}
