package tms.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;

/** One connection, with its statements prepared once each. Times and durations are bound as milliseconds. */
public final class Sql implements AutoCloseable {
    /** Makes something of a row. */
    @FunctionalInterface
    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    /** Reads a row, and returns whether the next is wanted. */
    @FunctionalInterface
    public interface RowVisitor {
        boolean visit(ResultSet row) throws SQLException;
    }

    /** How many rows a listing reads in one transaction. */
    public static final int PAGE_ROWS = 500;

    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    private boolean logHoldsErasedWords;

    public Sql(Connection connection) {
        this.connection = connection;
    }

    /** Runs any number of statements that take no values. */
    public void execute(String script) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(script);
        }
    }

    /** Returns how many rows were changed. */
    public int update(String statement, @Nullable Object... values) throws SQLException {
        return prepare(statement, values).executeUpdate();
    }

    /** Adds a row, given by its columns' names, and returns its ID. */
    public long insert(String table, Map<String, @Nullable Object> row) throws SQLException {
        String columns = String.join(", ", row.keySet());
        String marks = String.join(", ", Collections.nCopies(row.size(), "?"));
        return number(
                "INSERT INTO " + table + " (" + columns + ") VALUES (" + marks + ") RETURNING id",
                row.values().toArray());
    }

    public void scan(String query, RowVisitor visitor, @Nullable Object... values) throws SQLException {
        try (ResultSet rows = prepare(query, values).executeQuery()) {
            boolean wanted = true;
            while (wanted && rows.next()) {
                wanted = visit(visitor, rows);
            }
        }
    }

    /** A value that tms cannot have written means that someone has edited the file. */
    private static boolean visit(RowVisitor visitor, ResultSet row) throws SQLException {
        try {
            return visitor.visit(row);
        } catch (IllegalArgumentException | BadInputException e) {
            throw new SQLException("in row " + row.getString(1) + ", " + e.getMessage(), null, Sqlite.CORRUPT, e);
        }
    }

    public <T> List<T> rows(String query, RowReader<T> reader, @Nullable Object... values) throws SQLException {
        List<T> rows = new ArrayList<>();
        scan(query, row -> rows.add(reader.read(row)), values);
        return rows;
    }

    /** Returns null if there is no row. */
    public <T> @Nullable T first(String query, RowReader<T> reader, @Nullable Object... values) throws SQLException {
        List<T> rows = rows(query, reader, values);
        return rows.isEmpty() ? null : rows.get(0);
    }

    public List<Long> numbers(String query, @Nullable Object... values) throws SQLException {
        return rows(query, row -> row.getLong(1), values);
    }

    /** The first column of the first row, where NULL and no row are 0. */
    public long number(String query, @Nullable Object... values) throws SQLException {
        List<Long> numbers = numbers(query, values);
        return numbers.isEmpty() ? 0 : numbers.get(0);
    }

    /** Says that this transaction erases words, of which the write-ahead log still has copies. */
    public void erasedWords() {
        logHoldsErasedWords = true;
    }

    /** Empties the log if it has erased words. It waits for nobody; if someone is in the way, the next call tries again. */
    void emptyLogIfNeeded(Duration usualLockWait) throws SQLException {
        if (logHoldsErasedWords) {
            execute("PRAGMA busy_timeout = 0");
            logHoldsErasedWords = number("PRAGMA wal_checkpoint(TRUNCATE)") != 0;
            execute("PRAGMA busy_timeout = " + usualLockWait.toMillis());
        }
    }

    public static @Nullable Instant time(ResultSet row, String column) throws SQLException {
        if (row.getObject(column) == null) {
            return null;
        }
        return Instant.ofEpochMilli(row.getLong(column));
    }

    private PreparedStatement prepare(String text, @Nullable Object[] values) throws SQLException {
        PreparedStatement statement = statements.get(text);
        if (statement == null) {
            statement = connection.prepareStatement(text);
            statements.put(text, statement);
        }
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof Instant time) {
                statement.setLong(i + 1, time.toEpochMilli());
            } else if (values[i] instanceof Duration duration) {
                statement.setLong(i + 1, duration.toMillis());
            } else {
                statement.setObject(i + 1, values[i]);
            }
        }
        return statement;
    }

    /** Closing rolls back what has not been committed. */
    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
