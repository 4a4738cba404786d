package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import tms.strings.TextFile;
import tms.system.Log;
import tms.system.Version;

/**
 * Keeps the index of a large contacts file, so that a command need not read all its rows. An index is tied to the file's
 * content, and not to its time or size, so it is never stale. Without the cache all works the same, only more slowly.
 */
final class ContactsCache {
    /** A smaller file is read as quickly as its index is checked. */
    private static final long SMALLEST_FILE = 32 << 10;

    private static final int MOST_INDEXES = 4;
    private static final String PREFIX = "contacts-";

    // An index file starts with the fingerprint of what it was made from, its own checksum, and the first block's size.
    private static final int FINGERPRINT = 0;
    private static final int CHECKSUM = 8;
    private static final int ENTRIES_SIZE = 12;
    private static final int BLOCKS = 16;

    private ContactsCache() {}

    static ContactsFile.Reading read(Path file, Charset charset, Path folder) throws IOException {
        long size = file.toFile().length();
        if (size < SMALLEST_FILE || size > (long) TextFile.LIMIT_MIB << 20) {
            return ContactsFile.read(file, charset);
        }
        Path stored = folder.resolve(
                PREFIX + Integer.toHexString(file.toAbsolutePath().toString().hashCode()));
        long fingerprint = fingerprint(file, charset);
        ContactIndex index = load(stored, fingerprint);
        if (index != null) {
            return new ContactsFile.Reading(index, null, true);
        }

        ContactsFile.Reading reading = ContactsFile.read(file, charset);
        // The file may have been saved while it was read.
        if (reading.fault() == null && fingerprint(file, charset) == fingerprint) {
            save(reading.index(), stored, fingerprint);
        }
        return reading;
    }

    /** Two different CRCs, which the processor computes at the speed of memory, of all that the index depends on. */
    private static long fingerprint(Path file, Charset charset) throws IOException {
        var first = new CRC32();
        var second = new CRC32C();
        byte[] bytes = (Version.current() + "\0" + file.toAbsolutePath() + "\0" + charset.name()).getBytes(UTF_8);
        first.update(bytes);
        bytes = new byte[1 << 16];
        try (InputStream in = TextFile.open(file)) {
            for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
                first.update(bytes, 0, count);
                second.update(bytes, 0, count);
            }
        }
        return first.getValue() << Integer.SIZE | second.getValue();
    }

    private static @Nullable ContactIndex load(Path stored, long fingerprint) {
        try (var channel = FileChannel.open(stored)) {
            if (channel.size() < BLOCKS || channel.size() > Integer.MAX_VALUE) {
                return null;
            }
            ByteBuffer all = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
            int entriesSize = all.getInt(ENTRIES_SIZE);
            long strings = BLOCKS + 2L * entriesSize;
            if (all.getLong(FINGERPRINT) != fingerprint || entriesSize < 0 || strings > all.limit()) {
                return null;
            }
            var index = new ContactIndex(
                    all.slice(BLOCKS, entriesSize),
                    all.slice(BLOCKS + entriesSize, entriesSize),
                    all.position((int) strings).slice());
            return all.getInt(CHECKSUM) == checksum(index) ? index : null;
        } catch (IOException e) {
            return null;
        }
    }

    private static int checksum(ContactIndex index) {
        var crc = new CRC32C();
        for (ByteBuffer block : index.blocks()) {
            crc.update(Integer.toString(block.limit()).getBytes(UTF_8));
            crc.update(block);
        }
        return (int) crc.getValue();
    }

    /** The index is written under another name first, since other commands may have the old one in use. */
    private static void save(ContactIndex index, Path stored, long fingerprint) {
        Path folder = requireNonNull(stored.getParent());
        try {
            Files.createDirectories(folder);
            deleteOldest(folder);
            Path fresh = Files.createTempFile(folder, PREFIX, ".new");
            try (WritableByteChannel out = Channels.newChannel(Files.newOutputStream(fresh))) {
                out.write(ByteBuffer.allocate(BLOCKS)
                        .putLong(FINGERPRINT, fingerprint)
                        .putInt(CHECKSUM, checksum(index))
                        .putInt(ENTRIES_SIZE, index.blocks().get(0).limit()));
                for (ByteBuffer block : index.blocks()) {
                    out.write(block);
                }
            }
            Files.move(fresh, stored, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            Log.of(ContactsCache.class).debug("the index of the contacts is not kept: " + e);
        }
    }

    private static void deleteOldest(Path folder) throws IOException {
        File[] indexes =
                requireNonNullElse(folder.toFile().listFiles((parent, name) -> name.startsWith(PREFIX)), new File[0]);
        Arrays.sort(indexes, Comparator.comparingLong(File::lastModified));
        for (int i = 0; i <= indexes.length - MOST_INDEXES; i++) {
            Files.deleteIfExists(indexes[i].toPath());
        }
    }
}
