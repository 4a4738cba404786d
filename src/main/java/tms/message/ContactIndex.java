package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.strings.Unicode;

/**
 * The contacts as two blocks of bytes, which serve alike in memory and in a cache file: a worldwide list has 300,000.
 * One block has the strings. The other has the entries, in the file's order, and two hash tables with chains.
 */
final class ContactIndex {
    /**
     * One name for one target. A team has an entry for each member.
     *
     * @param target null if the row has no ID that can be read
     * @param fault why the name is refused as a target, if it is; the target's kind may then be wrong
     */
    record Entry(
            String name,
            boolean isTeam,
            @Nullable Target target,
            @Nullable Format format,
            boolean acks,
            boolean isAllCall,
            @Nullable String fault) {
        Entry withName(String other, boolean ofTeam) {
            return new Entry(other, ofTeam, target, format, acks, isAllCall, fault);
        }
    }

    // Where each field of an entry is. The strings' fields are places in their block; a link is an entry's number.
    private static final int NAME = 0;
    private static final int NAME_HASH = 4;
    private static final int ID = 8;
    private static final int FAULT = 12;
    private static final int NEXT_BY_NAME = 16;
    private static final int NEXT_BY_ID = 20;

    // There are as many buckets as entries, so each entry also has room for the first links of one bucket.
    private static final int FIRST_BY_NAME = 24;
    private static final int FIRST_BY_ID = 28;

    private static final int KIND = 32;
    private static final int FORMAT = 33;
    private static final int FLAGS = 34;
    private static final int ENTRY_SIZE = 36;

    private static final int TEAM = 1;
    private static final int ACKS = 2;
    private static final int ALL_CALL = 4;
    private static final int NONE = -1;

    static final ContactIndex EMPTY = new Builder().build();

    private final ByteBuffer entries;
    private final ByteBuffer strings;
    private final int size;

    ContactIndex(ByteBuffer entries, ByteBuffer strings) {
        this.entries = entries;
        this.strings = strings;
        size = entries.limit() / ENTRY_SIZE;
    }

    /** The entries and the strings, for a cache to keep. */
    List<ByteBuffer> blocks() {
        return List.of(entries.duplicate(), strings.duplicate());
    }

    int size() {
        return size;
    }

    Entry get(int number) {
        int at = number * ENTRY_SIZE;
        int kind = entries.get(at + KIND);
        int format = entries.get(at + FORMAT);
        int flags = entries.get(at + FLAGS);
        int fault = field(number, FAULT);
        return new Entry(
                string(field(number, NAME)),
                (flags & TEAM) != 0,
                kind == NONE ? null : new Target(Target.Kind.values()[kind], field(number, ID)),
                format == NONE ? null : Format.values()[format],
                (flags & ACKS) != 0,
                (flags & ALL_CALL) != 0,
                fault == NONE ? null : string(fault));
    }

    /** The fault of each entry that has one. */
    Stream<String> faults() {
        return IntStream.range(0, size)
                .map(number -> field(number, FAULT))
                .filter(at -> at != NONE)
                .mapToObj(this::string);
    }

    /** The entries with this name, in any case. */
    List<Entry> named(String name) {
        String key = key(name);
        List<Entry> found = chain(key.hashCode(), NAME_HASH, FIRST_BY_NAME, NEXT_BY_NAME);
        for (Iterator<Entry> each = found.iterator(); each.hasNext(); ) {
            if (!key(each.next().name).equals(key)) {
                each.remove();
            }
        }
        return found;
    }

    /** The entries with this ID, of any kind. */
    List<Entry> withId(int id) {
        return chain(id, ID, FIRST_BY_ID, NEXT_BY_ID);
    }

    private List<Entry> chain(int value, int field, int first, int next) {
        List<Entry> found = new ArrayList<>();
        for (int number = size == 0 ? NONE : field(bucket(value), first);
                number != NONE;
                number = field(number, next)) {
            if (field(number, field) == value) {
                found.add(get(number));
            }
        }
        return found;
    }

    /** IDs come in even steps, so they are scrambled first. */
    private int bucket(int value) {
        return (int) ((Integer.toUnsignedLong(value * 0x9E3779B9) * size) >>> Integer.SIZE);
    }

    private int field(int number, int field) {
        return entries.getInt(number * ENTRY_SIZE + field);
    }

    private String string(int at) {
        byte[] bytes = new byte[strings.getInt(at)];
        strings.get(at + Integer.BYTES, bytes);
        return new String(bytes, UTF_8);
    }

    /** A name without the differences that do not count. */
    static String key(String name) {
        return Unicode.plainSpaces(name).toLowerCase(Locale.ROOT);
    }

    /** Linking from the last entry to the first leaves each chain in the file's order. */
    private void link(int field, int first, int next) {
        for (int number = size - 1; number >= 0; number--) {
            int value = field(number, field);
            // An entry with no ID, or no name, is never looked for by it.
            if (value != 0) {
                int head = bucket(value) * ENTRY_SIZE + first;
                entries.putInt(number * ENTRY_SIZE + next, entries.getInt(head));
                entries.putInt(head, number);
            }
        }
    }

    /** Collects the entries. */
    static final class Builder {
        private ByteBuffer entries = ByteBuffer.allocate(0);
        private ByteBuffer strings = ByteBuffer.allocate(0);

        void add(Entry entry) {
            entries = withRoom(entries, ENTRY_SIZE);
            int at = entries.position();
            Target target = entry.target;
            int flags = (entry.isTeam ? TEAM : 0) | (entry.acks ? ACKS : 0) | (entry.isAllCall ? ALL_CALL : 0);
            entries.putInt(at + NAME, add(entry.name))
                    .putInt(at + NAME_HASH, key(entry.name).hashCode())
                    .putInt(at + ID, target == null ? 0 : target.id())
                    .putInt(at + FAULT, entry.fault == null ? NONE : add(entry.fault))
                    .putInt(at + FIRST_BY_NAME, NONE)
                    .putInt(at + FIRST_BY_ID, NONE)
                    .put(at + KIND, (byte)
                            (target == null ? NONE : target.kind().ordinal()))
                    .put(at + FORMAT, (byte) (entry.format == null ? NONE : entry.format.ordinal()))
                    .put(at + FLAGS, (byte) flags)
                    .position(at + ENTRY_SIZE);
        }

        private int add(String string) {
            byte[] bytes = string.getBytes(UTF_8);
            strings = withRoom(strings, Integer.BYTES + bytes.length);
            int at = strings.position();
            strings.putInt(bytes.length).put(bytes);
            return at;
        }

        private static ByteBuffer withRoom(ByteBuffer block, int room) {
            if (block.remaining() >= room) {
                return block;
            }
            return ByteBuffer.allocate(block.capacity() + block.capacity() / 2 + room)
                    .put(block.flip());
        }

        ContactIndex build() {
            var index = new ContactIndex(entries.flip(), strings.flip());
            index.link(NAME_HASH, FIRST_BY_NAME, NEXT_BY_NAME);
            index.link(ID, FIRST_BY_ID, NEXT_BY_ID);
            return index;
        }
    }
}
