package tms.link.control;

import java.util.HashSet;
import java.util.Set;
import tms.protocol.Ipv4;

/** The commands that mend routes, for people to run. */
public final class RouteCommands {
    private RouteCommands() {}

    /** Routes a /8 network through a station. On Linux, each of several stations needs a metric of its own. */
    static String add(RouteTable table, int network, int station, boolean oneOfSeveral) {
        String via = Ipv4.format(station);
        return switch (table.platform()) {
            case LINUX ->
                "sudo ip route add " + network + ".0.0.0/8 via " + via
                        + (oneOfSeveral ? " metric " + metric(table, network, station) : "");
            case MACOS -> "sudo route -n add -net " + network + ".0.0.0/8 " + via;
            case WINDOWS -> "route -p add " + network + ".0.0.0 mask 255.0.0.0 " + via;
        };
    }

    /** Makes a route that is there count, where something else goes before it. */
    static String prefer(RouteTable table, int network) {
        return switch (table.platform()) {
            case LINUX -> "sudo ip rule add to " + network + ".0.0.0/8 lookup main pref 100";
            case MACOS -> "netstat -rn, and remove the other route for " + network + ".0.0.0/8";
            case WINDOWS -> "tms with --bind and this PC's address on that radio's cable";
        };
    }

    /** The way to add a route on Linux so that it comes back with the cable. */
    public static String lasting(RouteTable table, int network, int station, String device) {
        String net = network + ".0.0.0/8";
        String via = Ipv4.format(station);
        long metric = metric(table, network, station);
        return "with NetworkManager, run this and replug:\n"
                + "sudo nmcli connection modify \"$(nmcli -g GENERAL.CONNECTION device show " + device
                + ")\" +ipv4.routes '" + net + " " + via + " " + metric + "'\n"
                + "With systemd-networkd, add this to the .network file of " + device + ":\n"
                + "[Route]\nDestination=" + net + "\nGateway=" + via + "\nMetric=" + metric;
    }

    private static long metric(RouteTable table, int network, int station) {
        Set<Long> used = new HashSet<>();
        for (Route route : table.routes()) {
            if (route.destination() == network << 24 && route.prefix() == 8) {
                used.add(route.metric());
            }
        }
        long metric = station >> 8 & 255;
        while (used.contains(metric)) {
            metric++;
        }
        return metric;
    }
}
