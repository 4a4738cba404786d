package tms.health;

import java.util.ArrayList;
import java.util.List;
import tms.link.control.Route;
import tms.link.control.RouteCommands;
import tms.link.control.RouteGuard;
import tms.link.control.RouteTable;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.system.Platform;

/** What {@code doctor} reads off the routes, by the same guard that {@code send} passes. */
final class RouteChecks {
    private RouteChecks() {}

    static List<Finding> of(RouteGuard guard) {
        Network network = guard.network();
        if (network.isLoopback()) {
            return List.of(Finding.ok("routes", "--cai 127 keeps everything on loopback"));
        }
        int pc = network.address(new Target(Target.Kind.PC, 1));
        int group = network.address(Target.group(1));
        RouteTable table = guard.host().table();
        List<Finding> findings = new ArrayList<>();
        findings.add(device(guard));
        findings.add(route(guard, "radio route", network.address(Target.radio(1)), guard.checkRadios(), true));
        if (guard.checkRadios().fault() != null && table.platform() == Platform.LINUX) {
            Route cable = null;
            if (guard.isConnected()) {
                cable = guard.cableTo(guard.station());
            }
            findings.add(Finding.warn(
                    "lasting route",
                    "a route that is added by hand is lost with each replug",
                    RouteCommands.lasting(
                            table, network.cai(), guard.station(), cable == null ? "usb0" : cable.device())));
        }
        if (guard.doubt() != null) {
            findings.add(Finding.of("gateway", Finding.Verdict.WARN, guard.doubt()));
        }
        Route internet = table.defaultRoute();
        if (internet != null && internet.gateway() == guard.station() && isRadios(guard, internet)) {
            findings.add(Finding.warn(
                    "default route",
                    "the radio on " + internet.device()
                            + " has taken the default route, which cuts this PC off the internet",
                    RouteCommands.dropDefault(table.platform(), internet)));
        }
        findings.add(route(guard, "PC route", pc, guard.checkThroughRadio(pc), false));
        findings.add(route(guard, "group route", group, guard.checkThroughRadio(group), false));
        return findings;
    }

    /** A station that the user has named is a radio, unless the guard takes its address for a router's. */
    private static boolean isRadios(RouteGuard guard, Route route) {
        return guard.leadsToRadio(route) || (guard.named() != 0 && !RouteGuard.isUsualAddress(guard.named()));
    }

    private static Finding device(RouteGuard guard) {
        String station = Ipv4.format(guard.station());
        Route cable = null;
        if (guard.isConnected()) {
            cable = guard.cableTo(guard.station());
        }
        Route radios = guard.checkRadios().route();
        if (cable != null) {
            return Finding.ok("interface", cable.device() + " leads to " + station);
        }
        if (radios != null) {
            return Finding.ok("interface", radios.device() + " leads to the radios");
        }
        String fix = switch (guard.host().table().platform()) {
            case LINUX -> "look for usb0 or enx... in 'ip link', and give it an address by DHCP";
            case MACOS -> "it needs a driver for USB networking (RNDIS)";
            case WINDOWS -> "install the MOTOTRBO USB driver";
        };
        return new Finding(
                "interface",
                verdict(guard, true),
                "none leads to a control station at " + station,
                "plug the radio in and switch it on; " + fix + "; for another address use --station");
    }

    private static Finding route(
            RouteGuard guard, String check, int address, RouteGuard.Verdict way, boolean essential) {
        String network = (address >>> 24) + ".0.0.0/8";
        Route route = way.route();
        if (route != null) {
            return Finding.ok(
                    check,
                    network + " goes by " + route.device()
                            + (route.gateway() == 0 ? "" : " through " + Ipv4.format(route.gateway())));
        }
        String detail = network + " has no route through the radio: " + way.fault()
                + (check.startsWith("PC") ? "; only pc: targets need one" : "");
        return new Finding(check, verdict(guard, essential), detail, guard.fix(address));
    }

    private static Finding.Verdict verdict(RouteGuard guard, boolean essential) {
        if (essential && !guard.anyRoute()) {
            return Finding.Verdict.FAIL;
        }
        return Finding.Verdict.WARN;
    }
}
