package tms.link.control;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import tms.link.Link;
import tms.link.LinkSet;
import tms.protocol.Network;

/** Tells which control station a datagram has come through, so that its answer can go back on the same channel. */
final class StationLookup {
    private StationLookup() {}

    /**
     * The address of the control station on an interface, or 0 if there is none.
     *
     * @param adapter the interface's number, or 0 where the system does not tell it; then a sole station is taken
     * @param commands the links of each command that is served
     */
    static int onInterface(int adapter, List<? extends LinkSet> commands, Host host) {
        Set<Integer> stations = new LinkedHashSet<>();
        for (LinkSet command : commands) {
            for (Link link : command.all()) {
                stations.add(link.station());
            }
            Network network = command.config().network();
            if (adapter != 0 && !network.isLoopback()) {
                addGateways(stations, network, host);
            }
        }
        stations.remove(0);
        if (adapter == 0) {
            return stations.size() == 1 ? stations.iterator().next() : 0;
        }
        for (int station : stations) {
            Adapter found = new RouteGuard(host, Network.DEFAULT, station, false).interfaceTo(station);
            if (found != null && found.index() == adapter) {
                return station;
            }
        }
        return 0;
    }

    /** A text may also come through a station that no command has named. */
    private static void addGateways(Set<Integer> stations, Network network, Host host) {
        for (Route route : host.table().routes()) {
            if (!route.isWide() && network.contains(route.destination())) {
                stations.add(route.gateway());
            }
        }
    }
}
