package tms.system.windows;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import org.jspecify.annotations.Nullable;
import tms.system.Jna;
import tms.system.Platform;

/** Calls into Windows, by name. */
public final class Win32 {
    private Win32() {}

    public static boolean available() {
        return Platform.current() == Platform.WINDOWS && Jna.available();
    }

    static Function kernel(String name) {
        return function("kernel32", name);
    }

    /** A function of the IP Helper API, whose answers do not depend on the display language. */
    public static Function ipHelper(String name) {
        return function("iphlpapi", name);
    }

    private static Function function(String library, String name) {
        return NativeLibrary.getInstance(library).getFunction(name, Function.ALT_CONVENTION);
    }

    public static int call(Function function, @Nullable Object... arguments) {
        return function.invokeInt(arguments);
    }
}
