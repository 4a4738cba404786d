package tms.link.control;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.system.Platform;

/**
 * Keeps texts off the internet: the radios' addresses are public ones, so a missing route leaks them.
 *
 * @param host the machine
 * @param network the fleet's address plan
 * @param named the control station that the user named, or 0 to let the routing table decide
 * @param anyRoute whether the user has switched the guard off
 */
public record RouteGuard(Host host, Network network, int named, boolean anyRoute) {
    public static final int USB = 0xC0A80A01; // 192.168.10.1
    private static final int BLUETOOTH = USB + 256;

    /**
     * The verdict on an address.
     *
     * @param route the route to keep to; none if it is refused, or left to the system
     * @param fault why it is refused, if it is
     */
    public record Verdict(@Nullable Route route, @Nullable String fault) {
        static Verdict refused(String fault) {
            return new Verdict(null, fault);
        }
    }

    /** How an address may be reached. */
    public Verdict check(int address) {
        boolean group = Ipv4.isMulticast(address);
        if (group || network.contains(address)) {
            Verdict verdict = checkThroughRadio(address);
            return verdict.fault != null && anyRoute ? bySystem(address) : verdict;
        }
        if (anyRoute || address == named || Ipv4.isLoopback(address)) {
            return bySystem(address);
        }
        // Any other address needs a route of its own too, but not one through the station.
        Verdict verdict = new RouteGuard(host, network, 0, false).checkThroughRadio(address);
        return verdict.fault == null ? bySystem(address) : verdict;
    }

    private Verdict bySystem(int address) {
        Route route = host.table().lookup(address);
        boolean group = Ipv4.isMulticast(address);
        if (group ? route == null : host.source(address) == 0) {
            return Verdict.refused("there is no route to it");
        }
        return new Verdict(group ? route : null, null);
    }

    /** How an address of the radio networks is reached through the radio, whether or not the guard is on. */
    public Verdict checkThroughRadio(int address) {
        Route route = routeTo(address);
        // Most systems route all of 224.0.0.0/4 to the LAN, which says nothing about talkgroups.
        if (Ipv4.isMulticast(address) && (route == null || route.isWide())) {
            return checkRadios();
        } else if (route == null) {
            return Verdict.refused(
                    named == 0 ? "there is no route to it" : "there is no route to it through " + Ipv4.format(named));
        }
        Adapter adapter = host.adapter(route.device());
        if (named == 0 && route.isWide() && !leadsToRadio(route)) {
            String name = "route for " + Ipv4.format(route.destination()) + "/" + route.prefix();
            return Verdict.refused("it would leave by the " + (route.prefix() == 0 ? "default route" : name) + " ("
                    + route.device() + ")");
        } else if (leadsToLan(route)) {
            return Verdict.refused("its route leads to the LAN on " + route.device()
                    + ", whose router has the radio's address " + Ipv4.format(route.gateway()));
        } else if (adapter == null || !adapter.up()) {
            return Verdict.refused("its interface " + route.device() + " is down");
        } else if ((named == 0 || !host.canChoose(adapter))
                && !adapter.addresses().contains(host.source(address))) {
            return Verdict.refused("the system would not send it by " + route.device()
                    + ", since another route or a VPN's rule goes first");
        }
        return new Verdict(route, null);
    }

    /** The way to some radio. There may be routes only to single ones. */
    public Verdict checkRadios() {
        Verdict verdict = checkThroughRadio(network.cai() << 24 | 1);
        for (Route route : host.table().routes()) {
            if (verdict.fault != null && route.prefix() > 8 && route.destination() >>> 24 == network.cai()) {
                Verdict narrower = checkThroughRadio(route.destination() | (route.prefix() < 32 ? 1 : 0));
                if (narrower.fault == null) {
                    verdict = narrower;
                }
            }
        }
        return verdict;
    }

    private @Nullable Route routeTo(int address) {
        if (named == 0) {
            return host.table().lookup(address);
        }
        Route cable = cableTo(named);
        Predicate<Route> onCable =
                route -> route.isOnLink() && cable != null && cable.device().equals(route.device());
        return host.table()
                .best(address, route -> !route.rejects() && (route.gateway() == named || onCable.test(route)));
    }

    public static boolean isUsualAddress(int station) {
        return station == USB || station == BLUETOOTH;
    }

    /** A router may have a radio's usual address, but only a radio always gives the PC the next one. */
    private boolean hasNextAddress(String device, int station) {
        Adapter adapter = host.adapter(device);
        return adapter != null && adapter.addresses().contains(station + 1);
    }

    private boolean isStation(int address) {
        Route cable = cableTo(address);
        return isUsualAddress(address) && cable != null && hasNextAddress(cable.device(), address);
    }

    /** Whether a route's gateway is a radio at its usual address. */
    public boolean leadsToRadio(Route route) {
        return isUsualAddress(route.gateway()) && hasNextAddress(route.device(), route.gateway());
    }

    /** Whether a route's gateway has a radio's usual address, on an interface that no radio has set up. */
    private boolean isDoubtful(Route route) {
        return isUsualAddress(route.gateway()) && !hasNextAddress(route.device(), route.gateway());
    }

    /** A doubtful gateway is the LAN's router if the radio is on another interface, or if it leads to the internet. */
    private boolean leadsToLan(Route route) {
        if (!isDoubtful(route)) {
            return false;
        }
        for (Route other : host.table().routes()) {
            boolean carriesDefault = other.prefix() == 0 && other.gateway() == route.gateway();
            if (carriesDefault || hasNextAddress(other.device(), route.gateway())) {
                return true;
            }
        }
        return false;
    }

    /**
     * The interfaces on which radios may be heard: those of the routes to them, whichever station they go through, and
     * the station's own, which has no route yet when a PC is being set up.
     */
    Set<String> radioInterfaces() {
        List<Route> ways = new ArrayList<>();
        for (Route route : host.table().routes()) {
            if (!route.isWide() && network.contains(route.destination()) && !Ipv4.isMulticast(route.destination())) {
                ways.add(route);
            }
        }
        int station = station();
        Route cable = cableTo(station);
        Route toStation = cable == null ? host.table().lookup(station) : cable;
        if (toStation != null && (isConnected() || (named != 0 && !isUsualAddress(named)))) {
            ways.add(new Route(station, 32, station, toStation.device(), 0, false));
        }
        Set<String> devices = new HashSet<>();
        for (Route way : ways) {
            if (!way.rejects() && !leadsToLan(way)) {
                devices.add(way.device());
            }
        }
        Route unguarded = anyRoute ? host.table().lookup(network.cai() << 24 | 1) : null;
        if (unguarded != null) {
            devices.add(unguarded.device());
        }
        return devices;
    }

    /** Why the way to the radios, though it is allowed, may lead to a LAN; null if there is no such doubt. */
    public @Nullable String doubt() {
        Route route = checkRadios().route;
        if (route == null || !isDoubtful(route)) {
            return null;
        }
        return "the radios' route goes to " + Ipv4.format(route.gateway()) + " on " + route.device()
                + ", where this PC is not " + Ipv4.format(route.gateway() + 1)
                + " as a radio would make it.\nIf that is a router and no radio, texts leave for the internet; remove the route";
    }

    /**
     * The route of the link on which an address is a neighbour. Where a LAN has the same network, the radio's cable
     * wins.
     */
    public @Nullable Route cableTo(int address) {
        Predicate<Route> onRadioCable =
                route -> route.isOnLink() && !route.rejects() && hasNextAddress(route.device(), address);
        Route cable = host.table().best(address, onRadioCable);
        return cable == null ? host.table().linkTo(address) : cable;
    }

    /** The interface on which an address is a neighbour. */
    public @Nullable Adapter interfaceTo(int address) {
        Route route = cableTo(address);
        if (route == null) {
            return null;
        }
        return host.adapter(route.device());
    }

    /** The control station: the one named, the gateway to the radios, or else the usual one of the cable that is in. */
    public int station() {
        Route radios = null;
        if (named == 0) {
            radios = checkRadios().route;
        }
        if (named != 0 || (radios != null && radios.gateway() != 0)) {
            return radios == null ? named : radios.gateway();
        }
        return !isStation(USB) && isStation(BLUETOOTH) ? BLUETOOTH : USB;
    }

    /** Whether {@link #station} is on a cable of this PC, and is not just the home router at that address. */
    public boolean isConnected() {
        int station = station();
        Route radios = checkRadios().route;
        boolean vouchedFor = named != 0 || (radios != null && radios.gateway() == station);
        return vouchedFor ? interfaceTo(station) != null : isStation(station);
    }

    /** Why nothing is sent to an address, or with 0 to any radio, and how to fix that; nothing if all is well. */
    public @Nullable String refusalMessage(int address) {
        int asked = address == 0 ? network.cai() << 24 | 1 : address;
        String fault = null;
        if (address != 0 || checkRadios().fault != null) {
            fault = check(asked).fault;
        }
        if (fault == null) {
            return null;
        }
        String subject =
                "not sending to " + (address == 0 ? network.cai() + ".0.0.0/8" : Ipv4.format(address)) + ": " + fault;
        if (network.contains(asked) || Ipv4.isMulticast(asked)) {
            return subject
                    + ".\nRun 'tms doctor'. With no radio, try --sim, or --hotspot for a hotspot. With the radio connected, run: "
                    + fix(asked);
        }
        return subject + ".\nCheck the address. If it is right, give it a route of its own, or add --any-route";
    }

    /** The command that fixes the route to an address. Talkgroups follow the radios' route. */
    public String fix(int address) {
        int unicast = Ipv4.isMulticast(address) ? network.cai() << 24 | 1 : address;
        Route route = routeTo(unicast);
        if (route == null || route.isWide()) {
            return RouteCommands.add(host.table(), unicast >>> 24, gateway(station()), named != 0);
        }
        if (leadsToLan(route)) {
            return RouteCommands.replace(host.table().platform(), route, gateway(route.gateway()));
        }
        Adapter adapter = host.adapter(route.device());
        if (adapter != null && adapter.up() && checkThroughRadio(unicast).fault != null) {
            return RouteCommands.prefer(host.table(), unicast >>> 24);
        }
        return RouteCommands.add(host.table(), unicast >>> 24, gateway(station()), named != 0);
    }

    /** A LAN that merely has the station's network is never named as its interface. */
    private RouteCommands.Gateway gateway(int station) {
        Route cable = cableTo(station);
        if (cable == null || (isUsualAddress(station) && !isStation(station))) {
            return new RouteCommands.Gateway(station, "INTERFACE");
        }
        Adapter adapter = host.adapter(cable.device());
        if (host.table().platform() == Platform.WINDOWS && adapter != null) {
            return new RouteCommands.Gateway(station, Integer.toString(adapter.index()));
        }
        return new RouteCommands.Gateway(station, cable.device());
    }
}
