package tms.system;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.util.List;

/** Finds programs as the system would. */
public final class Programs {
    private Programs() {}

    /** The folders of the {@code PATH}. */
    public static List<String> folders() {
        return List.of(requireNonNullElse(System.getenv("PATH"), "/bin:/usr/bin")
                .replace("\"", "")
                .split(File.pathSeparator, -1));
    }

    /** Whether a name is a file that Unix can run, as it stands or on the {@code PATH}. */
    public static boolean exists(String name) {
        if (name.contains("/")) {
            return runs(new File(name));
        }
        return folders().stream().anyMatch(folder -> runs(new File(folder.isEmpty() ? "." : folder, name)));
    }

    private static boolean runs(File file) {
        return file.isFile() && file.canExecute();
    }
}
