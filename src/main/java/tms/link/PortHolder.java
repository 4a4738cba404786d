package tms.link;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.system.TmsProcesses;

/** Finds out who holds a UDP port. Only Linux tells, and of another user's processes only what they run. */
final class PortHolder {
    private PortHolder() {}

    /** The error for a taken port. The advice is for when no tms holds it. */
    static PortTakenException explain(int port, String advice) {
        String held = "UDP port " + port + " is held by ";
        try {
            Map<String, Integer> owners = sockets(port);
            Object self = Files.getAttribute(Path.of("/proc/self"), "unix:uid");
            ProcessHandle suspect = null;
            String other = null; // it may have the port on another address, so a tms of this user goes first
            for (ProcessHandle process : ProcessHandle.allProcesses().toList()) {
                Path folder = TmsProcesses.entryOf(process);
                Boolean holds = holds(folder, owners.keySet());
                if (Boolean.TRUE.equals(holds) && !TmsProcesses.isTms(folder)) {
                    other = Files.readString(folder.resolve("comm")).strip() + " (pid " + process.pid() + ")";
                } else if (Boolean.TRUE.equals(holds) && self.equals(TmsProcesses.userOf(folder))) {
                    return new PortTakenException(
                            held + "another tms of yours (pid " + process.pid() + "), which does not share it.\n"
                                    + "Give both the same state folder (--state) and link options, or stop that one.",
                            true);
                } else if (!Boolean.FALSE.equals(holds)
                        && TmsProcesses.isTms(folder)
                        && owners.containsValue(TmsProcesses.userOf(folder))) {
                    suspect = process;
                }
            }
            if (other != null) {
                return new PortTakenException(held + other + ".\n" + advice, false);
            } else if (suspect != null) {
                return new PortTakenException(
                        held + "the tms of another user, "
                                + suspect.info().user().orElse("unknown") + " (pid " + suspect.pid() + ").\n"
                                + "To share it, both need one group-writable state folder (--state); with the .deb, join the group tms.",
                        false);
            }
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
            // not Linux, or the process has gone
        }
        return new PortTakenException(held + "another program.\n" + advice, false);
    }

    /** The sockets on a port, each with its user. */
    private static Map<String, Integer> sockets(int port) throws IOException {
        Map<String, Integer> sockets = new HashMap<>();
        String ending = ":" + HexFormat.of().withUpperCase().toHexDigits((short) port);
        for (Path table : List.of(Path.of("/proc/net/udp"), Path.of("/proc/net/udp6"))) {
            for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
                String[] words = line.strip().split(" +", -1);
                if (words.length > 9 && words[1].endsWith(ending)) {
                    sockets.put("socket:[" + words[9] + "]", Integer.parseUnsignedInt(words[7]));
                }
            }
        }
        return sockets;
    }

    /** Returns null if the process does not show its files. */
    private static @Nullable Boolean holds(Path process, Set<String> sockets) {
        try (Stream<Path> files = Files.list(process.resolve("fd"))) {
            for (Path file : files.toList()) {
                try {
                    if (sockets.contains(Files.readSymbolicLink(file).toString())) {
                        return true;
                    }
                } catch (NoSuchFileException e) {
                    // it has just been closed
                }
            }
            return false;
        } catch (IOException | UncheckedIOException e) {
            return null;
        }
    }
}
