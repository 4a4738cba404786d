package tms.system;

import static java.util.Objects.requireNonNullElse;

import java.io.File;

/** Finds programs as the system would. */
public final class Programs {
    private Programs() {}

    /** Whether a name is a file that can be run, as it stands or on the {@code PATH}. */
    public static boolean exists(String name) {
        if (name.contains("/") || name.contains(File.separator)) {
            return runs(name);
        }
        for (String folder :
                requireNonNullElse(System.getenv("PATH"), "/bin:/usr/bin").split(File.pathSeparator, -1)) {
            if (runs((folder.isEmpty() ? "." : folder) + File.separator + name)) {
                return true;
            }
        }
        return false;
    }

    private static boolean runs(String path) {
        var file = new File(path);
        return (file.isFile() && file.canExecute())
                || (Platform.current() == Platform.WINDOWS && new File(path + ".exe").isFile());
    }
}
