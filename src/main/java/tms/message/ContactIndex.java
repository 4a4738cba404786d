package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.strings.Unicode;

/**
 * The contacts as three blocks of bytes, which serve alike in memory and in a cache file: a worldwide list has 300,000.
 * They are the entries in the file's order, the links of two hash tables with chains, and the strings.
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

    /** The size of an entry, and of its links. */
    private static final int ENTRY_SIZE = 16;

    // Where each field of an entry is. The name is a place among the strings, and a fault is the string after it.
    private static final int NAME = 0;
    private static final int NAME_HASH = 4;
    private static final int ID = 8;
    private static final int KIND = 12;
    private static final int FORMAT = 13;
    private static final int FLAGS = 14;

    // A link is an entry's number. There are as many buckets as entries, so each entry also has one bucket's first
    // links.
    private static final int NEXT_BY_NAME = 0;
    private static final int NEXT_BY_ID = 4;
    private static final int FIRST_BY_NAME = 8;
    private static final int FIRST_BY_ID = 12;

    private static final int TEAM = 1;
    private static final int ACKS = 2;
    private static final int ALL_CALL = 4;
    private static final int FAULT = 8;
    private static final int NONE = -1;

    static final ContactIndex EMPTY = new Builder().build();

    private final ByteBuffer entries;
    private final ByteBuffer links;
    private final ByteBuffer strings;
    private final int size;

    ContactIndex(ByteBuffer entries, ByteBuffer links, ByteBuffer strings) {
        this.entries = entries;
        this.links = links;
        this.strings = strings;
        size = entries.limit() / ENTRY_SIZE;
    }

    /** For a cache to keep. The first two have the same size. */
    List<ByteBuffer> blocks() {
        return List.of(entries.duplicate(), links.duplicate(), strings.duplicate());
    }

    int size() {
        return size;
    }

    Entry get(int number) {
        int at = number * ENTRY_SIZE;
        int kind = entries.get(at + KIND);
        int format = entries.get(at + FORMAT);
        int flags = entries.get(at + FLAGS);

        return new Entry(
                string(field(number, NAME)),
                (flags & TEAM) != 0,
                kind == NONE ? null : new Target(Target.Kind.values()[kind], field(number, ID)),
                format == NONE ? null : Format.values()[format],
                (flags & ACKS) != 0,
                (flags & ALL_CALL) != 0,
                fault(number));
    }

    private @Nullable String fault(int number) {
        if ((entries.get(number * ENTRY_SIZE + FLAGS) & FAULT) == 0) {
            return null;
        }
        int name = field(number, NAME);
        return string(name + Integer.BYTES + strings.getInt(name));
    }

    /** The fault of each entry that has one. */
    Stream<String> faults() {
        return IntStream.range(0, size).mapToObj(this::fault).filter(Objects::nonNull);
    }

    /** The entries with this name, in any case. */
    List<Entry> named(String name) {
        String key = key(name);
        List<Entry> found = chain(key.hashCode(), NAME_HASH, FIRST_BY_NAME, NEXT_BY_NAME);
        found.removeIf(entry -> !key(entry.name).equals(key));
        return found;
    }

    /** The entries with this ID, of any kind. */
    List<Entry> withId(int id) {
        return chain(id, ID, FIRST_BY_ID, NEXT_BY_ID);
    }

    private List<Entry> chain(int value, int field, int first, int next) {
        List<Entry> found = new ArrayList<>();
        for (int number = size == 0 ? NONE : links.getInt(bucket(value) * ENTRY_SIZE + first);
                number != NONE;
                number = links.getInt(number * ENTRY_SIZE + next)) {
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
                links.putInt(number * ENTRY_SIZE + next, links.getInt(head));
                links.putInt(head, number);
            }
        }
    }

    /** Collects the entries. */
    static final class Builder {
        private final Block entries = new Block();
        private final Block strings = new Block();

        void add(Entry entry) {
            ByteBuffer piece = entries.extend(ENTRY_SIZE);
            int at = piece.position();
            Target target = entry.target;
            int flags = (entry.isTeam ? TEAM : 0) | (entry.acks ? ACKS : 0) | (entry.isAllCall ? ALL_CALL : 0);
            piece.putInt(at + NAME, add(entry.name))
                    .putInt(at + NAME_HASH, key(entry.name).hashCode())
                    .putInt(at + ID, target == null ? 0 : target.id())
                    .put(at + KIND, (byte)
                            (target == null ? NONE : target.kind().ordinal()))
                    .put(at + FORMAT, (byte) (entry.format == null ? NONE : entry.format.ordinal()))
                    .put(at + FLAGS, (byte) (entry.fault == null ? flags : flags | FAULT))
                    .position(at + ENTRY_SIZE);
            if (entry.fault != null) {
                add(entry.fault);
            }
        }

        private int add(String string) {
            byte[] bytes = string.getBytes(UTF_8);
            int at = strings.size;
            strings.extend(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
            return at;
        }

        ContactIndex build() {
            ByteBuffer allEntries = entries.join();
            ByteBuffer allStrings = strings.join();
            byte[] links = new byte[allEntries.limit()];
            Arrays.fill(links, (byte) NONE);
            var index = new ContactIndex(allEntries, ByteBuffer.wrap(links), allStrings);
            index.link(NAME_HASH, FIRST_BY_NAME, NEXT_BY_NAME);
            index.link(ID, FIRST_BY_ID, NEXT_BY_ID);
            return index;
        }
    }

    /** Bytes in small pieces. The G1 collector never moves a large array, so one that grows leaves a small heap full of holes. */
    private static final class Block {
        private static final int PIECE_SIZE = 16 << 10;

        private final Deque<ByteBuffer> pieces = new ArrayDeque<>();
        private int size;

        /** Returns the piece into which the caller is to put so many bytes. */
        ByteBuffer extend(int length) {
            if (pieces.isEmpty() || pieces.getLast().remaining() < length) {
                pieces.add(ByteBuffer.allocate(Math.max(PIECE_SIZE, length)));
            }
            size += length;
            return pieces.getLast();
        }

        /** Lets go of the pieces. */
        ByteBuffer join() {
            ByteBuffer whole = ByteBuffer.allocate(size);
            while (!pieces.isEmpty()) {
                whole.put(pieces.remove().flip());
            }
            return whole.flip();
        }
    }
}
