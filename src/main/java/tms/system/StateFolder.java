package tms.system;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The folder of all that is remembered. If its group may write it, the members share it, and none of them is trusted:
 * files are opened without following links, and are given the folder's group whatever the umask.
 */
public final class StateFolder {
    private static final boolean POSIX = Platform.current() != Platform.WINDOWS;
    private static final int GROUP_WRITE = 0x10;

    private final Path path;

    public StateFolder(Path path) {
        this.path = path.toAbsolutePath();
    }

    public Path path() {
        return path;
    }

    public Path resolve(String name) {
        return path.resolve(name);
    }

    public boolean isShared() {
        try {
            return POSIX && Files.isDirectory(path) && ((int) Files.getAttribute(path, "unix:mode") & GROUP_WRITE) != 0;
        } catch (IOException e) {
            return false;
        }
    }

    /** Throws, naming the group to join, if the folder is shared and this user is no member. */
    public StateFolder checkMembership() throws IOException {
        if (isShared() && !Files.isWritable(path) && !Files.getFileStore(path).isReadOnly()) {
            String group = Files.readAttributes(path, PosixFileAttributes.class)
                    .group()
                    .getName();
            throw new IOException(path + " is shared by the group " + group + ", and you are no member.\n"
                    + "Join it with: sudo usermod -aG " + group + " $USER  (then log in again)");
        }
        return this;
    }

    /** Makes the folder, for this user alone, unless it is there. */
    public void create() throws IOException {
        if (!Files.isDirectory(path)) {
            Files.createDirectories(path);
            if (POSIX) {
                Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
            }
        }
    }

    /** Opens a file to read and write it, and makes it if need be. */
    public FileChannel open(String name) throws IOException {
        return FileChannel.open(ensureFile(name), StandardOpenOption.READ, StandardOpenOption.WRITE, NOFOLLOW_LINKS);
    }

    /** The path of a plain file, which is made, empty, if it is not there. */
    public Path ensureFile(String name) throws IOException {
        Path file = resolve(name);
        if (!has(name)) {
            create();
            try {
                if (POSIX) {
                    Files.createFile(
                            file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
                } else {
                    Files.createFile(file);
                }
                shareLikeFolder(file);
            } catch (FileAlreadyExistsException e) {
                // another command was quicker, or a link is in the way
            }
        }
        if (!Files.isRegularFile(file, NOFOLLOW_LINKS)
                || (isShared() && (int) Files.getAttribute(file, "unix:nlink", NOFOLLOW_LINKS) != 1)) {
            throw new FileSystemException(file.toString(), null, "it is not a plain file");
        }
        for (int tries = 0; tries < 10 && isShared() && !Files.isWritable(file) && isNew(file); tries++) {
            LockSupport.parkNanos(20_000_000); // its maker is about to give it to the group
        }
        return file;
    }

    private static boolean isNew(Path file) {
        return System.currentTimeMillis() - file.toFile().lastModified() < 1000;
    }

    public boolean has(String name) {
        return resolve(name).toFile().exists();
    }

    /** The names of the files that start and end so. A folder that cannot be read has none. */
    public List<String> list(String prefix, String suffix) {
        List<String> names = new ArrayList<>();
        for (String name : requireNonNullElse(path.toFile().list(), new String[0])) {
            if (name.startsWith(prefix) && name.endsWith(suffix)) {
                names.add(name);
            }
        }
        return names;
    }

    /** SQLite needs 32 KiB just to open a file, so a disk with less than twice that counts as full. */
    public boolean isDiskFull() {
        File existing = path.toFile();
        while (!existing.exists() && existing.getParentFile() != null) {
            existing = existing.getParentFile();
        }
        return existing.getTotalSpace() > 0 && existing.getUsableSpace() < 64 << 10;
    }

    /** What tells a file from a later one of the same name; nothing if there is none. */
    public @Nullable Object identity(String name) {
        try {
            var file = Files.readAttributes(resolve(name), BasicFileAttributes.class, NOFOLLOW_LINKS);
            return requireNonNullElse(file.fileKey(), resolve(name)); // Windows has no keys, and deletes no open file
        } catch (IOException e) {
            return null;
        }
    }

    /** Gives a new file or socket the folder's owner, group and rights, as far as this user may. */
    public void shareLikeFolder(Path file) throws IOException {
        if (!POSIX) {
            return;
        }
        copyFolderOwners(file);
        boolean shared = isShared();
        var rights = PosixFilePermissions.fromString(shared ? "rw-rw----" : "rw-------");
        if (Files.isRegularFile(file, NOFOLLOW_LINKS)) {
            Files.getFileAttributeView(file, PosixFileAttributeView.class, NOFOLLOW_LINKS)
                    .setPermissions(rights);
        } else if (!(shared && Libc.chmodWithoutFollowing(file, 0x1B0)) && !Files.isSymbolicLink(file)) {
            Files.setPosixFilePermissions(file, rights);
        }
    }

    /** Unlike {@link #shareLikeFolder}, this does not open the file, which would drop this process's locks on it. */
    public void copyFolderOwners(Path file) {
        for (String owner : POSIX ? List.of("unix:gid", "unix:uid") : List.<String>of()) {
            try {
                Object wanted = Files.getAttribute(path, owner);
                if (!wanted.equals(Files.getAttribute(file, owner, NOFOLLOW_LINKS))) {
                    Files.setAttribute(file, owner, wanted, NOFOLLOW_LINKS);
                }
            } catch (IOException e) {
                // Only root may give a file away, and only root needs to.
            }
        }
    }

    /** Why a file could not be used. The JDK's message is often no more than its name. */
    public static String cause(Exception fault) {
        if (fault instanceof FileSystemException file) {
            return requireNonNullElse(
                    file.getReason(),
                    fault instanceof AccessDeniedException ? "permission denied" : "it cannot be made");
        }
        return String.valueOf(fault.getMessage());
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
