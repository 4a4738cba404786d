package tms.sharing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tms.system.FolderLock;
import tms.system.StateFolder;

/**
 * The one answer to "who is running?". Each process that delivers the outbox keeps one file in the state folder locked,
 * with its {@link Presence} in it. So other commands can tell without asking it, or loading SQLite, and the system frees
 * the lock however the process ends.
 */
public final class PresenceFile implements Closeable {
    private static final String PREFIX = "process-" + IpcChannel.VERSION + "-";
    private static final String SUFFIX = ".lock";
    private static final int LONGEST_FILE = 64 << 10;

    /** Windows lets nobody else read what is locked, so the lock is on a byte far past the end. */
    private static final long LOCKED_BYTE = 1L << 40;

    /** A file that nobody holds is deleted only at this age, since its maker may be about to lock it. */
    private static final Duration STALE = Duration.ofMinutes(1);

    private static final Duration ELECTION_TIME = Duration.ofMillis(200);

    /** This process's own, by their IDs. On Unix, closing a second channel to one would drop its lock. */
    private static final Map<Long, Presence> OWN = new ConcurrentHashMap<>();

    private final StateFolder folder;
    private final long id;
    private @Nullable FileChannel channel;
    private @Nullable Object identity;

    public PresenceFile(StateFolder folder, long id) {
        this.folder = folder;
        this.id = id;
    }

    private static String name(long id) {
        return PREFIX + id + SUFFIX;
    }

    /** Writes it if it has changed, or if the folder has been emptied. */
    public void publish(Presence presence) throws IOException {
        boolean isHeld = channel != null && Objects.equals(identity, folder.identity(name(id)));
        if (presence.equals(OWN.put(id, presence)) && isHeld) {
            return;
        }
        FileChannel file = isHeld ? requireNonNull(channel) : lock();
        byte[] bytes = new RecordCodec(Instant.EPOCH, false).encode(Presence.class, presence);
        file.truncate(file.write(ByteBuffer.wrap(bytes), 0));
    }

    private FileChannel lock() throws IOException {
        if (channel != null) {
            channel.close();
        }
        FileChannel opened = folder.open(name(id));
        channel = opened;
        opened.lock(LOCKED_BYTE, 1, false);
        identity = folder.identity(name(id));
        return opened;
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
            channel = null;
        }
        folder.resolve(name(id)).toFile().delete();
        OWN.remove(id);
    }

    /** Those that are running. The files that killed ones have left are deleted. */
    public static List<Presence> running(StateFolder folder) {
        List<Presence> running = new ArrayList<>();
        for (String name : folder.list(PREFIX, SUFFIX)) {
            try {
                long id = Long.parseLong(name, PREFIX.length(), name.length() - SUFFIX.length(), 10);
                if (isRunning(folder, id)) {
                    running.add(read(folder, id));
                } else {
                    deleteIfStale(folder.resolve(name).toFile());
                }
            } catch (IOException | NumberFormatException e) {
                // It is just starting or ending, or tms did not make that file.
            }
        }
        return running;
    }

    public static List<Presence> listeners(StateFolder folder) {
        List<Presence> listeners = running(folder);
        listeners.removeIf(presence -> !presence.isListener());
        return listeners;
    }

    /** A file that cannot be looked at counts as held, so that no work is taken from a process that still does it. */
    public static boolean isRunning(StateFolder folder, long id) {
        if (!folder.has(name(id))) {
            return false;
        }
        if (OWN.containsKey(id)) {
            return true;
        }
        // Those who look share the lock, so that none takes another for the holder.
        synchronized (OWN) {
            try (FileChannel file =
                    FileChannel.open(folder.resolve(name(id)), StandardOpenOption.READ, NOFOLLOW_LINKS)) {
                return file.tryLock(LOCKED_BYTE, 1, true) == null;
            } catch (IOException e) {
                return folder.has(name(id));
            }
        }
    }

    private static Presence read(StateFolder folder, long id) throws IOException {
        Presence own = OWN.get(id);
        if (own != null) {
            return own;
        }
        try (InputStream in = Files.newInputStream(folder.resolve(name(id)), NOFOLLOW_LINKS)) {
            return new RecordCodec(Instant.EPOCH, true).decode(Presence.class, in.readNBytes(LONGEST_FILE));
        }
    }

    private static void deleteIfStale(File file) {
        if (Math.abs(System.currentTimeMillis() - file.lastModified()) > STALE.toMillis()) {
            file.delete();
        }
    }

    /** Whether a tms of another version delivers or listens here. Each version does that under a lock, by whatever name. */
    public static boolean isOtherVersionRunning(StateFolder folder) throws IOException {
        if (!hasUnknownLock(folder)) {
            return false;
        }
        // A new owner of the port has its lock a moment before its socket.
        LockSupport.parkNanos(ELECTION_TIME.toNanos());
        return hasUnknownLock(folder);
    }

    private static boolean hasUnknownLock(StateFolder folder) throws IOException {
        for (String name : folder.list("", SUFFIX)) {
            boolean isOfPort = folder.has(name.replace(SUFFIX, OwnerElection.SOCKET_SUFFIX));
            if (!isOfPort && !name.startsWith(PREFIX) && FolderLock.isTaken(folder, name)) {
                return true;
            }
        }
        return false;
    }
}
