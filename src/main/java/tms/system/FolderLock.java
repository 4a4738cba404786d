package tms.system;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A lock on a file of the state folder. The system frees it however its holder ends. */
public final class FolderLock implements Closeable {
    private final StateFolder folder;
    private final String name;
    private @Nullable FileChannel held;
    private @Nullable Object identity;

    public FolderLock(StateFolder folder, String name) {
        this.folder = folder;
        this.name = name;
    }

    /** Whether this holds the lock. One on a file that has been deleted keeps nobody out, and does not count. */
    public boolean isHeld() {
        return held != null && Objects.equals(identity, folder.identity(name));
    }

    /** Takes the lock unless another has it, and returns whether it is held now. */
    public boolean take() throws IOException {
        if (!isHeld()) {
            close();
            FileChannel channel = folder.open(name);
            try {
                held = channel.tryLock() == null ? null : channel;
                identity = folder.identity(name);
            } catch (OverlappingFileLockException e) {
                // another part of this process holds it
            } finally {
                if (held == null) {
                    channel.close();
                }
            }
        }
        return held != null;
    }

    /** Whether anyone holds a lock. Asking makes no file. */
    public static boolean isTaken(StateFolder folder, String name) throws IOException {
        try (var lock = new FolderLock(folder, name)) {
            return folder.has(name) && !lock.take();
        }
    }

    @Override
    public void close() throws IOException {
        if (held != null) {
            held.close();
            held = null;
        }
    }
}
