package tms.store;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.Threads;

/** Looks at the store all the time, so that a service knows that it is locked, full or damaged before an alarm does. */
public final class StoreWatch implements Closeable {
    /** A store that cannot be written for this long is a problem. */
    public static final Duration PATIENCE = Duration.ofSeconds(5);

    private static final Duration INTERVAL = Duration.ofSeconds(3);

    /** Reading every page takes at most one part in this many of the time. */
    private static final int REST_PER_READING = 20;

    private final Store store;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile @Nullable String fault;
    private String checkedVersion = "";
    private long restEndsNanos = System.nanoTime();

    public StoreWatch(StateFolder folder) {
        store = new Store(folder, null, MachineClock.system(), PATIENCE);
    }

    public void start() {
        Threads.start("tms-store-watch", this::watch);
    }

    /** Why the store cannot be used; null if it can. Any thread may ask. */
    public @Nullable String fault() {
        // A row that makes no sense fails whoever reads it, and passes both checks.
        return Optional.ofNullable(fault).orElseGet(store::recentFailure);
    }

    private void watch() {
        try (store) {
            while (!Threads.await(closed, INTERVAL)) {
                look();
            }
        }
        ended.countDown();
    }

    private void look() {
        String version = versionOf(Store.FILE) + versionOf(Store.FILE + "-wal");
        long start = System.nanoTime();
        boolean isDue = !version.equals(checkedVersion) && start - restEndsNanos >= 0;
        try {
            if (isDue || store.recentFailure() != null) {
                store.checkPages();
                checkedVersion = version;
                restEndsNanos = start + (System.nanoTime() - start) * REST_PER_READING;
            }
            store.checkWriting();
            fault = null;
        } catch (IOException e) {
            fault = e.getMessage();
        }
    }

    private String versionOf(String name) {
        File file = store.folder().resolve(name).toFile();
        return store.folder().identity(name) + " " + file.length() + " " + file.lastModified() + " ";
    }

    @Override
    public void close() {
        closed.countDown();
        // The last connection to close tidies the write-ahead log away.
        Threads.await(ended, Duration.ofMillis(100));
    }
}
