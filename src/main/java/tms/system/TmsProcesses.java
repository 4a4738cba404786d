package tms.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Linux tells of the other tms processes on this machine. Elsewhere none is found. */
public final class TmsProcesses {
    private TmsProcesses() {}

    /** Whether the user who owns a folder is running {@code tms listen}. */
    public static boolean isListeningAsOwnerOf(Path folder) {
        int owner = userOf(folder);
        for (ProcessHandle process : ProcessHandle.allProcesses().toList()) {
            Path entry = entryOf(process);
            if (userOf(entry) == owner && isTms(entry) && commandLine(entry).contains("\0listen\0")) {
                return true;
            }
        }
        return false;
    }

    /** A process's folder under {@code /proc}. */
    public static Path entryOf(ProcessHandle process) {
        return Path.of("/proc", Long.toString(process.pid()));
    }

    /** The user who owns a file or a process's folder, or -1. */
    public static int userOf(Path path) {
        try {
            return (int) Files.getAttribute(path, "unix:uid");
        } catch (IOException | UnsupportedOperationException e) {
            return -1;
        }
    }

    public static boolean isTms(Path entry) {
        String command = commandLine(entry);
        return command.contains("/tms.jar\0") || command.contains("tms.cli.Main\0") || command.contains("\0-m\0tms\0");
    }

    private static String commandLine(Path entry) {
        try {
            return Files.readString(entry.resolve("cmdline"), ISO_8859_1);
        } catch (IOException e) {
            return "";
        }
    }

    /** Whether this process has its terminal to itself. Only Linux tells, and Windows has no jobs in the background. */
    public static boolean isInForeground() {
        try {
            String stat = Files.readString(Path.of("/proc/self/stat"), ISO_8859_1);
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            String group = fields[2];
            String terminalsGroup = fields[5];
            return group.equals(terminalsGroup) || terminalsGroup.equals("-1");
        } catch (IOException e) {
            return Platform.current() == Platform.WINDOWS;
        }
    }
}
