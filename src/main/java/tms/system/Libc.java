package tms.system;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Calls into the C library, by name: binding typed methods makes JNA slower to start. */
public final class Libc {
    private static @Nullable NativeLibrary library;

    private Libc() {}

    public static synchronized boolean available() {
        if (library == null && Platform.current() != Platform.WINDOWS && Jna.available()) {
            library = NativeLibrary.getProcess();
        }
        return library != null;
    }

    /** The function's result, or its errno negated. */
    public static int call(String function, Object... arguments) {
        int result = requireNonNull(library).getFunction(function).invokeInt(arguments);
        return result < 0 ? -Native.getLastError() : result;
    }

    public static String describe(int errno) {
        return requireNonNull(library).getFunction("strerror").invokeString(new Object[] {errno}, false);
    }

    /**
     * Keeps the programs that this thread starts from inheriting CAP_NET_RAW, which the packaged service has in order
     * to ping. This process keeps it.
     */
    public static void withholdRawSockets() {
        int prCapAmbient = 47;
        int lower = 3;
        int capNetRaw = 13;
        if (Platform.current() == Platform.LINUX && available()) {
            call("prctl", prCapAmbient, size(lower), size(capNetRaw), size(0), size(0));
        }
    }

    /** A {@code size_t}. */
    public static Object size(int size) {
        if (Native.SIZE_T_SIZE == Long.BYTES) {
            return (long) size;
        }
        return size;
    }

    /** The JDK can do this only for what it can open, which a socket's file is not. Returns whether it was done. */
    static boolean chmodWithoutFollowing(Path file, int mode) {
        boolean linux = Platform.current() == Platform.LINUX;
        return available() && call("fchmodat", linux ? -100 : -2, file.toString(), mode, linux ? 0x100 : 0x20) == 0;
    }
}
