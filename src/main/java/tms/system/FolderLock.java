package tms.system;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A lock on a file of the state folder. The system frees it however its holder ends. */
public final class FolderLock implements Closeable {
    /** The files that this process has locked. On Unix, closing a second channel to one would drop the lock. */
    private static final Set<Object> HELD_HERE = new HashSet<>();

    private final StateFolder folder;
    private final String name;
    private @Nullable FileChannel channel;
    private @Nullable Object identity;

    public FolderLock(StateFolder folder, String name) {
        this.folder = folder;
        this.name = name;
    }

    /** A lock on a file that has been deleted keeps nobody out, and so does not count. */
    public boolean isHeld() {
        return channel != null && Objects.equals(identity, folder.identity(name));
    }

    /** Takes the lock unless another has it, and returns whether it is held now. */
    public boolean take() throws IOException {
        if (isHeld()) {
            return true;
        }
        close();
        folder.ensureFile(name);
        synchronized (HELD_HERE) {
            Object file = folder.identity(name);
            if (HELD_HERE.contains(file)) {
                return false;
            }
            FileChannel opened = folder.open(name);
            try {
                if (opened.tryLock() != null) {
                    channel = opened;
                    identity = file;
                    HELD_HERE.add(file);
                }
            } finally {
                if (channel == null) {
                    opened.close();
                }
            }
        }
        return channel != null;
    }

    /** Whether anyone holds a lock, on the file or on a part of it. Asking makes no file. */
    public static boolean isTaken(StateFolder folder, String name) throws IOException {
        try (var lock = new FolderLock(folder, name)) {
            return folder.has(name) && !lock.take();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (HELD_HERE) {
            if (channel != null) {
                HELD_HERE.remove(identity);
                channel.close();
                channel = null;
            }
        }
    }
}
