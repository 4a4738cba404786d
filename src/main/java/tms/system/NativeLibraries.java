package tms.system;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Lets libraries load their native parts, and only from where no other user can write. Left alone they would use the
 * temporary directory, in which another user may have put a file first.
 */
public final class NativeLibraries {
    private static final int OTHERS_WRITE = 0x12;
    private static final int STICKY = 0x200;

    private NativeLibraries() {}

    /**
     * Has a loader load a library from a safe folder.
     *
     * @param name the library's file name
     * @param resource its path in the jar, which is asked only if the launcher has not kept a copy
     */
    public static void load(String name, Supplier<String> resource, Consumer<Path> loader) throws IOException {
        Path kept = Path.of(System.getProperty("tms.native", ""), name);
        // No file counts as executable on a file system that is mounted noexec, where it would not load.
        if (kept.isAbsolute() && Files.isExecutable(kept) && isPrivate(kept)) {
            try {
                loader.accept(requireNonNull(kept.toRealPath().getParent()));
                return;
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        }
        inPrivateFolder(folder -> {
            try {
                loader.accept(unpack(resource.get(), folder));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Copies a library out of the jar, unless the folder has it, and returns the folder. */
    public static Path unpack(String resource, Path folder) throws IOException {
        Path file = folder.resolve(resource.substring(resource.lastIndexOf('/') + 1));
        try (InputStream in = NativeLibraries.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new IOException("tms has no " + file.getFileName() + " for this kind of machine");
            }
            byte[] bytes = in.readAllBytes();
            if (!Files.exists(file) || !Arrays.equals(bytes, Files.readAllBytes(file))) {
                Path part = Files.write(folder.resolve(Long.toString(System.nanoTime())), bytes);
                part.toFile().setExecutable(true, false);
                Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
            }
        }
        return folder;
    }

    /**
     * Lends a new folder that only this user can enter. Windows cannot delete a loaded library, so there it is kept.
     */
    public static void inPrivateFolder(Consumer<Path> user) throws IOException {
        boolean kept = Platform.current() == Platform.WINDOWS;
        Path folder;
        if (kept) {
            folder = Files.createDirectories(Path.of(
                    requireNonNullElse(System.getenv("LOCALAPPDATA"), System.getProperty("user.home")),
                    "tms",
                    "native-" + Version.current() + "-" + System.getProperty("os.arch")));
        } else {
            folder = temporary();
        }
        try {
            user.accept(folder);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } finally {
            if (!kept) {
                delete(folder.toFile());
            }
        }
    }

    private static Path temporary() throws IOException {
        var rights = PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));
        List<String> bases = List.of(
                System.getProperty("java.io.tmpdir"), "/tmp", System.getProperty("user.home"), "/var/tmp", "/dev/shm");
        for (String base : bases) {
            try {
                Path folder =
                        Files.createDirectory(Path.of(base).toRealPath().resolve(".tms-" + System.nanoTime()), rights);
                // A file system mounted noexec would not load it.
                if (isPrivate(folder) && Files.isExecutable(Files.createFile(folder.resolve("probe"), rights))) {
                    return folder;
                }
                delete(folder.toFile());
            } catch (IOException e) {
                // the next may do
            }
        }
        throw new IOException(
                "no folder is both safe from other users and allowed to hold programs (mounted without noexec);"
                        + " name one with TMS_JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
    }

    /** Whether nobody but its owner and root can change a file, or any folder above it. */
    static boolean isPrivate(Path file) throws IOException {
        if (Platform.current() == Platform.WINDOWS) {
            return true; // only the launcher names a folder, and only beside the program itself
        }
        Object owner = Files.getAttribute(file, "unix:uid");
        for (Path part = file.toRealPath(); part != null; part = part.getParent()) {
            Object uid = Files.getAttribute(part, "unix:uid");
            int mode = (int) Files.getAttribute(part, "unix:mode");
            boolean guarded = (mode & STICKY) != 0 && Files.isDirectory(part);
            if (!(uid.equals(owner) || uid.equals(0)) || ((mode & OTHERS_WRITE) != 0 && !guarded)) {
                return false;
            }
        }
        return true;
    }

    private static void delete(File file) {
        for (File inner : requireNonNullElse(file.listFiles(), new File[0])) {
            delete(inner);
        }
        file.delete();
    }
}
