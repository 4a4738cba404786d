package tms.doctor;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.control.Route;
import tms.link.control.RouteGuard;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Target;

/** What {@code doctor} reads off the routing table. */
public final class RouteChecks {
    private RouteChecks() {}

    public static List<Finding> of(RouteGuard guard) {
        Network network = guard.routing().network();
        if (network.isLoopback()) {
            return List.of(Finding.ok("routes", "--cai 127 keeps everything on loopback"));
        }
        int pc = network.address(new Target(Target.Kind.PC, 1));
        int group = network.address(Target.group(1));
        return List.of(
                device(guard),
                route(guard, "radio route", network.address(Target.radio(1)), guard.radioRoute(), true),
                route(guard, "PC route", pc, guard.safeRoute(pc), false),
                route(guard, "group route", group, guard.safeRoute(group), false));
    }

    private static Finding device(RouteGuard guard) {
        String station = Ipv4.format(guard.station());
        Route link = guard.linkTo(guard.station());
        Route radios = guard.radioRoute();
        if (link != null || radios != null) {
            return Finding.ok(
                    "interface",
                    link != null
                            ? link.device() + " leads to " + station
                            : requireNonNull(radios).device() + " leads to the radios");
        }
        String fix = switch (guard.table().platform()) {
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
            RouteGuard guard, String check, int address, @Nullable Route route, boolean essential) {
        String network = (address >>> 24) + ".0.0.0/8";
        if (route != null) {
            return Finding.ok(
                    check,
                    network + " goes by " + route.device()
                            + (route.gateway() == 0 ? "" : " through " + Ipv4.format(route.gateway())));
        }
        String detail = network + " has no route through the radio"
                + (check.startsWith("PC") ? "; only pc: targets need one" : "");
        return new Finding(check, verdict(guard, essential), detail, guard.fix(address));
    }

    private static Finding.Verdict verdict(RouteGuard guard, boolean essential) {
        return essential && !guard.routing().anyRoute() ? Finding.Verdict.FAIL : Finding.Verdict.WARN;
    }
}
