package tms.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import tms.system.Platform;
import tms.system.StateFolder;
import tms.system.TmsProcesses;

/** A store's file as another program, or another release, would use it. */
public final class RawStore implements AutoCloseable {
    public final Transaction tx;

    public RawStore(StateFolder folder) throws IOException, SQLException {
        tx = new Transaction(Sqlite.open(folder.ensureFile(Store.FILE).toString(), Store.LOCK_WAIT), folder, null);
    }

    /** Puts in what a release stored, with its hooks as those of this user. */
    public static void restore(StateFolder folder, String release) throws IOException, SQLException {
        try (var raw = new RawStore(folder)) {
            raw.tx.execute(Files.readString(Path.of("src/test/resources/released", release, "outbox.sql")));
            if (raw.tx.has("sqlite_master WHERE name = 'question_hooks'")) {
                raw.tx.update("UPDATE tasks SET user = ?", user());
                raw.tx.update("UPDATE question_hooks SET user = ?", user());
            }
        }
    }

    static String user() {
        return Platform.current() == Platform.LINUX
                ? "" + TmsProcesses.userOf(Path.of("/proc/self"))
                : System.getProperty("user.name");
    }

    @Override
    public void close() throws SQLException {
        tx.close();
    }
}
