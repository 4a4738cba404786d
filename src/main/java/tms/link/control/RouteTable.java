package tms.link.control;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.system.Platform;

/** The IPv4 routes of a machine. */
public record RouteTable(Platform platform, List<Route> routes) {
    private static final int LINUX_REJECT = 0x200;

    /**
     * Reads the table of this Unix machine. One that cannot be read is empty, so that the guard lets nothing through.
     */
    static RouteTable read() {
        Platform platform = Platform.current();
        try (InputStream in = open(platform)) {
            return parse(platform, new String(in.readAllBytes(), ISO_8859_1));
        } catch (IOException e) {
            return new RouteTable(platform, List.of());
        }
    }

    private static InputStream open(Platform platform) throws IOException {
        if (platform == Platform.LINUX) {
            return new FileInputStream("/proc/net/route");
        }
        // Under cron, the PATH lacks /usr/sbin.
        return new ProcessBuilder("/usr/sbin/netstat", "-rn")
                .redirectErrorStream(true)
                .start()
                .getInputStream();
    }

    /** Reads Linux's {@code /proc/net/route}, or what {@code netstat -rn} prints on macOS. */
    public static RouteTable parse(Platform platform, String text) {
        List<Route> routes = new ArrayList<>();
        int deviceColumn = 3;
        for (String line : text.split("\n", -1)) {
            String[] words = line.strip().split(platform == Platform.LINUX ? "\t" : " +", -1);
            try {
                if (platform == Platform.LINUX && words.length >= 8) {
                    routes.add(linux(words));
                } else if (List.of(words).contains("Netif")) {
                    deviceColumn = List.of(words).indexOf("Netif"); // up to macOS 10.14, Refs and Use stand before it
                } else if (platform == Platform.MACOS && words.length > deviceColumn && !words[2].contains("I")) {
                    // Routes flagged I serve only sockets that are bound to their interface.
                    routes.add(bsd(words, words[deviceColumn]));
                }
            } catch (IllegalArgumentException e) {
                // a heading, or an IPv6 route
            }
        }
        return new RouteTable(platform, List.copyOf(routes));
    }

    private static Route linux(String[] words) {
        boolean rejects = (Integer.parseInt(words[3], 16) & LINUX_REJECT) != 0 || words[0].equals("*");
        int prefix = Integer.bitCount(hostOrder(words[7]));
        return new Route(hostOrder(words[1]), prefix, hostOrder(words[2]), words[0], Long.parseLong(words[6]), rejects);
    }

    private static int hostOrder(String hex) {
        int value = Integer.parseUnsignedInt(hex, 16);
        if (ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN) {
            return Integer.reverseBytes(value);
        }
        return value;
    }

    /** BSD leaves out what it can: {@code 12} is 12.0.0.0/8 and {@code 128.0/1} is 128.0.0.0/1. */
    private static Route bsd(String[] words, String device) {
        if (words[1].contains("%") || words[1].contains("::")) {
            throw new IllegalArgumentException("IPv6");
        }
        String[] parts = (words[0].equals("default") ? "0/0" : words[0]).split("/", -1);
        int octets = parts[0].split("\\.", -1).length;
        int destination = Ipv4.parse(parts[0] + ".0".repeat(4 - octets));
        int prefix = parts.length > 1 ? Integer.parseInt(parts[1]) : 8 * octets;
        int gateway = words[2].contains("G") ? Ipv4.parse(words[1]) : 0;
        return new Route(destination, prefix, gateway, device, 0, words[2].contains("R") || words[2].contains("B"));
    }

    /** The route that a datagram takes, if there is one. */
    public @Nullable Route lookup(int address) {
        Route best = best(address, route -> true);
        return best == null || best.rejects() ? null : best;
    }

    /** The route that an address on the internet takes, if that is a default route. */
    public @Nullable Route defaultRoute() {
        return best(0, route -> route.prefix() == 0 && !route.rejects());
    }

    /** The route to an address that is on one of this machine's own links. */
    @Nullable
    Route linkTo(int address) {
        return best(address, route -> route.isOnLink() && !route.rejects());
    }

    /** The route to an address that wins among some. */
    @Nullable
    Route best(int address, Predicate<Route> among) {
        Route best = null;
        for (Route route : routes) {
            if (route.covers(address) && among.test(route) && route.isBetterThan(best)) {
                best = route;
            }
        }
        return best;
    }
}
