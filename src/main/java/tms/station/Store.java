package tms.station;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered between runs: numbered 64-bit slots in small files. It is a cache, so a damaged slot reads as
 * empty, and what cannot be written is kept in memory. Writing a slot in place needs no lock and no compaction.
 */
public final class Store {
    /** A value, and a CRC-32 that marks it as one. */
    private static final int SLOT_SIZE = 12;

    private final @Nullable Path folder;
    private final Map<String, Long> unwritten = new HashMap<>();

    /** With no folder, nothing outlasts this object. */
    public Store(@Nullable Path folder) {
        this.folder = folder;
    }

    OptionalLong get(String file, int slot) {
        Long kept = unwritten.get(file + ":" + slot);
        // A file that cannot be written would give every run the same old value.
        if (kept != null || folder == null || !folder.resolve(file).toFile().canWrite()) {
            return kept == null ? OptionalLong.empty() : OptionalLong.of(kept);
        }
        try (var in = new RandomAccessFile(folder.resolve(file).toFile(), "r")) {
            byte[] bytes = new byte[SLOT_SIZE];
            in.seek((long) slot * SLOT_SIZE);
            in.readFully(bytes);
            long value = ByteBuffer.wrap(bytes).getLong();
            return Arrays.equals(bytes, encode(value)) ? OptionalLong.of(value) : OptionalLong.empty();
        } catch (IOException e) {
            return OptionalLong.empty();
        }
    }

    void put(String file, int slot, long value) {
        if (folder != null && write(folder.resolve(file).toFile(), slot, value)) {
            unwritten.remove(file + ":" + slot);
        } else {
            unwritten.put(file + ":" + slot, value);
        }
    }

    private static boolean write(File file, int slot, long value) {
        try (var out = new RandomAccessFile(file, "rw")) {
            out.seek((long) slot * SLOT_SIZE);
            out.write(encode(value));
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private static byte[] encode(long value) {
        var out = ByteBuffer.allocate(SLOT_SIZE).putLong(value);
        var crc = new CRC32();
        crc.update(out.array(), 0, 8);
        return out.putInt((int) crc.getValue()).array();
    }
}
