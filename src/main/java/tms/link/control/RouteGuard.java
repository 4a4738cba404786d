package tms.link.control;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Network;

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
        Verdict verdict = null;
        if (network.contains(address)) {
            verdict = checkThroughRadio(address);
        }
        if (verdict != null && (verdict.fault == null || !anyRoute)) {
            return verdict;
        }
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
        if (named == 0 && route.isWide() && !isStation(route.gateway())) {
            String name = "route for " + Ipv4.format(route.destination()) + "/" + route.prefix();
            return Verdict.refused("it would leave by the " + (route.prefix() == 0 ? "default route" : name) + " ("
                    + route.device() + ")");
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
        Route cable = host.table().linkTo(named);
        Predicate<Route> onCable =
                route -> route.isOnLink() && cable != null && cable.device().equals(route.device());
        return host.table()
                .best(address, route -> !route.rejects() && (route.gateway() == named || onCable.test(route)));
    }

    /** A home router may have a radio's usual address, but only a radio always makes the PC the next one. */
    private boolean isStation(int gateway) {
        Adapter cable = null;
        if (gateway == USB || gateway == BLUETOOTH) {
            cable = interfaceTo(gateway);
        }
        return cable != null && cable.addresses().contains(gateway + 1);
    }

    /** The interface on which an address is a neighbour. */
    public @Nullable Adapter interfaceTo(int address) {
        Route route = host.table().linkTo(address);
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

    /** Why nothing is sent to an address, or with 0 to any radio, and how to mend that; nothing if all is well. */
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
        if (network.contains(asked)) {
            return subject + ".\nConnect the radio and run: " + fix(asked)
                    + (anyRoute ? "" : "  (or override with --any-route)");
        }
        return subject;
    }

    /** What mends the way to an address. Talkgroups follow the radios' route. */
    public String fix(int address) {
        int unicast = Ipv4.isMulticast(address) ? network.cai() << 24 | 1 : address;
        Route route = routeTo(unicast);
        Adapter adapter = null;
        if (route != null && !route.isWide()) {
            adapter = host.adapter(route.device());
        }
        boolean overridden = adapter != null && adapter.up() && checkThroughRadio(unicast).fault != null;
        if (overridden) {
            return RouteCommands.prefer(host.table(), unicast >>> 24);
        }
        return RouteCommands.add(host.table(), unicast >>> 24, station(), named != 0);
    }
}
