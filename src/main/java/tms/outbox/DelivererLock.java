package tms.outbox;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tms.system.FolderLock;
import tms.system.StateFolder;

/** Holds the file that shows a {@link Deliverer} to be running. */
public final class DelivererLock implements Closeable {
    private final StateFolder folder;
    private @Nullable FolderLock lock;
    private String name = "";

    public DelivererLock(StateFolder folder) {
        this.folder = folder;
    }

    /** Takes the lock, or takes it anew if the deliverer has changed or the file was deleted. */
    public void hold(Deliverer deliverer) throws IOException {
        if (lock == null || !name.equals(deliverer.fileName())) {
            close();
            name = deliverer.fileName();
            lock = new FolderLock(folder, name);
        }
        // Another command that is looking for deliverers holds it for a moment.
        for (int tries = 0; !lock.take(); tries++) {
            if (tries == 100) {
                throw new IOException("another process holds " + name);
            }
            LockSupport.parkNanos(1_000_000);
        }
    }

    @Override
    public void close() throws IOException {
        if (lock != null) {
            lock.close();
            lock = null;
            folder.resolve(name).toFile().delete();
        }
    }
}
