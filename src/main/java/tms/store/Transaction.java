package tms.store;

import static java.util.Objects.requireNonNull;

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
import tms.link.LinkConfig;
import tms.strings.BadInputException;
import tms.system.StateFolder;

/**
 * Statements that belong together, on one connection that prepares each once. Times and durations are bound as
 * milliseconds. Besides its values, a statement may name:
 *
 * <ul>
 *   <li>{@code :now}, the transaction's time, to which the stored times have been aligned
 *   <li>{@code :boot}, the number of this start of the machine
 *   <li>{@code :link} and {@code :cai}, those of the store's user
 *   <li>{@code :network}, the condition that a row has both; it is true of all rows if the user has no link
 * </ul>
 */
public final class Transaction {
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
    private final Map<String, Prepared> statements = new HashMap<>();

    private final @Nullable LinkConfig config;
    private Instant now = Instant.EPOCH;
    private boolean hasErasedWords;

    private final StateFolder folder;

    Transaction(Connection connection, StateFolder folder, @Nullable LinkConfig config) {
        this.folder = folder;
        this.connection = connection;
        this.config = config;
    }

    /** Makes the object ready for its next use. */
    void begin(Instant time) {
        now = time;
        hasErasedWords = false;
    }

    public Instant now() {
        return now;
    }

    public StateFolder folder() {
        return folder;
    }

    /** The link for which the store is used. */
    public LinkConfig config() {
        return requireNonNull(config, "the store was opened for no link");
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

    /** Whether there is any row in a table, which may be followed by joins and a condition. */
    public boolean has(String rows, @Nullable Object... values) throws SQLException {
        return number("SELECT 1 FROM " + rows + " LIMIT 1", values) != 0;
    }

    /** Says that this transaction erases words, of which the write-ahead log still has copies. */
    public void erasedWords() {
        hasErasedWords = true;
    }

    boolean hasErasedWords() {
        return hasErasedWords;
    }

    public static @Nullable Instant time(ResultSet row, String column) throws SQLException {
        if (row.getObject(column) == null) {
            return null;
        }
        return Instant.ofEpochMilli(row.getLong(column));
    }

    /** The time in the column NAME_ms as it was recorded, before any step of the calendar moved it. */
    public static @Nullable Instant recordedTime(ResultSet row, String name) throws SQLException {
        Instant moved = time(row, name + "_ms");
        return moved == null ? null : moved.minusMillis(row.getLong(name + "_moved_ms"));
    }

    private record Prepared(PreparedStatement statement, boolean takesTime) {}

    private PreparedStatement prepare(String text, @Nullable Object[] values) throws SQLException {
        Prepared prepared = statements.get(text);
        if (prepared == null) {
            prepared = new Prepared(connection.prepareStatement(expand(text, values.length)), text.contains(":now"));
            statements.put(text, prepared);
        }
        PreparedStatement statement = prepared.statement;
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof Instant time) {
                statement.setLong(i + 1, time.toEpochMilli());
            } else if (values[i] instanceof Duration duration) {
                statement.setLong(i + 1, duration.toMillis());
            } else {
                statement.setObject(i + 1, values[i]);
            }
        }
        if (prepared.takesTime) {
            statement.setLong(values.length + 1, now.toEpochMilli());
        }
        return statement;
    }

    /** The link is one of this program's constants, so it can be written out. The time is bound after the values. */
    private String expand(String text, int valueCount) {
        String expanded = text.replace(":network", config == null ? "TRUE" : "link = :link AND cai = :cai")
                .replace(":boot", "(SELECT boot FROM clock)");
        if (config != null) {
            expanded = expanded.replace(":link", "'" + config.kind() + "'")
                    .replace(":cai", Integer.toString(config.network().cai()));
        }
        return text.contains(":now") ? numberMarks(expanded).replace(":now", "?" + (valueCount + 1)) : expanded;
    }

    /** SQLite would count a bare mark on from the highest number before it, which may be the time's. */
    private static String numberMarks(String text) {
        String[] pieces = text.split("\\?(?!\\d)", -1);
        var numbered = new StringBuilder(pieces[0]);
        for (int i = 1; i < pieces.length; i++) {
            numbered.append('?').append(i).append(pieces[i]);
        }
        return numbered.toString();
    }

    /** Closing rolls back what has not been committed. */
    void close() throws SQLException {
        connection.close();
    }
}
