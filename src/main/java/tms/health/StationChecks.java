package tms.health;

import java.io.FileInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import tms.link.control.Adapter;
import tms.link.control.Route;
import tms.link.control.RouteGuard;
import tms.link.control.RouteTable;
import tms.protocol.Ipv4;

/** What goes wrong where a PC has more than one control station. */
final class StationChecks {
    private static final int PRIVATE = 0xC0A8; // 192.168

    private StationChecks() {}

    /** The function gives an interface's {@code rp_filter}. */
    static List<Finding> of(List<RouteGuard> guards, ToIntFunction<String> filter) {
        RouteGuard first = guards.get(0);
        RouteTable table = first.host().table();
        List<Finding> findings = new ArrayList<>();
        Set<Integer> unnamed = connected(first);
        Set<String> used = new LinkedHashSet<>();
        for (RouteGuard guard : guards) {
            String name = Ipv4.format(guard.station());
            unnamed.remove(guard.station());
            used.add(name);
            Set<String> devices = new TreeSet<>();
            for (Route route : table.routes()) {
                if (route.gateway() == 0 && route.prefix() >= 16 && route.covers(guard.station())) {
                    devices.add(route.device());
                }
            }
            if (devices.size() > 1) {
                findings.add(Finding.warn(
                        "stations",
                        String.join(" and ", devices) + " both lead to " + name
                                + ", so two stations may have one address",
                        "program each radio with a network of its own, such as 192.168.20.1"));
            }
            Route route = guard.checkRadios().route();
            Route usual = table.lookup(first.network().cai() << 24 | 1);
            if (route != null
                    && usual != null
                    && !usual.device().equals(route.device())
                    && guard.named() != 0
                    && filter.applyAsInt(route.device()) == 1) {
                findings.add(Finding.warn(
                        "rp_filter",
                        "it is strict on " + route.device() + ", so answers by " + name + " are dropped",
                        "sudo sysctl net.ipv4.conf." + route.device() + ".rp_filter=2"));
            }
        }
        for (int station : unnamed) {
            findings.add(Finding.warn(
                    "stations",
                    Ipv4.format(station) + " looks like another control station, and is not named",
                    "to use it too: --station " + String.join(",", used) + "," + Ipv4.format(station)));
        }
        return findings;
    }

    /**
     * The gateways to the radios, and the first address of each cable on which this PC has the second, as radios give
     * it.
     */
    private static Set<Integer> connected(RouteGuard guard) {
        Set<Integer> stations = new TreeSet<>();
        Set<Integer> routers = new HashSet<>();
        for (Route route : guard.host().table().routes()) {
            boolean isCable = route.gateway() == 0
                    && route.prefix() >= 24
                    && route.prefix() < 31
                    && route.destination() >>> 16 == PRIVATE;
            Adapter adapter = null;
            if (isCable) {
                adapter = guard.host().adapter(route.device());
            }
            if (route.isWide()) {
                routers.add(route.gateway());
            } else if (route.gateway() != 0
                    && route.destination() >>> 24 == guard.network().cai()) {
                stations.add(route.gateway());
            } else if (adapter != null && adapter.up() && adapter.addresses().contains(route.destination() + 2)) {
                stations.add(route.destination() + 1);
            }
        }
        stations.removeAll(routers);
        return stations;
    }

    /** Linux goes by the higher of two settings: 0 is off, 1 strict and 2 loose. */
    static int filter(String device) {
        int mode = 0;
        for (String scope : List.of("all", device)) {
            try (var in = new FileInputStream("/proc/sys/net/ipv4/conf/" + scope + "/rp_filter")) {
                mode = Math.max(mode, in.read() - '0');
            } catch (IOException e) {
                // not Linux
            }
        }
        return mode;
    }
}
