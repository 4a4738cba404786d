package tms.option;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Objects;
import tms.link.LinkConfig;
import tms.link.Sockets;
import tms.link.control.ControlStationConfig;
import tms.link.homebrew.HomebrewConfig;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.station.Scheduler;
import tms.strings.BadInputException;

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
        fleet = new FleetOptions(options, this::usesControlStation);
        state = new StateOptions(options);
        options.section("Control station");
        stations = options.value(
                "--station",
                "IP[,IP]",
                Values.addresses(Scheduler.MAX_LINKS),
                List.of(),
                "Those to use (as the routes say).");
        anyRoute = options.flag("--any-route", "Send even by the default route.");
        bind = options.value("--bind", "IP", Values.address(), null, "The local address (all).");
        localPort = options.value(
                "--local-port", "PORT", Values.number(0, 0xFFFF), null, "The local UDP port (the format's own).");
        hotspot = new HotspotOptions(options);
    }

    /** Refuses those of some options that were typed, if the link is a hotspot. */
    public static void refuseOnHotspot(LinkConfig linkConfig, Option<?>... options) {
        if (linkConfig instanceof HomebrewConfig) {
            Option.refuse("means nothing through a hotspot", options);
        }
    }

    /** A control station that is typed, or a trial on loopback, overrides a hotspot in the configuration. */
    private boolean usesControlStation() {
        return !hotspot.isTyped()
                && (!hotspot.isGiven() || stations.typed() || fleet.network().isLoopback());
    }

    public LinkConfig linkConfig(Context context) {
        Network network = fleet.network();
        if (usesControlStation()) {
            hotspot.refuseDetails();
            return controlStations();
        } else if (network.isLoopback()) {
            Option.refuse("127 stays on this machine, which a hotspot does not", fleet.cai);
        }
        LinkConfig linkConfig;
        try {
            linkConfig = hotspot.linkConfig(network.isLoopback() ? Network.DEFAULT : network, context);
        } catch (BadInputException e) {
            hotspot.reject(e);
            return controlStations();
        }
        refuseOnHotspot(linkConfig, stations, anyRoute, bind, localPort);
        return linkConfig;
    }

    private LinkConfig controlStations() {
        boolean loopback = fleet.network().isLoopback();
        Integer given = bind.given();
        if (loopback && given != null && !Ipv4.isLoopback(given)) {
            bind.reject(new BadInputException("--cai 127 stays on this machine, so --bind " + Ipv4.format(given)
                    + " is refused; bind a 127.x address"));
        }
        int address = requireNonNullElse(bind.given(), loopback ? Sockets.LOOPBACK : Sockets.ANY);

        return new ControlStationConfig(fleet.network(), stations.get(), anyRoute.get(), address, localPort.given());
    }

    public void refuseLocalPort(String reason) {
        Option.refuse(reason, localPort);
    }

    public void checkListening() {
        if (Objects.equals(localPort.given(), 0)) {
            localPort.reject(
                    new BadInputException("--local-port 0 is any free port, which no radio could find; name one"));
        }
    }
}
