package tms.sharing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Pipe;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tms.strings.Notices;
import tms.system.StateFolder;
import tms.system.Threads;

/** A command's channel to the owner of the ports, which may be a thread of its own process. */
final class OwnerConnection implements Closeable {
    private static final Duration ELECTION_LIMIT = Duration.ofSeconds(10);
    private static final Duration ELECTION_PAUSE = Duration.ofMillis(2);

    private final IpcChannel channel;
    private final @Nullable Thread portServer;
    private volatile @Nullable Throwable failure;

    private OwnerConnection(SocketChannel socket, Selector selector, InstantSource clock) throws IOException {
        channel = new IpcChannel(socket, socket, selector, clock);
        portServer = null;
    }

    private OwnerConnection(SharedLink link, @Nullable OwnerElection ownership, Selector selector, InstantSource clock)
            throws IOException {
        Pipe toOwner = Pipe.open();
        Pipe fromOwner = Pipe.open();
        channel = new IpcChannel(fromOwner.source(), toOwner.sink(), selector, clock);
        var server = new PortServer(link, ownership, toOwner.source(), fromOwner.sink());
        portServer = Threads.start("tms-port", () -> serve(server));
    }

    private void serve(PortServer server) {
        try {
            server.run();
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
        }
    }

    /** Joins the owner or becomes it. Where the folder cannot be used, the command works alone. */
    static OwnerConnection open(SharedLink link, Selector selector, InstantSource clock, Notices notices)
            throws IOException {
        StateFolder folder = link.folder();
        if (folder == null || !UnixSockets.areSupported()) {
            return new OwnerConnection(link, null, selector, clock);
        }
        var election = new OwnerElection(folder, link.config().name());
        Instant deadline = clock.instant().plus(ELECTION_LIMIT);
        while (clock.instant().isBefore(deadline)) {
            SocketChannel socket = election.join();
            if (socket != null) {
                return new OwnerConnection(socket, selector, clock);
            }
            boolean elected;
            try {
                elected = election.claim();
            } catch (IOException e) {
                Object file = e instanceof FileSystemException fault ? fault.getFile() : folder;
                notices.warn("cannot use " + file + " (" + StateFolder.cause(e) + "), so this run shares no port");
                return new OwnerConnection(link, null, selector, clock);
            }
            if (elected) {
                return new OwnerConnection(link, election, selector, clock);
            }
            LockSupport.parkNanos(ELECTION_PAUSE.toNanos());
        }
        throw new IOException("another tms holds the lock in " + folder + " and takes no connection; end it");
    }

    IpcChannel channel() {
        return channel;
    }

    boolean isOwner() {
        return portServer != null;
    }

    /** Waits until an owner in this process has handed over, and throws what ended it, if anything did. */
    @Override
    public void close() throws IOException {
        channel.close();
        try {
            if (portServer != null) {
                portServer.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (failure != null) {
            throw new IOException("the port failed: " + failure, failure);
        }
    }
}
