package tms.system;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Calls into the C library, by name: binding typed methods makes JNA slower to start. */
public final class Libc {
    private static @Nullable NativeLibrary library;
    private static boolean tried;

    private Libc() {}

    /** Loads JNA, once. That fails where no folder may hold its native part, for example. */
    public static synchronized boolean available() {
        if (!tried && Platform.current() != Platform.WINDOWS) {
            // Without this JNA runs ldconfig to list library folders, which the C library does not need.
            System.getProperties().putIfAbsent("jna.platform.library.path", "");
            try {
                library = NativeLibrary.getProcess();
            } catch (LinkageError | RuntimeException e) {
                // the callers do without
            }
        }
        tried = true;
        return library != null;
    }

    /** Copies JNA's native part to a folder, from which {@code jna.boot.library.path} loads it without unpacking. */
    public static void unpack(Path folder) throws IOException {
        String name = System.mapLibraryName("jnidispatch");
        try (InputStream in = Native.class.getResourceAsStream(com.sun.jna.Platform.RESOURCE_PREFIX + "/" + name)) {
            if (in != null) {
                Files.copy(in, folder.resolve(name));
            }
        }
    }

    /** The function's result, or its errno negated. */
    public static int call(String function, Object... arguments) {
        int result = requireNonNull(library).getFunction(function).invokeInt(arguments);
        return result < 0 ? -Native.getLastError() : result;
    }

    public static String describe(int errno) {
        return requireNonNull(library).getFunction("strerror").invokeString(new Object[] {errno}, false);
    }

    /** A {@code size_t}. */
    public static Object size(int size) {
        if (Native.SIZE_T_SIZE == Long.BYTES) {
            return (long) size;
        }
        return size;
    }
}
