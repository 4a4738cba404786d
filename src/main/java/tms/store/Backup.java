package tms.store;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.sharing.PresenceFile;
import tms.strings.BadInputException;
import tms.strings.TextFile;
import tms.system.StateFolder;
import tms.system.TemporaryFolder;

/** Copies the store to one file and back. A plain copy would miss the latest texts, which are in the write-ahead log. */
public final class Backup {
    private static final String LOG = "-wal";
    private static final String LOG_INDEX = "-shm";
    private static final byte[] MAGIC = "SQLite format 3\0".getBytes(US_ASCII);

    /** Each connection of SQLite holds a lock among these bytes for as long as it has a store open. */
    private static final long FIRST_LOCK_BYTE = 1L << 30;

    private static final long LOCK_BYTES = 512;

    private Backup() {}

    /** Writes a file that only this user can read. An earlier backup there is replaced once the new one is whole. */
    public static void write(StateFolder folder, Path file) throws IOException {
        try (var store = new Store(folder, null)) {
            Path target = destination(folder, file);
            if (!store.exists()) {
                throw new IOException("there is no store in " + folder + " to back up; name its folder with --state");
            }
            Path partial = Files.createTempFile(requireNonNull(target.getParent()), ".tms-backup-", "");
            try {
                store.checkPages();
                store.read(true, tx -> copy(tx, partial));
                try (FileChannel written = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                    written.force(true);
                }
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (FileSystemException | UncheckedIOException e) {
            throw new IOException("cannot write " + file + ": " + StateFolder.cause(e), e);
        }
    }

    /** The store has just been read whole, so a failure is the copy's, and must not be told as the store's. */
    private static boolean copy(Transaction tx, Path to) {
        try {
            tx.update("VACUUM INTO ?", to.toString());
            return true;
        } catch (SQLException e) {
            throw new UncheckedIOException(e.getMessage(), new IOException(e));
        }
    }

    /** A slip of the name must cost no other file, least of all the store. */
    private static Path destination(StateFolder folder, Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder; name a file in it");
        }
        Path parent = requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(parent)) {
            throw new BadInputException("there is no folder " + parent + " for " + file.getFileName());
        }
        Path target =
                Files.exists(file) ? file.toRealPath() : parent.toRealPath().resolve(file.getFileName());
        boolean isInFolder = folder.has("") && folder.path().toRealPath().equals(target.getParent());
        if (isInFolder && String.valueOf(target.getFileName()).startsWith(Store.FILE)) {
            throw new BadInputException(file + " is a name of the store itself; choose another");
        }
        if (Files.exists(target) && !(Files.isRegularFile(target) && (Files.size(target) == 0 || isDatabase(target)))) {
            throw new BadInputException(file + " is there, and is no backup; choose another name");
        }
        return target;
    }

    private static boolean isDatabase(Path file) throws IOException {
        try (InputStream in = TextFile.open(file)) {
            return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
        }
    }

    /** Puts a backup in the store's place. Returns the file in which the replaced store is kept, if there was one. */
    public static @Nullable Path restore(StateFolder folder, Path file) throws IOException {
        try (var staging = new TemporaryFolder()) {
            stage(file, staging.folder());
            if (!PresenceFile.running(folder).isEmpty() || PresenceFile.isOtherVersionRunning(folder)) {
                throw inUse(folder);
            }
            try (FileChannel store = folder.open(Store.FILE)) {
                if (store.tryLock(FIRST_LOCK_BYTE, LOCK_BYTES, false) == null) {
                    throw inUse(folder);
                }
                Path kept = keep(folder, store);
                // The file stays the same one, since a command that waits for the lock has it open already.
                Files.deleteIfExists(folder.resolve(Store.FILE + LOG));
                Files.deleteIfExists(folder.resolve(Store.FILE + LOG_INDEX));
                try (FileChannel staged = staging.folder().open(Store.FILE)) {
                    overwrite(store, staged);
                }
                return kept;
            }
        }
    }

    private static IOException inUse(StateFolder folder) {
        return new IOException(folder.resolve(Store.FILE) + " is in use, so nothing was restored.\n"
                + "Stop what uses it; for the service: sudo systemctl stop tms");
    }

    /** Makes a store of this release's version from a backup, which is itself only read. Throws unless it is sound. */
    private static void stage(Path file, StateFolder staging) throws IOException {
        if (!isDatabase(file)) {
            throw new BadInputException(file + " is no backup of tms, so nothing was restored");
        }
        Path staged = staging.path().toRealPath().resolve(Store.FILE);
        for (String suffix : List.of("", LOG)) {
            if (Files.exists(Path.of(file + suffix))) {
                try (InputStream in = TextFile.open(Path.of(file + suffix))) {
                    Files.copy(in, staging.resolve(Store.FILE + suffix));
                }
            }
        }
        if (isBlank(staged)) {
            throw new BadInputException(file + " has no tables of tms, so nothing was restored.\n"
                    + "A plain copy of a store needs the file " + Store.FILE + LOG + " beside it.");
        }
        try (var store = new Store(staging, null)) {
            store.read(true, tx -> Store.checkPages(tx, "integrity_check"));
        } catch (IOException e) {
            String cause = String.valueOf(e.getMessage()).split("\\.?\n|; ", 2)[0];
            throw new BadInputException(cause.replace(
                            staging.resolve(Store.FILE).toString(), file.toString()) + ", so nothing was restored");
        }
    }

    /** Opening such a file as a store would make an empty one of it. */
    private static boolean isBlank(Path file) throws IOException {
        try (Connection connection = Sqlite.open(file.toString(), Duration.ZERO)) {
            return new Transaction(connection, new StateFolder(requireNonNull(file.getParent())), null)
                            .number("PRAGMA user_version")
                    == 0;
        } catch (SQLException e) {
            return false; // the check that follows names the damage
        }
    }

    /** Copies the store as it is, damaged or not, with its log. */
    private static @Nullable Path keep(StateFolder folder, FileChannel store) throws IOException {
        if (store.size() == 0) {
            return null;
        }
        int number = 1;
        while (folder.has("replaced-" + number + ".db")) {
            number++;
        }
        String name = "replaced-" + number + ".db";
        try (FileChannel copy = folder.open(name)) {
            overwrite(copy, store);
        }
        if (folder.resolve(Store.FILE + LOG).toFile().length() > 0) {
            try (FileChannel log = folder.open(Store.FILE + LOG);
                    FileChannel copy = folder.open(name + LOG)) {
                overwrite(copy, log);
            }
        }
        return folder.resolve(name);
    }

    private static void overwrite(FileChannel file, FileChannel with) throws IOException {
        long size = with.size();
        long done = 0;
        while (done < size) {
            done += with.transferTo(done, size - done, file);
        }
        file.truncate(size).force(true);
    }
}
