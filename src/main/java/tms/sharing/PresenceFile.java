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
import tms.strings.Wording;
import tms.system.FolderLock;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.Trouble;
import tms.system.TroubleRecord;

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

    /** Each process writes its file every second. One that is ending may need 12 s to hand a hotspot over. */
    private static final Duration STALLED = Duration.ofSeconds(15);

    private static final MachineClock CLOCK = MachineClock.system();

    private static final Duration ELECTION_TIME = Duration.ofMillis(200);

    /** This process's own, by their IDs. On Unix, closing a second channel to one would drop its lock. */
    private static final Map<Long, Content> OWN = new ConcurrentHashMap<>();

    /** The time is a heartbeat, and after a crash tells when that was. */
    record Content(Presence presence, MachineClock.Reading written) {}

    private final StateFolder folder;
    private final long id;
    private @Nullable FileChannel channel;
    private @Nullable Object identity;
    private boolean staysBehind;

    public PresenceFile(StateFolder folder, long id) {
        this.folder = folder;
        this.id = id;
    }

    private static String name(long id) {
        return PREFIX + id + SUFFIX;
    }

    /** Writes it in place, which a full disk allows, or anew if the folder has been emptied. */
    public void publish(Presence presence) throws IOException {
        var content = new Content(presence, CLOCK.read());
        OWN.put(id, content);
        boolean isHeld = channel != null && Objects.equals(identity, folder.identity(name(id)));
        FileChannel file = isHeld ? requireNonNull(channel) : lock();
        byte[] bytes = new RecordCodec(Instant.EPOCH, false).encode(Content.class, content);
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

    /** While this is on, closing leaves the file as a kill does: as a sign that the process was not told to end. */
    void stayBehind(boolean on) {
        staysBehind = on;
    }

    @Override
    public void close() throws IOException {
        if (!staysBehind) {
            folder.resolve(name(id)).toFile().delete();
        }
        if (channel != null) {
            channel.close();
            channel = null;
        }
        OWN.remove(id);
    }

    public static List<Presence> running(StateFolder folder) {
        List<Presence> running = new ArrayList<>();
        for (Content content : contents(folder)) {
            if (isRunning(folder, content.presence.id())) {
                running.add(content.presence);
            }
        }
        return running;
    }

    /** What the processes say is wrong, and which of them do not move, or have ended without being told to. */
    public static List<Presence.Fault> faults(StateFolder folder, MachineClock clock) {
        List<Presence.Fault> faults = new ArrayList<>();
        for (Content content : contents(folder)) {
            Presence presence = content.presence;
            String who = (presence.isListener() ? "the service" : "a tms that delivers the outbox") + " (pid "
                    + presence.pid() + ")";
            Duration age = clock.read().since(content.written);
            if (isRunning(folder, presence.id())) {
                faults.addAll(presence.service().faults());
                if (age.compareTo(STALLED) > 0) {
                    faults.add(
                            new Presence.Fault(Trouble.STALLED, who + " has not moved for " + Wording.duration(age)));
                }
            } else if (presence.isListener()
                    && age.abs().compareTo(TroubleRecord.LASTS) < 0
                    && folder.has(name(presence.id()))) {
                faults.add(new Presence.Fault(
                        Trouble.SERVICE_ENDED,
                        who + " ended at " + Wording.time(content.written.calendar()) + " without being told to"));
            }
        }
        return faults;
    }

    /** Deletes the files that ended processes have left. */
    public static void forgetEnded(StateFolder folder) {
        for (Content content : contents(folder)) {
            if (!isRunning(folder, content.presence.id())) {
                folder.resolve(name(content.presence.id())).toFile().delete();
            }
        }
    }

    /** Those of running and of ended processes. A file is deleted once it is too old to be a problem. */
    private static List<Content> contents(StateFolder folder) {
        List<Content> contents = new ArrayList<>();
        for (String name : folder.list(PREFIX, SUFFIX)) {
            try {
                long id = Long.parseLong(name, PREFIX.length(), name.length() - SUFFIX.length(), 10);
                File file = folder.resolve(name).toFile();
                boolean isOld =
                        Math.abs(System.currentTimeMillis() - file.lastModified()) > TroubleRecord.LASTS.toMillis();
                if (isOld && !isRunning(folder, id)) {
                    file.delete();
                } else {
                    contents.add(read(folder, id));
                }
            } catch (IOException | NumberFormatException e) {
                // It is just starting or ending, or tms did not make that file.
            }
        }
        return contents;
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

    private static Content read(StateFolder folder, long id) throws IOException {
        Content own = OWN.get(id);
        if (own != null) {
            return own;
        }
        try (InputStream in = Files.newInputStream(folder.resolve(name(id)), NOFOLLOW_LINKS)) {
            return new RecordCodec(Instant.EPOCH, true).decode(Content.class, in.readNBytes(LONGEST_FILE));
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
