package tms.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.concurrent.locks.LockSupport;
import tms.sharing.PresenceFile;
import tms.system.Log;
import tms.system.StateFolder;

/** Brings the outbox's tables to this release's version, in one transaction. */
final class Migration {
    private static final Log LOG = Log.of(Migration.class);

    /** File n leads from version n - 1 to n. One that has been released is never changed: add another, and mend schema.sql. */
    static final int VERSION = 5;

    private Migration() {}

    /** If this throws, the caller closes the connection, which rolls back. */
    static void run(Transaction tx, StateFolder folder) throws IOException, SQLException {
        if (version(tx, folder) == VERSION) {
            useWriteAheadLog(tx); // a backup has none
            return;
        }
        refuseIfOlderReleaseRuns(folder);
        useWriteAheadLog(tx);
        tx.execute("PRAGMA synchronous = FULL; BEGIN IMMEDIATE");
        int version = version(tx, folder); // another process may have been quicker
        LOG.debug("migrating the outbox from version ", version, " to ", VERSION);
        if (version == 0) {
            tx.execute(script("schema"));
        } else {
            for (int next = version + 1; next <= VERSION; next++) {
                tx.execute(script("migration-" + next));
            }
        }
        tx.execute("PRAGMA user_version = " + VERSION + "; COMMIT");
        if (version > 0) {
            dropFreePages(tx);
        }
    }

    static String script(String name) throws IOException {
        try (InputStream in = requireNonNull(Migration.class.getResourceAsStream(name + ".sql"))) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    /** An earlier release may have left the words of deleted texts in the file's free pages. */
    private static void dropFreePages(Transaction tx) {
        try {
            tx.execute("VACUUM; PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA busy_timeout = "
                    + Store.LOCK_WAIT.toMillis());
        } catch (SQLException e) {
            LOG.debug("cannot compact the outbox: ", e.getMessage());
        }
    }

    private static int version(Transaction tx, StateFolder folder) throws IOException, SQLException {
        long version = tx.number("""
                SELECT iif(user_version = 0 AND EXISTS (SELECT 1 FROM sqlite_master), -1, user_version)
                FROM pragma_user_version""");
        Path file = folder.resolve(Store.FILE);
        if (version > VERSION) {
            throw new IOException(
                    file + " was made by a newer tms (version " + version + " of the tables); use that one");
        }
        if (version < 0) {
            throw new IOException(file + " is some other program's database; move it away");
        }
        return (int) version;
    }

    /** An older release would go on using the tables as they were. */
    private static void refuseIfOlderReleaseRuns(StateFolder folder) throws IOException {
        if (PresenceFile.isOtherVersionRunning(folder)) {
            throw new IOException(
                    "an older tms is listening or delivering in " + folder + ", so the outbox cannot be upgraded.\n"
                            + "Restart it; for the service: sudo systemctl restart tms");
        }
    }

    /**
     * This step does not wait for a lock by itself. Going by way of MEMORY leaves no rollback journal if tms is killed.
     */
    private static void useWriteAheadLog(Transaction tx) throws SQLException {
        for (int tries = 0;
                !tx.rows("PRAGMA journal_mode", row -> row.getString(1)).contains("wal");
                tries++) {
            try {
                tx.execute("PRAGMA journal_mode = MEMORY; PRAGMA journal_mode = WAL");
                return;
            } catch (SQLException e) {
                if (Sqlite.code(e) != Sqlite.BUSY || tries == 500) {
                    throw e;
                }
                LockSupport.parkNanos(10_000_000);
            }
        }
    }
}
