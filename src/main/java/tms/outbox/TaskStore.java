package tms.outbox;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Via;
import tms.protocol.Ipv4;
import tms.protocol.Target;
import tms.strings.Notices;
import tms.strings.Wording;
import tms.system.StateFolder;

/**
 * The texts that a listener has acknowledged and not yet done with. If it dies, the same user's next listener with the
 * same command takes them over. The command is only compared, and never run from here.
 */
public final class TaskStore implements Closeable {
    private static final Duration LIFE = Duration.ofHours(24);
    private static final String LOCK = "chores.lock";

    private final Database database;
    private final Scope scope;
    private final InstantSource calendar;
    private final String user = user();

    /** The byte of the lock file that this listener holds for as long as it lives. */
    private final long holder = new Random().nextInt(Integer.MAX_VALUE);

    private @Nullable FileChannel locks;

    /**
     * Something to be done with a text.
     *
     * @param id what it is struck off by
     * @param messageId tells the text from every other, and stays the same if the chore is done again
     * @param command the hook's, or empty for relaying
     * @param datagram the text as it came
     * @param received when it did
     */
    public record StoredTask(long id, String messageId, String command, Arrival.Datagram datagram, Instant received) {}

    public TaskStore(StateFolder folder, Scope scope, InstantSource calendar) {
        database = new Database(folder);
        this.scope = scope;
        this.calendar = calendar;
    }

    /** A user that has no name still has a number. */
    private static String user() {
        try {
            return Files.getAttribute(Path.of("/proc/self"), "unix:uid").toString();
        } catch (IOException | UnsupportedOperationException e) {
            return System.getProperty("user.name");
        }
    }

    private FileChannel locks() throws IOException {
        if (locks == null) {
            locks = database.folder().open(LOCK);
            locks.tryLock(holder, 1, false);
        }
        return locks;
    }

    private boolean isAlive(long other) throws IOException {
        try (FileLock lock = locks().tryLock(other & Integer.MAX_VALUE, 1, false)) {
            return lock == null;
        } catch (OverlappingFileLockException e) {
            return true;
        }
    }

    /** Takes over what dead listeners left for these commands, oldest first, and warns of what is too old. */
    public List<StoredTask> inherit(List<String> commands, Notices notices) throws IOException {
        locks();
        return database.transaction(false, () -> {
            String mine = Scope.MATCHES + " AND user = ?4 AND command = ?5";
            int stale = database.update(
                    "DELETE FROM chores WHERE user = ? AND received_ms < ?",
                    user,
                    calendar.instant().minus(LIFE));
            for (String command : commands) {
                for (long other : database.rows(
                        "SELECT DISTINCT holder FROM chores WHERE " + mine,
                        row -> row.getLong(1),
                        scope.and(user, command))) {
                    if (!isAlive(other)) {
                        database.update(
                                "UPDATE chores SET holder = ?6 WHERE holder = ?7 AND " + mine,
                                scope.and(user, command, holder, other));
                    }
                }
            }
            if (stale > 0) {
                notices.warn("dropped " + Wording.count(stale, "text")
                        + " that an earlier listener left more than 24 hours ago");
            }
            return database.rows(
                    "SELECT * FROM chores WHERE holder = ? AND user = ? ORDER BY id", TaskStore::read, holder, user);
        });
    }

    private static StoredTask read(ResultSet row) throws SQLException {
        String target = row.getString("target");
        var via = new Via(
                Ipv4.parse(row.getString("station")), row.getInt("port") & 0xFFFF, row.getInt("local_port") & 0xFFFF);
        var datagram = new Arrival.Datagram(
                Ipv4.parse(row.getString("source")),
                target == null ? null : Target.parse(target),
                via,
                requireNonNullElse(row.getBytes("payload"), new byte[0]));
        // It becomes a variable of the hook, and the file may be shared.
        String messageId = row.getString("message_id").replaceAll("[^0-9a-f]", "");
        return new StoredTask(
                row.getLong("id"),
                messageId,
                row.getString("command"),
                datagram,
                Instant.ofEpochMilli(row.getLong("received_ms")));
    }

    /** Stores a text for each of some commands, and returns the IDs once they are on the disk. */
    public List<Long> add(String messageId, List<String> commands, Arrival.Datagram datagram) throws IOException {
        locks();
        return database.transaction(true, () -> {
            List<Long> ids = new ArrayList<>();
            for (String command : commands) {
                database.update(
                        """
                        INSERT INTO chores (link, cai, group_cai, message_id, user, command, holder, received_ms,
                          source, target, station, port, local_port, payload) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                        """,
                        scope.and(
                                messageId,
                                user,
                                command,
                                holder,
                                calendar.instant(),
                                Ipv4.format(datagram.source()),
                                datagram.to() == null ? null : datagram.to().toString(),
                                Ipv4.format(datagram.via().station()),
                                datagram.via().port(),
                                datagram.via().localPort(),
                                datagram.payload()));
                ids.add(database.number("SELECT last_insert_rowid()"));
            }
            return ids;
        });
    }

    public void strikeOff(long id) throws IOException {
        database.transaction(
                false, () -> database.update("DELETE FROM chores WHERE id = ? AND holder = ?", id, holder));
    }

    @Override
    public void close() throws IOException {
        try (database) {
            if (locks != null) {
                locks.close();
            }
        }
    }
}
