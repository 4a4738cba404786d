package tms.link.control;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;

/** Keeps texts off the internet: the radios' addresses are public ones, so a missing route leaks them. */
public record RouteGuard(RouteTable table, Routing routing) {
    /** Whether datagrams to this address need checking at all. */
    public static boolean applies(Routing routing, int address) {
        return !routing.anyRoute()
                && !routing.network().isLoopback()
                && routing.network().contains(address);
    }

    /** Throws, with the command that adds the route, unless the address is reached through the radio. */
    public void check(int address) throws IOException {
        if (!applies(routing, address) || safeRoute(address) != null) {
            return;
        }
        Route route = table.lookup(address);
        String fate = route == null
                ? "there is no route to it"
                : "it would leave by the default route (" + route.device() + ")";
        throw new IOException("not sending to " + Ipv4.format(address) + ": " + fate + ".\nConnect the radio and run: "
                + fix(address) + "  (or override with --any-route)");
    }

    /** The command that mends the route to an address. Talkgroups follow the radios' route. */
    public String fix(int address) {
        int network = Ipv4.isMulticast(address) ? routing.network().cai() : address >>> 24;
        return table.platform().routeCommand(network, station());
    }

    /** The route by which an address is reached through the radio, if there is one. */
    public @Nullable Route safeRoute(int address) {
        Route route = table.lookup(address);
        if (!Ipv4.isMulticast(address)) {
            return route != null && (!route.isDefault() || isStation(route.gateway())) ? route : null;
        }
        // Most systems route all of 224.0.0.0/4 to the LAN, which says nothing about talkgroups.
        return route != null && route.prefix() >= 8 ? route : radioRoute();
    }

    /** A route to the radios. With several control stations there are only routes to single radios. */
    public @Nullable Route radioRoute() {
        int cai = routing.network().cai();
        Route found = safeRoute(cai << 24 | 1);
        for (Route route : table.routes()) {
            if (found == null && route.prefix() >= 8 && route.destination() >>> 24 == cai && !route.rejects()) {
                found = route;
            }
        }
        return found;
    }

    /** The control station: the gateway to the radios, or else the usual address on the link that is up. */
    public int station() {
        Route radios = radioRoute();
        if (radios != null && radios.gateway() != 0) {
            return radios.gateway();
        }
        boolean bluetooth = linkTo(routing.station()) == null && linkTo(routing.bluetoothStation()) != null;
        return bluetooth ? routing.bluetoothStation() : routing.station();
    }

    /** The route to an address that is on one of this machine's own links. */
    public @Nullable Route linkTo(int address) {
        Route route = table.lookup(address);
        return route != null && !route.isDefault() && route.gateway() == 0 ? route : null;
    }

    private boolean isStation(int gateway) {
        return gateway == routing.station() || gateway == routing.bluetoothStation();
    }
}
