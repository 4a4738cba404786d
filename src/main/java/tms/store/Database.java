package tms.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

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
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import tms.system.Log;
import tms.system.MachineClock;
import tms.system.StateFolder;

/**
 * The outbox's file, for one thread at a time. It is opened when first used, and again if it has been replaced. A bad
 * one is never replaced.
 */
public final class Database implements Closeable {
    public static final String FILE = "outbox.db";

    private static final Log LOG = Log.of(Database.class);

    /** How long a command waits for another process's lock. The longest list is stored well within it. */
    public static final Duration LOCK_WAIT = Duration.ofMinutes(1);

    /** What a commit must survive. */
    public enum Durability {
        KILL("NORMAL"),
        POWER_CUT("FULL");

        private final String synchronous;

        Durability(String synchronous) {
            this.synchronous = synchronous;
        }
    }

    /** Statements that belong together. The stored times have been corrected for any step of the calendar until now. */
    @FunctionalInterface
    public interface Work<T> {
        T run(Sql sql, Instant now) throws SQLException;
    }

    private final StateFolder folder;
    private final StoredClock clock;
    private final Duration lockWait;
    private @Nullable Sql connection;
    private @Nullable Object identity;

    public Database(StateFolder folder, MachineClock clock) {
        this(folder, clock, LOCK_WAIT);
    }

    public Database(StateFolder folder, MachineClock clock, Duration lockWait) {
        this.lockWait = lockWait;
        this.folder = folder;
        this.clock = new StoredClock(clock);
    }

    public StateFolder folder() {
        return folder;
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

    public <T> T read(Work<T> work) throws IOException {
        Sql sql = connect();
        try {
            Instant now = clock.nowIfAligned(sql);
            if (now == null) {
                now = write(Durability.KILL, (unused, aligned) -> aligned);
            }
            tidyLog(connect());
            return work.run(connect(), now);
        } catch (SQLException e) {
            close();
            throw explain(e);
        }
    }

    /** Reads the rows that follow an ID, in the order of their IDs. */
    @FunctionalInterface
    public interface PageReader<T> {
        List<T> read(Sql sql, Instant now, long afterId) throws SQLException;
    }

    /** Hands over rows a page at a time, so that a slow sink keeps no transaction open. */
    public <T> void list(PageReader<T> reader, ToLongFunction<T> id, Consumer<T> sink) throws IOException {
        List<T> page = read((sql, now) -> reader.read(sql, now, 0));
        while (!page.isEmpty()) {
            page.forEach(sink);
            long lastId = id.applyAsLong(page.get(page.size() - 1));
            page = read((sql, now) -> reader.read(sql, now, lastId));
        }
    }

    /** Does all of some work or none. */
    public <T> T write(Durability durability, Work<T> work) throws IOException {
        Sql sql = connect();
        boolean committed = false;
        try {
            sql.execute("PRAGMA synchronous = " + durability.synchronous + "; BEGIN IMMEDIATE");
            T result = work.run(sql, clock.align(sql));
            sql.execute("COMMIT");
            committed = true;
            tidyLog(sql);
            return result;
        } catch (SQLException e) {
            throw explain(e);
        } finally {
            if (!committed) {
                close();
            }
        }
    }

    /** What was committed stands, whatever goes wrong here. */
    private void tidyLog(Sql sql) {
        try {
            sql.emptyLogIfNeeded(lockWait);
        } catch (SQLException e) {
            LOG.debug("cannot empty the write-ahead log: ", e.getMessage());
        }
    }

    private Sql connect() throws IOException {
        if (connection != null && Objects.equals(identity, folder.identity(FILE))) {
            return connection;
        }
        close();
        try {
            return open();
        } catch (FileSystemException | SQLException e) {
            IOException fault = explain(e);
            close();
            throw fault;
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    private Sql open() throws IOException, SQLException {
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
        identity = folder.identity(FILE);
        String location = file.toString().contains("?") ? file.toUri().toString() : file.toString();
        var sql = new Sql(Sqlite.open(location, lockWait));
        connection = sql;
        // On macOS a plain fsync leaves the data in the drive's cache.
        sql.execute(
                "PRAGMA trusted_schema = OFF; PRAGMA temp_store = MEMORY; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON");
        Migration.run(sql, folder, Schema.STEPS);
        for (String name : companions) {
            folder.copyFolderOwners(folder.resolve(name));
        }
        return sql;
    }

    private IOException explain(Exception cause) {
        Path file = folder.resolve(FILE);
        int code = cause instanceof SQLException fault ? Sqlite.code(fault) : 0;
        if (code == Sqlite.CORRUPT || code == Sqlite.NOT_A_DATABASE) {
            return new IOException(
                    file + " is damaged: " + cause.getMessage()
                            + ".\nIt is left as it is. Rescue it with sqlite3's .recover, or move it away to start afresh.",
                    cause);
        }
        if (code == Sqlite.BUSY) {
            return new OutboxUnavailableException("cannot use " + file + ": another process keeps it locked", cause);
        }
        // SQLite has several codes for a write that found no room, such as SQLITE_IOERR_SHMSIZE.
        boolean mayBeFull = code == 0 || code == Sqlite.IO_ERROR || code == Sqlite.CANNOT_OPEN;
        if (code == Sqlite.FULL || (mayBeFull && folder.isDiskFull())) {
            return new OutboxUnavailableException("cannot use " + file + ": the disk is full; make room on it", cause);
        }
        return new IOException("cannot use " + file + ": " + StateFolder.cause(cause), cause);
    }

    @Override
    public void close() throws IOException {
        Sql closing = connection;
        connection = null;
        try {
            if (closing != null) {
                closing.close();
            }
        } catch (SQLException e) {
            throw explain(e);
        }
    }
}
