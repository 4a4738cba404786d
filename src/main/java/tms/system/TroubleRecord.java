package tms.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.strings.SafeText;

/**
 * The failures of the last hour, which any process writes where they happen. The record is a small file beside the
 * store, with a slot of fixed size for each kind. A slot is overwritten in place and with no lock, so that works while
 * the store is locked or damaged, and on a full disk. Should even that fail, the process itself still remembers.
 */
public final class TroubleRecord {
    /** How long a failure is a problem. */
    public static final Duration LASTS = Duration.ofHours(1);

    private static final Log LOG = Log.of(TroubleRecord.class);
    private static final String FILE = "trouble";
    private static final int SLOT = 2048;
    private static final int LONGEST_MESSAGE = 500;

    /** What this process could not write, by the folder. */
    private static final Map<Path, Map<Trouble, Entry>> UNWRITTEN = new HashMap<>();

    /**
     * The latest failure of one kind.
     *
     * @param count how many there have been since an hour went by without one
     */
    public record Entry(Trouble kind, MachineClock.Reading time, long count, String message) {}

    private final StateFolder folder;
    private final MachineClock clock;

    public TroubleRecord(StateFolder folder, MachineClock clock) {
        this.folder = folder;
        this.clock = clock;
    }

    public TroubleRecord(StateFolder folder) {
        this(folder, MachineClock.system());
    }

    /** Takes the file's room on the disk while there is some. */
    public void reserve() {
        synchronized (UNWRITTEN) {
            try {
                open().close();
            } catch (IOException e) {
                LOG.debug("cannot make the record of trouble: ", e.getMessage());
            }
        }
    }

    /** Never throws. The message says what was lost and why, and holds neither a secret nor the words of a text. */
    public void add(Trouble kind, String message) {
        String line = SafeText.line(message.replace('\n', ' '));
        synchronized (UNWRITTEN) {
            Entry earlier = readSlots().get(kind);
            long count = earlier == null ? 1 : earlier.count + 1;
            var entry =
                    new Entry(kind, clock.read(), count, line.substring(0, Math.min(line.length(), LONGEST_MESSAGE)));
            try (FileChannel file = open()) {
                file.write(ByteBuffer.wrap(Arrays.copyOf(encode(entry), SLOT)), (long) kind.ordinal() * SLOT);
                unwritten().remove(kind);
            } catch (IOException e) {
                LOG.debug("cannot write the record of trouble: ", e.getMessage());
                unwritten().put(kind, entry);
            }
        }
    }

    /** The latest failure of each kind that has had one in the last hour. */
    public List<Entry> recent() {
        synchronized (UNWRITTEN) {
            return List.copyOf(readSlots().values());
        }
    }

    private Map<Trouble, Entry> unwritten() {
        return UNWRITTEN.computeIfAbsent(folder.path(), path -> new EnumMap<>(Trouble.class));
    }

    private FileChannel open() throws IOException {
        FileChannel file = folder.open(FILE);
        try {
            // Zeros are written, since a hole would take no room.
            int missing = (int) Math.max(0, (long) Trouble.values().length * SLOT - file.size());
            file.write(ByteBuffer.allocate(missing), file.size());
            return file;
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    private Map<Trouble, Entry> readSlots() {
        Map<Trouble, Entry> entries = new EnumMap<>(Trouble.class);
        var slots = ByteBuffer.allocate(Trouble.values().length * SLOT);
        if (folder.has(FILE)) {
            try (FileChannel file = folder.open(FILE)) {
                file.read(slots, 0);
            } catch (IOException e) {
                LOG.debug("cannot read the record of trouble: ", e.getMessage());
            }
        }
        for (Trouble kind : Trouble.values()) {
            Entry entry = decode(kind, new String(slots.array(), kind.ordinal() * SLOT, SLOT, UTF_8));
            if (entry != null) {
                entries.put(kind, entry);
            }
        }
        entries.putAll(unwritten());
        MachineClock.Reading now = clock.read();
        entries.values().removeIf(entry -> now.since(entry.time).abs().compareTo(LASTS) > 0);
        return entries;
    }

    private static byte[] encode(Entry entry) {
        var lines = new StringJoiner("\n", "", "\n");
        lines.add(entry.kind.name());
        lines.add(Long.toString(entry.time.calendar().toEpochMilli()));
        lines.add(entry.time.bootId());
        lines.add(Long.toString(entry.time.uptime().toMillis()));
        lines.add(Long.toString(entry.count));
        lines.add(entry.message);
        return lines.toString().getBytes(UTF_8);
    }

    /** Returns null for a slot that is empty or spoilt. */
    private static @Nullable Entry decode(Trouble kind, String slot) {
        String[] lines = slot.split("\n", -1);
        if (lines.length != 7 || !lines[0].equals(kind.name())) {
            return null;
        }
        try {
            var time = new MachineClock.Reading(
                    Instant.ofEpochMilli(Long.parseLong(lines[1])),
                    lines[2],
                    Duration.ofMillis(Long.parseLong(lines[3])));
            return new Entry(kind, time, Long.parseLong(lines[4]), lines[5]);
        } catch (NumberFormatException e) {
            return null;
        }
    }
}
