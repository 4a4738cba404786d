package tms.hook;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.message.RepeatKey;
import tms.protocol.Ipv4;
import tms.protocol.Target;
import tms.store.Database;
import tms.store.Sql;
import tms.store.StoredClock;
import tms.system.FolderLock;
import tms.system.MachineClock;
import tms.system.StateFolder;

/**
 * The hooks and relays that a listener owes for the texts that it has acknowledged. If it dies, the same user's next
 * listener with the same command takes them over. The command is only compared, and never run from here.
 */
public final class TaskStore implements Closeable {
    /** How long a task is tried or kept for the next listener. */
    public static final Duration LIFE = Duration.ofHours(24);

    private static final String LOCK_PREFIX = "hooks_";
    private static final String MINE = "link = ?1 AND cai = ?2 AND user = ?3";

    private final Database database;
    private final String link;
    private final int cai;
    private final String user = user();

    /** Names this listener in its rows, and in the file that it keeps locked for as long as it lives. */
    private final long holder = new Random().nextLong() >>> 1;

    private final FolderLock lock;

    /**
     * Something to be done with a text.
     *
     * @param messageId tells the text from every other, and stays the same if the task is done again
     * @param command the hook's, or empty for relaying
     * @param datagram the text as it came
     * @param age the time since it did
     */
    public record StoredTask(long id, String messageId, String command, Arrival.Datagram datagram, Duration age) {}

    /**
     * What earlier listeners have left.
     *
     * @param dropped how many were too old
     */
    public record Inheritance(List<StoredTask> tasks, int dropped) {}

    /**
     * A text that has just come.
     *
     * @param messageId the ID that it gets unless it turns out to be a repeat
     *
     */
    public record Incoming(Arrival.Datagram datagram, String messageId, RepeatKey repeat) {}

    public TaskStore(StateFolder folder, LinkConfig config, MachineClock clock) {
        database = new Database(folder, clock);
        link = config.kind();
        cai = config.network().cai();
        lock = new FolderLock(folder, lockName(holder));
    }

    private static String lockName(long listener) {
        return LOCK_PREFIX + listener + ".lock";
    }

    /** A user that has no name still has a number. */
    static String user() {
        try {
            return Files.getAttribute(Path.of("/proc/self"), "unix:uid").toString();
        } catch (IOException | UnsupportedOperationException e) {
            return System.getProperty("user.name");
        }
    }

    /** A lock that cannot be looked at counts as held, so that a hook does not run in two listeners at once. */
    private boolean isAlive(long listener) {
        try {
            return FolderLock.isTaken(database.folder(), lockName(listener));
        } catch (IOException e) {
            return true;
        }
    }

    /** Takes over what dead listeners left for these commands, oldest first. */
    public Inheritance inherit(List<String> commands) throws IOException {
        lock.take();
        return database.write(Database.Durability.KILL, (sql, now) -> {
            int dropped = sql.update(
                    "DELETE FROM tasks WHERE user = ? AND received_ms < ? AND NOT done", user, now.minus(LIFE));
            List<StoredTask> tasks = new ArrayList<>();
            for (String command : commands) {
                String unfinished = MINE + " AND command = ?4 AND NOT done";
                String takeOver = "UPDATE tasks SET holder = ?5 WHERE holder = ?6 AND " + unfinished + " RETURNING *";
                for (long other : sql.numbers(
                        "SELECT DISTINCT holder FROM tasks WHERE " + unfinished, link, cai, user, command)) {
                    if (other != holder && !isAlive(other)) {
                        tasks.addAll(
                                sql.rows(takeOver, row -> read(row, now), link, cai, user, command, holder, other));
                    }
                }
            }
            deleteStaleLocks();
            tasks.sort(Comparator.comparingLong(StoredTask::id));
            return new Inheritance(tasks, dropped);
        });
    }

    /** If one is deleted just before its maker locks it, the maker's next write takes it anew. */
    private void deleteStaleLocks() {
        for (String name : database.folder().list(LOCK_PREFIX, ".lock")) {
            String number = name.substring(LOCK_PREFIX.length(), name.length() - ".lock".length());
            if (number.matches("\\d{1,19}") && !isAlive(Long.parseUnsignedLong(number))) {
                database.folder().resolve(name).toFile().delete();
            }
        }
    }

    private static StoredTask read(ResultSet row, Instant now) throws SQLException {
        String target = row.getString("target");
        var via = new Via(
                Ipv4.parse(row.getString("station")), row.getInt("port") & 0xFFFF, row.getInt("local_port") & 0xFFFF);
        Target to = target == null ? null : Target.parse(target);
        var datagram = new Arrival.Datagram(
                Ipv4.parse(row.getString("source")), to, via, requireNonNullElse(row.getBytes("payload"), new byte[0]));
        Duration age = Duration.between(Instant.ofEpochMilli(row.getLong("received_ms")), now);
        return new StoredTask(row.getLong("id"), messageId(row), row.getString("command"), datagram, age);
    }

    /** The ID becomes a variable of the hook, and the file may be shared. */
    private static String messageId(ResultSet row) throws SQLException {
        return row.getString("message_id").replaceAll("[^0-9a-f]", "");
    }

    /**
     * Stores a task for each of some commands, and returns them once they are on the disk. A repeat of a text keeps its
     * message ID, and gets no task that this listener has already, or that an earlier one has done.
     */
    public List<StoredTask> add(Incoming text, List<String> commands) throws IOException {
        lock.take();
        return database.write(Database.Durability.POWER_CUT, (sql, now) -> {
            deleteFinished(sql, now);
            String messageId = requireNonNullElse(earlierMessageId(sql, text, now), text.messageId);
            List<StoredTask> tasks = new ArrayList<>();
            for (String command : commands) {
                if (!isSeenTo(sql, text.datagram, messageId, command)) {
                    long id = insert(sql, text, messageId, command, now);
                    tasks.add(new StoredTask(id, messageId, command, text.datagram, Duration.ZERO));
                }
            }
            return tasks;
        });
    }

    private @Nullable String earlierMessageId(Sql sql, Incoming text, Instant now) throws SQLException {
        return sql.first(
                "SELECT message_id FROM (SELECT message_id, fingerprint FROM tasks WHERE " + MINE
                        + " AND source = ?4 AND received_ms >= ?5"
                        + " GROUP BY message_id ORDER BY min(id) DESC LIMIT ?6) WHERE fingerprint = ?7",
                TaskStore::messageId,
                link,
                cai,
                user,
                Ipv4.format(text.datagram.source()),
                now.minus(RepeatKey.WINDOW),
                text.repeat.lookBack(),
                text.repeat.fingerprint());
    }

    private boolean isSeenTo(Sql sql, Arrival.Datagram datagram, String messageId, String command) throws SQLException {
        String query =
                "SELECT holder FROM tasks WHERE source = ? AND message_id = ? AND command = ? AND (done OR holder = ?)";
        for (long listener : sql.numbers(query, Ipv4.format(datagram.source()), messageId, command, holder)) {
            if (listener == holder || !isAlive(listener)) {
                return true;
            }
        }
        return false;
    }

    private long insert(Sql sql, Incoming text, String messageId, String command, Instant now) throws SQLException {
        Arrival.Datagram datagram = text.datagram;
        Via via = datagram.via();
        sql.update(
                """
                INSERT INTO tasks (link, cai, user, command, holder, message_id, fingerprint, received_ms,
                    source, target, station, port, local_port, payload, boot)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,
                """ + StoredClock.BOOT + ")",
                link,
                cai,
                user,
                command,
                holder,
                messageId,
                text.repeat.fingerprint(),
                now,
                Ipv4.format(datagram.source()),
                Objects.toString(datagram.to(), null),
                Ipv4.format(via.station()),
                via.port(),
                via.localPort(),
                datagram.payload());
        return sql.number("SELECT last_insert_rowid()");
    }

    /** The row stays, without the text, for as long as a repeat may come. */
    public void finish(long id) throws IOException {
        update("UPDATE tasks SET done = 1, deferral = NULL, payload = x'' WHERE id = ? AND holder = ?", id, holder);
    }

    /** Notes why a hook is to be run again, for {@code doctor}. */
    public void defer(long id, String reason) throws IOException {
        update("UPDATE tasks SET deferral = ? WHERE id = ? AND holder = ?", reason, id, holder);
    }

    /** A radio that has been switched on again may start its numbers afresh, so its next text is no repeat. */
    public void forgetRepeats(int source) throws IOException {
        update(
                "UPDATE tasks SET fingerprint = NULL WHERE " + MINE + " AND source = ?4",
                link,
                cai,
                user,
                Ipv4.format(source));
    }

    private void update(String statement, Object... values) throws IOException {
        database.write(Database.Durability.KILL, (sql, now) -> sql.update(statement, values));
    }

    public static void deleteFinished(Sql sql, Instant now) throws SQLException {
        sql.update("DELETE FROM tasks WHERE done AND received_ms < ?", now.minus(RepeatKey.WINDOW));
    }

    /** How many received texts wait for their hook to be run again, by the reason. */
    public static Map<String, Long> deferrals(StateFolder folder, MachineClock clock) throws IOException {
        try (var database = new Database(folder, clock)) {
            return database.exists() ? database.read(TaskStore::countDeferrals) : Map.of();
        }
    }

    private static Map<String, Long> countDeferrals(Sql sql, Instant now) throws SQLException {
        Map<String, Long> counts = new TreeMap<>();
        sql.scan(
                "SELECT deferral, count(*) FROM tasks WHERE deferral IS NOT NULL AND received_ms > ? GROUP BY 1",
                row -> {
                    counts.put(row.getString(1), row.getLong(2));
                    return true;
                },
                now.minus(LIFE));
        return counts;
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            database.close();
        }
        database.folder().resolve(lockName(holder)).toFile().delete();
    }
}
