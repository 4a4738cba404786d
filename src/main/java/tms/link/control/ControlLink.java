package tms.link.control;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.link.Sockets;
import tms.link.TransmissionCost;
import tms.protocol.Ipv4;
import tms.protocol.Target;

/**
 * The link through one control station. Every datagram passes the route guard, since a cable can be pulled at any time.
 */
final class ControlLink implements Link {
    /** The transport's sockets, as one command may use them. */
    interface Sender {
        void send(OutboundPacket outbound, int address, @Nullable Route route) throws IOException;
    }

    private final ControlStationConfig config;
    private final RouteGuard guard;
    private final Sender sender;

    ControlLink(ControlStationConfig config, RouteGuard guard, Sender sender) {
        this.config = config;
        this.guard = guard;
        this.sender = sender;
    }

    @Override
    public String name() {
        return Ipv4.format(config.network().isLoopback() ? Sockets.LOOPBACK : guard.station());
    }

    @Override
    public int station() {
        Route radios = null;
        if (guard.named() == 0 && !config.network().isLoopback()) {
            radios = guard.checkRadios().route();
        }
        return radios == null ? guard.named() : radios.gateway();
    }

    @Override
    public @Nullable Outage outage(@Nullable Target to) {
        String complaint = null;
        if (!config.network().isLoopback()) {
            complaint = guard.refusalMessage(to == null ? 0 : config.network().address(to));
        }
        if (complaint == null) {
            return null;
        }
        return new Outage(complaint);
    }

    @Override
    public String wayTo(Target to) {
        if (config.network().isLoopback()) {
            return "on loopback";
        }
        Route route = guard.check(config.network().address(to)).route();
        if (route == null) {
            return "by the system's own route";
        }
        return "by the route " + route.describe();
    }

    @Override
    public TransmissionCost cost(OutboundPacket outbound) {
        return config.cost(outbound);
    }

    @Override
    public void send(OutboundPacket outbound) throws IOException {
        int address = config.network().address(outbound.to());
        if (config.leavesLoopback(address)) {
            throw new IOException("not sending to " + Ipv4.format(address) + ": --cai 127 stays on this machine");
        }
        RouteGuard.Verdict way;
        if (config.network().isLoopback()) {
            way = new RouteGuard.Verdict(null, null);
        } else {
            way = guard.check(address);
        }
        if (way.fault() != null) {
            throw new IOException(requireNonNullElse(guard.refusalMessage(address), way.fault()));
        }
        sender.send(outbound, address, way.route());
    }
}
