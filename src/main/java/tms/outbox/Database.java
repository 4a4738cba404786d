package tms.outbox;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.system.StateFolder;

/** The outbox's file. It is opened when first used, and again if it has been replaced. A bad one is never replaced. */
final class Database implements Closeable {
    static final String FILE = "outbox.db";

    private static final int BUSY = 5;
    private static final int CORRUPT = 11;
    private static final int NOT_A_DATABASE = 26;

    private final StateFolder folder;
    private final List<String> steps;
    private final Map<String, PreparedStatement> statements = new HashMap<>();
    private @Nullable Connection connection;
    private @Nullable Object identity;
    private long version = -1;

    /** Makes something of a row. */
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    interface Work<T> {
        T run() throws IOException;
    }

    Database(StateFolder folder) {
        this(folder, Schema.STEPS);
    }

    Database(StateFolder folder, List<String> steps) {
        this.folder = folder;
        this.steps = steps;
    }

    StateFolder folder() {
        return folder;
    }

    /** Asking does not load SQLite. */
    boolean exists() throws IOException {
        try {
            return Files.readAttributes(folder.resolve(FILE), BasicFileAttributes.class, NOFOLLOW_LINKS)
                            .size()
                    > 0;
        } catch (AccessDeniedException e) {
            throw fault(e);
        } catch (FileSystemException e) {
            return false;
        }
    }

    /** Whether another process has written since this was last asked. */
    boolean hasChanged() throws IOException {
        refresh();
        long before = version;
        version = number("PRAGMA data_version");
        return version != before;
    }

    private void refresh() throws IOException {
        if (connection != null && Objects.equals(identity, folder.identity(FILE))) {
            return;
        }
        close();
        try {
            open();
        } catch (IOException | SQLException e) {
            close();
            throw e instanceof IOException worded && !(e instanceof FileSystemException) ? worded : fault(e);
        }
    }

    private void open() throws IOException, SQLException {
        folder.provide(FILE);
        List<String> companions = folder.isShared() ? List.of(FILE + "-wal", FILE + "-shm") : List.of();
        for (String name : companions) {
            folder.provide(name);
        }
        // tms makes no such journal, and rolling back one that a member has forged could delete a file elsewhere.
        if (folder.isShared() && folder.resolve(FILE + "-journal").toFile().length() > 0) {
            throw new IOException(
                    folder.resolve(FILE + "-journal") + " was not made by tms; look at it, and move it away");
        }
        Path file = folder.path().toRealPath().resolve(FILE);
        identity = folder.identity(FILE);
        connection = Sqlite.open(file.toString().contains("?") ? file.toUri().toString() : file.toString());
        execute("PRAGMA trusted_schema = OFF; PRAGMA temp_store = MEMORY");
        if (schemaVersion() < steps.size()) {
            migrate();
        }
        for (String name : companions) {
            folder.adoptOwners(folder.resolve(name));
        }
    }

    private int schemaVersion() throws IOException {
        long found = number(
                "SELECT iif(user_version = 0 AND EXISTS (SELECT 1 FROM sqlite_master), -1, user_version) FROM pragma_user_version");
        if (found > steps.size()) {
            throw new IOException(folder.resolve(FILE) + " was made by a newer tms (version " + found
                    + " of the tables); use that one");
        } else if (found < 0) {
            throw new IOException(folder.resolve(FILE) + " is some other program's database; move it away");
        }
        return (int) found;
    }

    private void migrate() throws IOException {
        for (int tries = 0;
                !rows("PRAGMA journal_mode", row -> row.getString(1)).contains("wal");
                tries++) {
            try (Statement statement = requireNonNull(connection).createStatement()) {
                statement.executeUpdate("PRAGMA journal_mode = MEMORY; PRAGMA journal_mode = WAL");
                break;
            } catch (SQLException e) { // this step does not wait for a lock by itself
                if ((e.getErrorCode() & 255) != BUSY || tries == 500) {
                    throw fault(e);
                }
                LockSupport.parkNanos(10_000_000);
            }
        }
        transaction(true, () -> {
            for (String step : steps.subList(schemaVersion(), steps.size())) {
                execute(step);
            }
            execute("PRAGMA user_version = " + steps.size());
            return true;
        });
    }

    /** Does all of some work or none. Any commit survives a kill; a durable one also survives a loss of power. */
    <T> T transaction(boolean durable, Work<T> work) throws IOException {
        refresh();
        execute("PRAGMA synchronous = " + (durable ? "FULL" : "NORMAL") + "; BEGIN IMMEDIATE");
        boolean committed = false;
        try {
            T result = work.run();
            execute("COMMIT");
            committed = true;
            return result;
        } finally {
            if (!committed) {
                close(); // which rolls back
            }
        }
    }

    private void execute(String sql) throws IOException {
        try (Statement statement = requireNonNull(connection).createStatement()) {
            statement.executeUpdate(sql);
        } catch (SQLException e) {
            throw fault(e);
        }
    }

    /** Returns how many rows were changed. */
    int update(String sql, @Nullable Object... values) throws IOException {
        try {
            return prepare(sql, values).executeUpdate();
        } catch (SQLException e) {
            throw fault(e);
        }
    }

    /** Hands over each row as it is read. */
    <T> void each(String sql, RowReader<T> reader, Consumer<T> sink, @Nullable Object... values) throws IOException {
        try (ResultSet rows = prepare(sql, values).executeQuery()) {
            while (rows.next()) {
                sink.accept(read(reader, rows));
            }
        } catch (SQLException e) {
            throw fault(e);
        }
    }

    private static <T> T read(RowReader<T> reader, ResultSet row) throws SQLException {
        try {
            return reader.read(row);
        } catch (IllegalArgumentException | BadInputException e) {
            throw new SQLException("in row " + row.getString(1) + ", " + e.getMessage(), null, CORRUPT);
        }
    }

    <T> List<T> rows(String sql, RowReader<T> reader, @Nullable Object... values) throws IOException {
        List<T> rows = new ArrayList<>();
        each(sql, reader, rows::add, values);
        return rows;
    }

    /** The first column of the first row, where NULL is 0. */
    long number(String sql, @Nullable Object... values) throws IOException {
        return rows(sql, row -> row.getLong(1), values).get(0);
    }

    private PreparedStatement prepare(String sql, @Nullable Object[] values) throws IOException, SQLException {
        if (connection == null) {
            refresh();
        }
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = requireNonNull(connection).prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i] instanceof Instant time ? (Object) time.toEpochMilli() : values[i]);
        }
        return statement;
    }

    private IOException fault(Exception cause) {
        int code = cause instanceof SQLException sql ? sql.getErrorCode() & 255 : 0;
        return new IOException(
                code == CORRUPT || code == NOT_A_DATABASE
                        ? folder.resolve(FILE) + " is damaged: " + cause.getMessage()
                                + ".\nIt is left as it is. Rescue it with sqlite3's .recover, or move it away to start afresh."
                        : "cannot use " + folder.resolve(FILE) + ": " + StateFolder.cause(cause),
                cause);
    }

    @Override
    public void close() throws IOException {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            throw fault(e);
        } finally {
            connection = null;
            version = -1;
            statements.clear();
        }
    }
}
