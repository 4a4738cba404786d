package tms.link.control;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Finds out which program holds a UDP port. Only Linux tells, and only about one's own processes. */
public final class PortHolder {
    private PortHolder() {}

    /** Such as "socat (pid 812)". */
    public static String describe(int port) {
        try {
            Set<String> sockets = sockets(port);
            for (ProcessHandle process : ProcessHandle.allProcesses().toList()) {
                Path folder = Path.of("/proc", Long.toString(process.pid()));
                if (holds(folder, sockets)) {
                    return Files.readString(folder.resolve("comm")).strip() + " (pid " + process.pid() + ")";
                }
            }
        } catch (IOException e) {
            // not Linux, or the process has gone
        }
        return "another program";
    }

    private static Set<String> sockets(int port) throws IOException {
        Set<String> sockets = new HashSet<>();
        String ending = ":" + HexFormat.of().withUpperCase().toHexDigits((short) port);
        for (Path table : List.of(Path.of("/proc/net/udp"), Path.of("/proc/net/udp6"))) {
            for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
                String[] words = line.strip().split(" +", -1);
                if (words.length > 9 && words[1].endsWith(ending)) {
                    sockets.add("socket:[" + words[9] + "]");
                }
            }
        }
        return sockets;
    }

    private static boolean holds(Path process, Set<String> sockets) {
        try (Stream<Path> files = Files.list(process.resolve("fd"))) {
            for (Path file : files.toList()) {
                if (Files.isSymbolicLink(file)
                        && sockets.contains(Files.readSymbolicLink(file).toString())) {
                    return true;
                }
            }
        } catch (IOException | UncheckedIOException e) {
            // someone else's process
        }
        return false;
    }
}
