package tms.system;

import com.sun.jna.Native;
import java.io.IOException;

/** Loads JNA, through which the system's own functions are called. */
public final class Jna {
    private static final String LIBRARY = System.mapLibraryName("jnidispatch").replace(".dylib", ".jnilib");

    private static boolean tried;
    private static boolean loaded;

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
                loaded = false;
            }
        }
        tried = true;
        return loaded;
    }

    /** Where its native part is in the jar. */
    public static String resource() {
        return "/com/sun/jna/" + com.sun.jna.Platform.RESOURCE_PREFIX + "/" + LIBRARY;
    }
}
