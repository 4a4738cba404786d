package tms.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.system.Log;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.TroubleRecord;

/**
 * The file that holds the outbox, the alarms and the history. Any thread may use it, and one that reads waits for none
 * that writes. The file is opened when first used, and again if it has been replaced. A bad one is never replaced.
 */
public class Store implements Closeable {
    public static final String FILE = "outbox.db";

    /** How long a command waits for another's lock. The longest list is stored well within it. */
    public static final Duration LOCK_WAIT = Duration.ofMinutes(1);

    private static final Log LOG = Log.of(Store.class);

    /** This process's writers of each folder take turns here. SQLite's own wait sleeps, and is not fair. */
    private static final Map<Path, Lock> WRITERS = new ConcurrentHashMap<>();

    /** The latest failure of each folder's store in this process, other than for a lock. */
    private static final Map<Path, Failure> FAILURES = new ConcurrentHashMap<>();

    /** Whatever has failed is tried again sooner than this, so a failure that lasts is always recent. */
    private static final Duration RECENT = Duration.ofSeconds(8);

    private record Failure(String message, long nanos) {}

    /** What a commit must survive. */
    public enum Durability {
        KILL("NORMAL"),
        POWER_CUT("FULL");

        private final String synchronous;

        Durability(String synchronous) {
            this.synchronous = synchronous;
        }
    }

    /** What is done in one transaction. */
    @FunctionalInterface
    public interface Work<T extends @Nullable Object> {
        T run(Transaction tx) throws SQLException;
    }

    /** Reads the rows that follow an ID, in the order of their IDs. */
    @FunctionalInterface
    public interface PageReader<T> {
        List<T> read(Transaction tx, long afterId) throws SQLException;
    }

    /** An open connection, and what tells its file from a later one of the same name. */
    private record Connection(Transaction tx, @Nullable Object file) {}

    private final StateFolder folder;
    private final MachineClock machineClock;
    private final StoredClock clock;
    private final @Nullable LinkConfig config;
    private final Duration lockWait;
    private final Lock writers;
    private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
    private volatile boolean logHoldsErasedWords;

    /** With no link, it is for looking at the rows of all. */
    public Store(StateFolder folder, @Nullable LinkConfig config) {
        this(folder, config, MachineClock.system(), LOCK_WAIT);
    }

    public Store(StateFolder folder, @Nullable LinkConfig config, MachineClock clock, Duration lockWait) {
        this.folder = folder;
        this.config = config;
        machineClock = clock;
        this.clock = new StoredClock(clock);
        this.lockWait = lockWait;
        WRITERS.putIfAbsent(folder.path(), new ReentrantLock(true));
        writers = requireNonNull(WRITERS.get(folder.path()));
    }

    public StateFolder folder() {
        return folder;
    }

    public MachineClock machineClock() {
        return machineClock;
    }

    /** The link for which it is used. */
    public LinkConfig config() {
        return requireNonNull(config);
    }

    /** Asking does not load SQLite. */
    public boolean exists() throws IOException {
        try {
            return Files.readAttributes(folder.resolve(FILE), BasicFileAttributes.class, NOFOLLOW_LINKS)
                            .size()
                    > 0;
        } catch (AccessDeniedException e) {
            throw explain(e);
        } catch (FileSystemException e) {
            return false;
        }
    }

    /** Reading makes no file. While there is none, the result is the one that is given for that. */
    public <T extends @Nullable Object> T read(T ifNoFile, Work<T> work) throws IOException {
        if (!exists()) {
            return ifNoFile;
        }
        return use(tx -> {
            Instant now = clock.nowIfAligned(tx);
            if (now == null) {
                now = write(Durability.KILL, Transaction::now);
            }
            tx.begin(now);
            return work.run(tx);
        });
    }

    /** Hands over rows a page at a time, so that a slow sink keeps no transaction open. */
    public <T> void list(PageReader<T> reader, ToLongFunction<T> id, Consumer<T> sink) throws IOException {
        List<T> page = read(List.of(), tx -> reader.read(tx, 0));
        while (!page.isEmpty()) {
            page.forEach(sink);
            long lastId = id.applyAsLong(page.get(page.size() - 1));
            page = read(List.of(), tx -> reader.read(tx, lastId));
        }
    }

    /** Does all of some work or none. */
    public <T> T write(Durability durability, Work<T> work) throws IOException {
        return write(durability, lockWait, work);
    }

    /** The same for a caller that can wait only so long for the lock. */
    public <T> T write(Durability durability, Duration patience, Work<T> work) throws IOException {
        long start = System.nanoTime();
        if (!awaitTurn(patience)) {
            throw new StoreUnavailableException("cannot use " + folder.resolve(FILE) + ": it stays locked", true, null);
        }
        try {
            return use(tx -> {
                long millisLeft = Math.max(
                        0, patience.minusNanos(System.nanoTime() - start).toMillis());
                tx.execute("PRAGMA busy_timeout = " + millisLeft + "; PRAGMA synchronous = " + durability.synchronous
                        + "; BEGIN IMMEDIATE; PRAGMA busy_timeout = " + lockWait.toMillis());
                tx.begin(clock.align(tx));
                T result = work.run(tx);
                tx.execute("COMMIT");
                return result;
            });
        } finally {
            writers.unlock();
        }
    }

    /** Why a use of the file by this process has just failed, other than for a lock; null if none has. */
    @Nullable
    String recentFailure() {
        Failure failure = FAILURES.get(folder.path());
        return failure != null && System.nanoTime() - failure.nanos < RECENT.toNanos() ? failure.message : null;
    }

    /** Reads the whole file, and throws if it is damaged. */
    public void checkPages() throws IOException {
        read(true, tx -> checkPages(tx, "quick_check"));
    }

    /** Throws if the store stays locked, or cannot be written. */
    public void checkWriting() throws IOException {
        boolean hadFailed = recentFailure() != null;
        if (exists()) {
            write(Durability.KILL, tx -> {
                if (hadFailed) {
                    // Only a real write shows a quota. Doing one each time would wear a memory card.
                    tx.execute("PRAGMA user_version = " + Migration.VERSION);
                }
                return true;
            });
        }
    }

    /** The pages that the connection has in memory are dropped first, since those are still good. */
    static boolean checkPages(Transaction tx, String pragma) throws SQLException {
        tx.execute("PRAGMA shrink_memory");
        String verdict = String.join(" ", tx.rows("PRAGMA " + pragma + "(1)", row -> row.getString(1)));
        if (!verdict.equals("ok")) {
            throw new SQLException(verdict.substring(verdict.lastIndexOf('\n') + 1), null, Sqlite.CORRUPT);
        }
        return true;
    }

    private boolean awaitTurn(Duration patience) {
        try {
            return writers.tryLock(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    @FunctionalInterface
    private interface Use<T extends @Nullable Object> {
        T run(Transaction tx) throws SQLException, IOException;
    }

    /** A connection on which anything has failed is closed, which rolls back. */
    private <T extends @Nullable Object> T use(Use<T> use) throws IOException {
        Connection connection = connect();
        boolean succeeded = false;
        try {
            T result = use.run(connection.tx);
            emptyLogIfNeeded(connection.tx);
            succeeded = true;
            return result;
        } catch (SQLException e) {
            throw explain(e);
        } finally {
            if (succeeded) {
                idle.push(connection);
            } else {
                disconnect(connection);
            }
        }
    }

    /** It waits for nobody; if someone is in the way, the next use tries again. What was committed stands in any case. */
    private void emptyLogIfNeeded(Transaction tx) {
        if (!logHoldsErasedWords && !tx.hasErasedWords()) {
            return;
        }
        logHoldsErasedWords = true;
        try {
            tx.execute("PRAGMA busy_timeout = 0");
            logHoldsErasedWords = tx.number("PRAGMA wal_checkpoint(TRUNCATE)") != 0;
            tx.execute("PRAGMA busy_timeout = " + lockWait.toMillis());
        } catch (SQLException e) {
            LOG.debug("cannot empty the write-ahead log: ", e.getMessage());
        }
    }

    private Connection connect() throws IOException {
        Connection connection = idle.poll();
        if (connection != null && Objects.equals(connection.file, folder.identity(FILE))) {
            return connection;
        }
        if (connection != null) {
            disconnect(connection);
            close();
        }
        try {
            return open();
        } catch (FileSystemException | SQLException e) {
            throw explain(e);
        }
    }

    private Connection open() throws IOException, SQLException {
        folder.ensureFile(FILE);
        List<String> companions = folder.isShared() ? List.of(FILE + "-wal", FILE + "-shm") : List.of();
        for (String name : companions) {
            folder.ensureFile(name);
        }
        // tms makes no such journal, and rolling back one that a member has forged could delete a file elsewhere.
        Path journal = folder.resolve(FILE + "-journal");
        if (folder.isShared() && journal.toFile().length() > 0) {
            throw new IOException(journal + " was not made by tms; look at it, and move it away");
        }
        Path file = folder.path().toRealPath().resolve(FILE);
        Object identity = folder.identity(FILE);
        String location = file.toString().contains("?") ? file.toUri().toString() : file.toString();
        var tx = new Transaction(Sqlite.open(location, lockWait), folder, config);
        try {
            // On macOS a plain fsync leaves the data in the drive's cache.
            tx.execute(
                    "PRAGMA trusted_schema = OFF; PRAGMA temp_store = MEMORY; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON");
            Migration.run(tx, folder);
        } catch (IOException | SQLException e) {
            tx.close();
            throw e;
        }
        for (String name : companions) {
            folder.copyFolderOwners(folder.resolve(name));
        }
        // A full disk is trouble that must find room to be recorded.
        new TroubleRecord(folder).reserve();
        return new Connection(tx, identity);
    }

    private IOException explain(Exception cause) {
        IOException failure = inWords(cause);
        if (!(cause instanceof SQLException fault && Sqlite.code(fault) == Sqlite.BUSY)) {
            FAILURES.put(folder.path(), new Failure(String.valueOf(failure.getMessage()), System.nanoTime()));
        }
        return failure;
    }

    private IOException inWords(Exception cause) {
        Path file = folder.resolve(FILE);
        int code = cause instanceof SQLException fault ? Sqlite.code(fault) : 0;

        if (code == Sqlite.CORRUPT || code == Sqlite.NOT_A_DATABASE) {
            return new IOException(
                    file + " is damaged: " + cause.getMessage()
                            + ".\nIt is left as it is. Use 'tms outbox restore', rescue it with sqlite3's .recover, or move it away to start afresh.",
                    cause);
        }
        if (code == Sqlite.BUSY) {
            return new StoreUnavailableException(
                    "cannot use " + file + ": another process keeps it locked", true, cause);
        }
        // SQLite has several codes for a write that found no room, such as SQLITE_IOERR_SHMSIZE.
        boolean mayBeFull = code == 0 || code == Sqlite.IO_ERROR || code == Sqlite.CANNOT_OPEN;
        if (code == Sqlite.FULL || (mayBeFull && folder.isDiskFull())) {
            return new StoreUnavailableException(
                    "cannot use " + file + ": the disk is full; make room on it", false, cause);
        }
        return new IOException("cannot use " + file + ": " + StateFolder.cause(cause), cause);
    }

    private static void disconnect(Connection connection) {
        try {
            connection.tx.close();
        } catch (SQLException e) {
            LOG.debug("cannot close the store: ", e.getMessage());
        }
    }

    /** Closes the connections that are not in use. A later use opens one again. */
    @Override
    public void close() {
        for (Connection connection = idle.poll(); connection != null; connection = idle.poll()) {
            disconnect(connection);
        }
    }
}
