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
import tms.system.StateFolder;
import tms.system.Threads;
import tms.text.Notices;

/** A command's pipe to the owner of the ports, which may be a thread of its own. */
final class Connection implements Closeable {
    private static final Duration ELECTION = Duration.ofSeconds(10);

    final MemoPipe pipe;
    private final @Nullable Thread hub;
    private volatile @Nullable Throwable failure;

    private Connection(SocketChannel channel, Selector selector) throws IOException {
        pipe = new MemoPipe(channel, channel, selector);
        hub = null;
    }

    private Connection(MeetingPlace place, @Nullable Rendezvous ownership, Selector selector) throws IOException {
        Pipe up = Pipe.open();
        Pipe down = Pipe.open();
        pipe = new MemoPipe(down.source(), up.sink(), selector);
        var owner = new Hub(place, ownership, up.source(), down.sink());
        hub = Threads.start("tms-port", () -> serve(owner));
    }

    private void serve(Hub owner) {
        try {
            owner.run();
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            failure = e;
        }
    }

    /** Joins the owner or becomes it. Where the folder cannot be used, the command works alone. */
    static Connection open(MeetingPlace place, Selector selector, Notices notices) throws IOException {
        StateFolder folder = place.folder();
        if (folder == null || !Rendezvous.isPossible()) {
            return new Connection(place, null, selector);
        }
        var rendezvous = new Rendezvous(folder, place.plan().name());
        for (long end = System.nanoTime() + ELECTION.toNanos();
                System.nanoTime() < end;
                LockSupport.parkNanos(2_000_000)) {
            SocketChannel channel = rendezvous.join();
            if (channel != null) {
                return new Connection(channel, selector);
            }
            boolean claimed;
            try {
                claimed = rendezvous.claim();
            } catch (IOException e) {
                notices.warn("cannot use " + (e instanceof FileSystemException file ? file.getFile() : folder) + " ("
                        + StateFolder.cause(e) + "), so this run shares no port");
                return new Connection(place, null, selector);
            }
            if (claimed) {
                return new Connection(place, rendezvous, selector);
            }
        }
        throw new IOException("another tms holds the lock in " + folder + " and takes no connection; end it");
    }

    boolean isOwner() {
        return hub != null;
    }

    /** Waits until a hub of its own has handed over, and throws what ended it, if anything did. */
    @Override
    public void close() throws IOException {
        pipe.close();
        try {
            if (hub != null) {
                hub.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (failure != null) {
            throw new IOException("the port failed: " + failure, failure);
        }
    }
}
