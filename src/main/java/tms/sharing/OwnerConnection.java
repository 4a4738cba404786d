package tms.sharing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Pipe;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tms.strings.Notices;
import tms.system.StateFolder;
import tms.system.Threads;

/** A command's pipe to the owner of the ports, which may be a thread of its own. */
final class OwnerConnection implements Closeable {
    private static final Duration ELECTION = Duration.ofSeconds(10);

    final IpcChannel pipe;
    private final @Nullable Thread portServer;
    private volatile @Nullable Throwable failure;

    private OwnerConnection(SocketChannel channel, Selector selector) throws IOException {
        pipe = new IpcChannel(channel, channel, selector);
        portServer = null;
    }

    private OwnerConnection(SharedLink sharedLink, @Nullable OwnerElection ownership, Selector selector)
            throws IOException {
        Pipe up = Pipe.open();
        Pipe down = Pipe.open();
        pipe = new IpcChannel(down.source(), up.sink(), selector);
        var owner = new PortServer(sharedLink, ownership, up.source(), down.sink());
        portServer = Threads.start("tms-port", () -> serve(owner));
    }

    private void serve(PortServer owner) {
        try {
            owner.run();
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            failure = e;
        }
    }

    /** Joins the owner or becomes it. Where the folder cannot be used, the command works alone. */
    static OwnerConnection open(SharedLink sharedLink, Selector selector, Notices notices) throws IOException {
        StateFolder folder = sharedLink.folder();
        if (folder == null || !OwnerElection.isPossible()) {
            return new OwnerConnection(sharedLink, null, selector);
        }
        var election = new OwnerElection(folder, sharedLink.linkConfig().name());
        for (long end = System.nanoTime() + ELECTION.toNanos();
                System.nanoTime() < end;
                LockSupport.parkNanos(2_000_000)) {
            SocketChannel channel = election.join();
            if (channel != null) {
                return new OwnerConnection(channel, selector);
            }
            boolean claimed;
            try {
                claimed = election.claim();
            } catch (IOException e) {
                notices.warn("cannot use " + (e instanceof FileSystemException file ? file.getFile() : folder) + " ("
                        + StateFolder.cause(e) + "), so this run shares no port");
                return new OwnerConnection(sharedLink, null, selector);
            }
            if (claimed) {
                return new OwnerConnection(sharedLink, election, selector);
            }
        }
        throw new IOException("another tms holds the lock in " + folder + " and takes no connection; end it");
    }

    boolean isOwner() {
        return portServer != null;
    }

    /** Waits until a hub of its own has handed over, and throws what ended it, if anything did. */
    @Override
    public void close() throws IOException {
        pipe.close();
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
