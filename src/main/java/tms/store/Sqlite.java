package tms.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Properties;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.jdbc4.JDBC4Connection;
import org.sqlite.util.LibraryLoaderUtil;
import tms.system.NativeLibraries;
import tms.system.Threads;

/** Loads SQLite, which no command does until it needs the outbox. */
public final class Sqlite {
    // The result codes that tms tells apart.
    static final int BUSY = 5;
    static final int IO_ERROR = 10;
    static final int CORRUPT = 11;
    static final int FULL = 13;
    static final int CANNOT_OPEN = 14;
    static final int NOT_A_DATABASE = 26;

    private static boolean loaded;

    private Sqlite() {}

    /** Where its native part is in the jar. */
    public static String resource() {
        return LibraryLoaderUtil.getNativeLibResourcePath() + "/" + System.mapLibraryName("sqlitejdbc");
    }

    /** Loads it on another thread, ahead of its first use. */
    public static void warmUp() {
        Threads.start("tms-warm-up", () -> {
            try {
                open(":memory:", Duration.ZERO).close();
            } catch (IOException | SQLException e) {
                // the real use will report it
            }
        });
    }

    /** The result code, without its extension. */
    static int code(SQLException fault) {
        return fault.getErrorCode() & 255;
    }

    /** Opens a file that is there, and is no link. */
    public static Connection open(String file, Duration lockWait) throws IOException, SQLException {
        load();
        var settings = new Properties();
        settings.setProperty("open_mode", Integer.toString(0x1000042)); // NOFOLLOW, URI and READWRITE
        settings.setProperty("busy_timeout", Long.toString(lockWait.toMillis()));
        settings.setProperty("jdbc.get_generated_keys", "false");
        return new JDBC4Connection("jdbc:sqlite:" + file, file, settings);
    }

    private static synchronized void load() throws IOException {
        if (!loaded) {
            NativeLibraries.load(System.mapLibraryName("sqlitejdbc"), Sqlite::resource, folder -> {
                System.setProperty("org.sqlite.lib.path", folder.toString());
                System.setProperty("org.sqlite.lib.name", System.mapLibraryName("sqlitejdbc"));
                System.setProperty("org.sqlite.tmpdir", folder.toString());
                try {
                    loaded = SQLiteJDBCLoader.initialize();
                } catch (Exception | LinkageError e) {
                    throw new UncheckedIOException(new IOException("cannot load SQLite: " + e.getMessage(), e));
                }
            });
        }
    }
}
