package tms.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import tms.system.FolderLock;
import tms.system.Log;
import tms.system.StateFolder;

/** Brings the outbox's tables to this release's version, in one transaction. */
final class Migration {
    private static final Log LOG = Log.of(Migration.class);

    private Migration() {}

    /** If this throws, the caller closes the connection, which rolls back. */
    static void run(Sql sql, StateFolder folder, List<String> steps) throws IOException, SQLException {
        if (version(sql, folder, steps) == steps.size()) {
            return;
        }
        refuseIfOlderReleaseRuns(folder);
        useWriteAheadLog(sql);
        sql.execute("PRAGMA synchronous = FULL; BEGIN IMMEDIATE");
        int version = version(sql, folder, steps); // another process may have been quicker
        LOG.debug("migrating the outbox from version ", version, " to ", steps.size());
        for (String step : steps.subList(version, steps.size())) {
            sql.execute(step);
        }
        sql.execute("PRAGMA user_version = " + steps.size() + "; COMMIT");
        if (version > 0) {
            dropFreePages(sql);
        }
    }

    /** Releases before 0.4.0 left the words of deleted texts in the file's free pages. */
    private static void dropFreePages(Sql sql) {
        try {
            sql.execute("VACUUM");
            sql.erasedWords();
        } catch (SQLException e) {
            LOG.debug("cannot compact the outbox: ", e.getMessage());
        }
    }

    private static int version(Sql sql, StateFolder folder, List<String> steps) throws IOException, SQLException {
        long version = sql.number("""
                SELECT iif(user_version = 0 AND EXISTS (SELECT 1 FROM sqlite_master), -1, user_version)
                FROM pragma_user_version""");
        Path file = folder.resolve(Database.FILE);
        if (version > steps.size()) {
            throw new IOException(
                    file + " was made by a newer tms (version " + version + " of the tables); use that one");
        }
        if (version < 0) {
            throw new IOException(file + " is some other program's database; move it away");
        }
        return (int) version;
    }

    /**
     * An older release would go on using the tables as they were. Its locks show it: 0.2.0 has the first two kinds, and
     * 0.3.0 the others. This release's own are named otherwise.
     */
    private static void refuseIfOlderReleaseRuns(StateFolder folder) throws IOException {
        List<String> locks = new ArrayList<>(folder.list("outbox-", ".lock"));
        locks.add("chores.lock");
        locks.addAll(folder.list("deliverer_", ".lock"));
        locks.addAll(folder.list("listener_", ".lock"));
        for (String lock : locks) {
            if (FolderLock.isTaken(folder, lock)) {
                throw new IOException(
                        "an older tms is listening or delivering in " + folder + ", so the outbox cannot be upgraded.\n"
                                + "Restart it; for the service: sudo systemctl restart tms");
            }
        }
    }

    /**
     * This step does not wait for a lock by itself. Going by way of MEMORY leaves no rollback journal if tms is killed.
     */
    private static void useWriteAheadLog(Sql sql) throws SQLException {
        for (int tries = 0;
                !sql.rows("PRAGMA journal_mode", row -> row.getString(1)).contains("wal");
                tries++) {
            try {
                sql.execute("PRAGMA journal_mode = MEMORY; PRAGMA journal_mode = WAL");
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
