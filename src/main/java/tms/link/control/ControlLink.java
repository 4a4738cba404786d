package tms.link.control;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import tms.link.Cost;
import tms.link.Link;
import tms.link.Outage;
import tms.link.Parcel;
import tms.link.Sockets;
import tms.protocol.Ipv4;
import tms.protocol.Target;

/** The link through one control station. Every datagram passes the route guard, since a cable can be pulled at any time. */
final class ControlLink implements Link {
    /** The transport's sockets, as one command may use them. */
    interface Sender {
        void send(Parcel parcel, int address, @Nullable Route route) throws IOException;
    }

    private final ControlPlan plan;
    private final RouteGuard guard;
    private final Sender sender;

    ControlLink(ControlPlan plan, RouteGuard guard, Sender sender) {
        this.plan = plan;
        this.guard = guard;
        this.sender = sender;
    }

    @Override
    public String name() {
        return Ipv4.format(plan.network().isLoopback() ? Sockets.LOOPBACK : guard.station());
    }

    @Override
    public int station() {
        Route radios = guard.named() != 0 || plan.network().isLoopback()
                ? null
                : guard.radios().route();
        return radios == null ? guard.named() : radios.gateway();
    }

    @Override
    public @Nullable Outage outage(@Nullable Target to) {
        String complaint = plan.network().isLoopback()
                ? null
                : guard.complaint(to == null ? 0 : plan.network().address(to));
        return complaint == null ? null : new Outage(complaint);
    }

    @Override
    public Cost cost(Parcel parcel) {
        return plan.cost(parcel);
    }

    @Override
    public void send(Parcel parcel) throws IOException {
        int address = plan.network().address(parcel.to());
        if (plan.leavesLoopback(address)) {
            throw new IOException("not sending to " + Ipv4.format(address) + ": --cai 127 stays on this machine");
        }
        RouteGuard.Way way = plan.network().isLoopback() ? new RouteGuard.Way(null, null) : guard.way(address);
        if (way.fault() != null) {
            throw new IOException(requireNonNullElse(guard.complaint(address), way.fault()));
        }
        sender.send(parcel, address, way.route());
    }
}
