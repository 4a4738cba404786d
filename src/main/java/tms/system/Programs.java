package tms.system;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

    /** The full path of one of the system's own programs. Under cron, the {@code PATH} may lack its folder. */
    public static @Nullable String ofSystem(String name) {
        List<String> folders = new ArrayList<>(folders());
        folders.addAll(List.of("/bin", "/usr/bin", "/sbin", "/usr/sbin"));
        for (String folder : folders) {
            var file = new File(folder, name);
            if (folder.startsWith("/") && runs(file)) {
                return file.getPath();
            }
        }
        return null;
    }

    private static boolean runs(File file) {
        return file.isFile() && file.canExecute();
    }
}
