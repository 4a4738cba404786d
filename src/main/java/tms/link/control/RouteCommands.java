package tms.link.control;

import java.util.HashSet;
import java.util.Set;
import tms.protocol.Ipv4;
import tms.system.Platform;

/** The commands that fix routes, for people to run. */
public final class RouteCommands {
    private RouteCommands() {}

    /**
     * A control station and the interface that leads to it. Without the interface, a route could land on a LAN that has
     * the same network.
     *
     * @param device the interface's name, or on Windows its number
     */
    record Gateway(int address, String device) {
        String in(Platform platform) {
            return switch (platform) {
                case LINUX -> "via " + Ipv4.format(address) + " dev " + device;
                case MACOS -> Ipv4.format(address) + " -ifp " + device;
                case WINDOWS -> Ipv4.format(address) + " if " + device;
            };
        }
    }

    /** Routes a /8 network through a station. On Linux, each of several stations needs a metric of its own. */
    static String add(RouteTable table, int network, Gateway gateway, boolean oneOfSeveral) {
        String via = gateway.in(table.platform());
        String metric = oneOfSeveral ? " metric " + metric(table, network, gateway.address) : "";
        return switch (table.platform()) {
            case LINUX -> "sudo ip route add " + network + ".0.0.0/8 " + via + metric;
            case MACOS -> "sudo route -n add -net " + network + ".0.0.0/8 " + via;
            case WINDOWS -> "route -p add " + network + ".0.0.0 mask 255.0.0.0 " + via;
        };
    }

    /** Moves a route that is on the wrong interface. */
    static String replace(Platform platform, Route wrong, Gateway gateway) {
        String destination = Ipv4.format(wrong.destination());
        String network = destination + "/" + wrong.prefix();
        String via = gateway.in(platform);
        String metric = wrong.metric() == 0 ? "" : " metric " + wrong.metric();
        String mask = Ipv4.format(-1 << (32 - wrong.prefix()));
        return switch (platform) {
            case LINUX -> "sudo ip route replace " + network + " " + via + metric;
            case MACOS -> "sudo route -n change -net " + network + " " + via;
            case WINDOWS ->
                "route delete " + destination + ", and then route -p add " + destination + " mask " + mask + " " + via;
        };
    }

    /** Takes the default route away from a radio, for now and for good. */
    public static String dropDefault(Platform platform, Route route) {
        String gateway = Ipv4.format(route.gateway());
        return switch (platform) {
            case LINUX ->
                "sudo ip route del default via " + gateway + " dev " + route.device()
                        + "\nFor good, with NetworkManager: " + modifyConnection(route.device())
                        + " ipv4.never-default yes";
            case MACOS -> "in the Network settings, put " + route.device() + " last in the service order";
            case WINDOWS ->
                "route delete 0.0.0.0 mask 0.0.0.0 " + gateway
                        + "\nFor good, give the radio's adapter a high metric in its advanced IPv4 settings";
        };
    }

    private static String modifyConnection(String device) {
        return "sudo nmcli connection modify \"$(nmcli -g GENERAL.CONNECTION device show " + device + ")\"";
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
                + modifyConnection(device) + " +ipv4.routes '" + net + " " + via + " " + metric + "'\n"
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
