package tms.cli.option;

import static java.util.Objects.requireNonNullElse;

import tms.link.Sockets;
import tms.link.control.Routing;
import tms.link.control.UdpLink;
import tms.protocol.Ipv4;
import tms.protocol.Port;
import tms.sharing.MeetingPlace;
import tms.text.BadInputException;

/** The options that say how the control station is reached. */
public final class LinkOptions {
    private static final int USB_STATION = 0xC0A80A01; // 192.168.10.1

    public final FleetOptions fleet;
    private final Option<Integer> station;
    private final Option<Boolean> anyRoute;
    private final Option<Integer> bind;
    private final Option<Integer> localPort;

    public LinkOptions(Options options) {
        fleet = new FleetOptions(options);
        station = options.value(
                "--station", "IP", Values.address(), USB_STATION, "The control station's address (192.168.10.1).");
        anyRoute = options.flag("--any-route", "Send even by the default route.");
        bind = options.value("--bind", "IP", Values.address(), null, "The local address (all).");
        localPort = options.value(
                "--local-port", "PORT", Values.number(0, 0xFFFF), null, "The local UDP port (the format's own).");
    }

    public Routing routing() {
        return new Routing(fleet.network(), station.get(), anyRoute.get());
    }

    public int bind() {
        boolean loopback = fleet.network().isLoopback();
        int address = requireNonNullElse(bind.given(), loopback ? Sockets.LOOPBACK : Sockets.ANY);
        if (loopback && !Ipv4.isLoopback(address)) {
            throw new BadInputException("--cai 127 stays on this machine, so --bind " + Ipv4.format(address)
                    + " is refused; bind a 127.x address");
        }
        return address;
    }

    public int localPort(Port service) {
        return requireNonNullElse(localPort.given(), service.number());
    }

    public boolean hasLocalPort() {
        return localPort.given() != null;
    }

    public MeetingPlace site(Context context) {
        int address = bind();
        return new MeetingPlace(context.stateFolder(), address, selector -> new UdpLink(address, selector));
    }
}
