package tms.message;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.system.Platform;
import tms.system.Threads;

/**
 * The contacts for alarms, which no fault of the file may stop. The file is read again when it changes, on a thread of
 * its own, and one that cannot be read to its end replaces nothing.
 */
public final class LiveContacts implements Supplier<Contacts> {
    /** How long after a change anyone waits for the new contacts. That is enough for any site's file. */
    private static final Duration WAIT = Duration.ofMillis(200);

    /** How long after a change the lookup of a name waits, since the name may have been given to another radio. */
    private static final Duration WAIT_FOR_NAMES = Duration.ofSeconds(5);

    private final @Nullable Path file;
    private final Charset charset;
    private final Path cache;
    private final boolean allowsAllCall;
    private Consumer<String> warn;
    private ContactIndex index = ContactIndex.EMPTY;
    private @Nullable String fault;

    /** That of the file which was read last, or is being read. */
    private String version;

    /** Open unless the file is being read. */
    private CountDownLatch read = new CountDownLatch(0);

    private long changeNanos;

    /** With no file there are no contacts. */
    public LiveContacts(
            @Nullable Path file, Charset charset, Path cache, boolean allowsAllCall, Consumer<String> warn) {
        this.file = file;
        this.charset = charset;
        this.cache = cache;
        this.allowsAllCall = allowsAllCall;
        this.warn = warn;
        version = versionOnDisk();
        if (file != null) {
            read(file);
        }
    }

    /** Has later warnings go elsewhere. */
    public synchronized void warnThrough(Consumer<String> other) {
        warn = other;
    }

    @Override
    public Contacts get() {
        awaitIndex(WAIT);
        synchronized (this) {
            return new Contacts(index, allowsAllCall, isBeingRead() ? () -> awaitIndex(WAIT_FOR_NAMES) : null);
        }
    }

    /** What is wrong with the file on the disk; null if nothing is. */
    public @Nullable String fault() {
        awaitIndex(WAIT);
        synchronized (this) {
            return fault;
        }
    }

    private synchronized boolean isBeingRead() {
        return read.getCount() > 0;
    }

    private ContactIndex awaitIndex(Duration limit) {
        CountDownLatch awaited;
        Duration left;
        synchronized (this) {
            if (file != null && !isBeingRead() && takeNewVersion()) {
                Path changed = file;
                read = new CountDownLatch(1);
                changeNanos = System.nanoTime();
                Threads.start("tms-contacts", () -> readUntilCurrent(changed));
            }
            awaited = read;
            left = limit.minusNanos(System.nanoTime() - changeNanos);
        }
        Threads.await(awaited, left);
        synchronized (this) {
            return index;
        }
    }

    private synchronized boolean takeNewVersion() {
        String before = version;
        version = versionOnDisk();
        return !version.equals(before);
    }

    private void readUntilCurrent(Path changed) {
        try {
            do {
                read(changed);
            } while (takeNewVersion());
        } finally {
            synchronized (this) {
                read.countDown();
            }
        }
    }

    private void read(Path from) {
        try {
            take(ContactsCache.read(from, charset, cache));
        } catch (IOException e) {
            take(new ContactsFile.Reading(ContactIndex.EMPTY, e.getMessage(), false));
        }
    }

    private synchronized void take(ContactsFile.Reading reading) {
        // An editor empties a file before it writes it.
        boolean replaces = index.size() == 0 || (reading.isWhole() && reading.hasUsable());
        String cause = reading.problem();
        if (replaces) {
            index = reading.index();
            fault = cause == null
                    ? null
                    : "the contacts file " + file + " has a fault, and only the contacts that are certain are in use ("
                            + cause + ")";
        } else {
            fault = "the contacts file " + file + " is broken, and the last good one is in use ("
                    + requireNonNullElse(cause, "it has no contacts") + ")";
        }
        if (fault != null) {
            warn.accept(fault);
        }
    }

    private String versionOnDisk() {
        if (file == null) {
            return "";
        }
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            // A copy may keep a file's size and time, but not the time at which its inode changed.
            Object changed = Platform.current() == Platform.WINDOWS
                    ? attributes.creationTime()
                    : Files.getAttribute(file, "unix:ctime");
            return attributes.fileKey() + " " + attributes.size() + " " + attributes.lastModifiedTime() + " " + changed;
        } catch (IOException e) {
            return "missing";
        }
    }
}
