package tms.cli.option;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Objects;
import tms.link.LinkPlan;
import tms.link.Sockets;
import tms.link.control.ControlPlan;
import tms.link.homebrew.HomebrewPlan;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.station.Scheduler;
import tms.text.BadInputException;

/** The options that say how the radios are reached. */
public final class LinkOptions {
    public final FleetOptions fleet;
    public final StateOptions state;
    private final Option<List<Integer>> stations;
    private final Option<Boolean> anyRoute;
    private final Option<Integer> bind;
    private final Option<Integer> localPort;
    final HotspotOptions hotspot;

    public LinkOptions(Options options) {
        fleet = new FleetOptions(options);
        state = new StateOptions(options);
        options.section("Control station");
        stations = options.value(
                "--station",
                "IP[,IP]",
                Values.addresses(Scheduler.MOST_LINKS),
                List.of(),
                "Those to use (as the routes say).");
        anyRoute = options.flag("--any-route", "Send even by the default route.");
        bind = options.value("--bind", "IP", Values.address(), null, "The local address (all).");
        localPort = options.value(
                "--local-port", "PORT", Values.number(0, 0xFFFF), null, "The local UDP port (the format's own).");
        hotspot = new HotspotOptions(options);
    }

    /** Refuses those of some options that were typed, if the link is a hotspot. */
    public static void refuseOnHotspot(LinkPlan plan, Option<?>... options) {
        if (plan instanceof HomebrewPlan) {
            Option.refuse("means nothing through a hotspot", options);
        }
    }

    /** A control station that is typed, or a trial on loopback, overrides a hotspot in the configuration. */
    public LinkPlan plan(Context context) {
        Network network = fleet.network();
        if (!hotspot.isTyped() && (!hotspot.isGiven() || stations.typed() || network.isLoopback())) {
            hotspot.refuseDetails();
            return controlStations();
        } else if (network.isLoopback()) {
            Option.refuse("127 stays on this machine, which a hotspot does not", fleet.cai);
        }
        LinkPlan plan = hotspot.plan(network.isLoopback() ? Network.DEFAULT : network, context);
        refuseOnHotspot(plan, stations, anyRoute, bind, localPort);
        return plan;
    }

    private LinkPlan controlStations() {
        boolean loopback = fleet.network().isLoopback();
        int address = requireNonNullElse(bind.given(), loopback ? Sockets.LOOPBACK : Sockets.ANY);
        if (loopback && !Ipv4.isLoopback(address)) {
            throw new BadInputException("--cai 127 stays on this machine, so --bind " + Ipv4.format(address)
                    + " is refused; bind a 127.x address");
        }
        return new ControlPlan(fleet.network(), stations.get(), anyRoute.get(), address, localPort.given());
    }

    public void checkListening() {
        if (Objects.equals(localPort.given(), 0)) {
            throw new BadInputException("--local-port 0 is any free port, which no radio could find; name one");
        }
    }
}
