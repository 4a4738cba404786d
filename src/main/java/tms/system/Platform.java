package tms.system;

import java.time.Duration;
import java.util.List;
import tms.protocol.Ipv4;

/** The operating system, as far as it matters. */
public enum Platform {
    LINUX,
    MACOS,
    WINDOWS;

    /** The other Unix systems descend from BSD, as macOS does, and share its tools. */
    public static Platform current() {
        String name = System.getProperty("os.name", "");
        return name.startsWith("Linux") ? LINUX : name.startsWith("Windows") ? WINDOWS : MACOS;
    }

    /** The command that routes a /8 network through a gateway. */
    public String routeCommand(int network, int gateway) {
        String via = Ipv4.format(gateway);
        return switch (this) {
            case LINUX -> "sudo ip route add " + network + ".0.0.0/8 via " + via;
            case MACOS -> "sudo route -n add -net " + network + ".0.0.0/8 " + via;
            case WINDOWS -> "route -p add " + network + ".0.0.0 mask 255.0.0.0 " + via;
        };
    }

    public List<String> pingCommand(int address, Duration timeout) {
        long millis = Math.max(1, timeout.toMillis());
        String seconds = Long.toString((millis + 999) / 1000);
        String host = Ipv4.format(address);
        return switch (this) {
            case LINUX -> List.of("ping", "-n", "-c", "1", "-s", "8", "-W", seconds, host);
            case MACOS -> List.of("ping", "-n", "-c", "1", "-s", "8", "-t", seconds, host);
            case WINDOWS -> List.of("ping", "-n", "1", "-l", "8", "-w", Long.toString(millis), host);
        };
    }
}
