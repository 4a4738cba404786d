package tms.system;

import static java.util.Objects.requireNonNullElse;

import com.sun.jna.Native;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Loads JNA, through which the system's own functions are called. */
public final class Jna {
    private static final String LIBRARY = System.mapLibraryName("jnidispatch").replace(".dylib", ".jnilib");

    private static boolean tried;
    private static boolean loaded;
    private static @Nullable String fault;

    private Jna() {}

    /** Loads it, once. That fails where no folder may hold its native part, for example, and the callers do without. */
    public static synchronized boolean available() {
        if (!tried && !Boolean.getBoolean("jna.nounpack")) {
            // Without this JNA runs ldconfig to list library folders, which the C library does not need.
            System.getProperties().putIfAbsent("jna.platform.library.path", "");
            System.setProperty("jna.nounpack", "true");
            try {
                NativeLibraries.load(LIBRARY, Jna::resource, folder -> {
                    System.setProperty("jna.boot.library.path", folder.toString());
                    loaded = Native.POINTER_SIZE > 0;
                });
            } catch (IOException | LinkageError | RuntimeException e) {
                fault = requireNonNullElse(e.getMessage(), e.toString());
            }
        }
        tried = true;
        return loaded;
    }

    /** Why JNA could not be loaded, if it could not. */
    public static synchronized @Nullable String fault() {
        return available() ? null : fault;
    }

    /** Where its native part is in the jar. */
    public static String resource() {
        return "/com/sun/jna/" + com.sun.jna.Platform.RESOURCE_PREFIX + "/" + LIBRARY;
    }
}
