package tms.station.cache;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.system.BoundedMap;
import tms.system.StateFolder;

/**
 * What is remembered between runs: numbered 64-bit slots in small files. It is a cache, so a damaged slot reads as
 * empty, and what cannot be written is kept in memory. Writing a slot in place needs no lock and no compaction.
 */
public final class SlotCache {
    /** A value, and a CRC-32 that marks it as one. */
    private static final int SLOT_SIZE = 12;

    /** Enough for the longest list. Past it the oldest value is forgotten. */
    private static final int MAX_UNWRITTEN = 1 << 17;

    private final @Nullable StateFolder folder;
    private final Map<String, Long> unwritten = new BoundedMap<>(MAX_UNWRITTEN);
    private @Nullable String fault;

    /** With no folder, nothing outlasts this object. */
    public SlotCache(@Nullable StateFolder folder) {
        this.folder = folder;
    }

    /** The slot of an address, in one of the files that hold 256 each. */
    public OptionalLong get(String prefix, int address) {
        return slot(file(prefix, address), address & 255);
    }

    public void put(String prefix, int address, long value) {
        setSlot(file(prefix, address), address & 255, value);
    }

    static String file(String prefix, int address) {
        return prefix + Ipv4.format(address & ~255);
    }

    /** The filled slots of the file that holds an address. */
    Map<Integer, Long> readAll(String prefix, int address) throws IOException {
        Path path = requireNonNull(folder).resolve(file(prefix, address));
        if (!Files.isRegularFile(path, NOFOLLOW_LINKS)) { // opening a named pipe would wait for ever
            throw new IOException("it is not a plain file");
        }
        Map<Integer, Long> values = new TreeMap<>();
        try (var in = FileChannel.open(path, NOFOLLOW_LINKS)) {
            for (int slot = 0; slot < 256; slot++) {
                OptionalLong value = read(in, slot);
                if (value.isPresent()) {
                    values.put(slot, value.getAsLong());
                }
            }
        }
        return values;
    }

    /** A file that cannot be written would give every run the same old value, so it reads as empty. */
    public OptionalLong slot(String file, int slot) {
        Long kept = unwritten.get(file + ":" + slot);
        if (kept != null) {
            return OptionalLong.of(kept);
        }
        if (folder == null || !folder.has(file)) {
            return OptionalLong.empty();
        }
        try (FileChannel in = folder.open(file)) {
            return read(in, slot);
        } catch (IOException e) {
            return OptionalLong.empty();
        }
    }

    private static OptionalLong read(FileChannel in, int slot) throws IOException {
        var bytes = ByteBuffer.allocate(SLOT_SIZE);
        in.read(bytes, (long) slot * SLOT_SIZE);
        long value = bytes.getLong(0);
        boolean intact = Arrays.equals(bytes.array(), encode(value));
        return intact ? OptionalLong.of(value) : OptionalLong.empty();
    }

    public void setSlot(String file, int slot, long value) {
        unwritten.remove(file + ":" + slot);
        if (folder != null) {
            try (FileChannel out = folder.open(file)) {
                for (var bytes = ByteBuffer.wrap(encode(value)); bytes.hasRemaining(); ) {
                    out.write(bytes, (long) slot * SLOT_SIZE + bytes.position());
                }
                return;
            } catch (IOException e) {
                fault = folder.resolve(file) + " (" + StateFolder.cause(e) + ")";
            }
        }
        unwritten.put(file + ":" + slot, value);
    }

    /** The latest file that could not be written since this was last asked, with the cause. */
    @Nullable
    public String takeFault() {
        String latest = fault;
        fault = null;
        return latest;
    }

    private static byte[] encode(long value) {
        var out = ByteBuffer.allocate(SLOT_SIZE).putLong(value);
        var crc = new CRC32();
        crc.update(out.array(), 0, 8);
        return out.putInt((int) crc.getValue()).array();
    }
}
