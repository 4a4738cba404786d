package tms.link.sim;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Cost;
import tms.link.Link;
import tms.link.Links;
import tms.link.Needs;
import tms.link.Outage;
import tms.link.Parcel;
import tms.link.Transport;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;

/** A link to a simulated fleet, which answers at once. It opens no socket. */
final class SimLink implements Transport, Links, Link {
    private final SimPlan plan;
    private final InstantSource clock;
    private final Fleet fleet;
    private final Queue<Arrival> arrivals = new ArrayDeque<>();
    private @Nullable Chatter chatter;

    SimLink(SimPlan plan, InstantSource clock) {
        this.plan = plan;
        this.clock = clock;
        fleet = new Fleet(
                (address, text) -> plan.screens().accept(plan.network().target(address), text));
    }

    @Override
    public Links attach(Network network, Needs needs, List<Integer> settings) {
        chatter = needs.listens() ? new Chatter(network, needs.services().contains(Port.ARS), clock.instant()) : null;
        return this;
    }

    @Override
    public List<Link> all() {
        return List.of(this);
    }

    @Override
    public boolean hears(Arrival.Datagram datagram) {
        return chatter != null && isOn(plan.network().target(datagram.source()));
    }

    private boolean isOn(Target target) {
        return !plan.off().contains(target)
                && (target.isGroup() || !target.hasId() || !plan.off().contains(Target.radio(target.id())));
    }

    @Override
    public String name() {
        return plan.name();
    }

    @Override
    public @Nullable Outage outage(@Nullable Target to) {
        return null;
    }

    @Override
    public Cost cost(Parcel parcel) {
        return plan.cost(parcel);
    }

    @Override
    public void send(Parcel parcel) {
        int address = plan.network().address(parcel.to());
        Pdu pdu = parcel.pdu();
        if (isOn(parcel.to()) && pdu == null) {
            arrivals.add(new Arrival.EchoReply(address, parcel.token()));
        } else if (isOn(parcel.to()) && pdu != null) {
            Pdu answer = fleet.hear(address, pdu);
            if (answer != null) {
                arrivals.add(Chatter.datagram(address, answer));
            }
        }
    }

    @Override
    public void poll(Consumer<Arrival> receiver) {
        if (chatter != null) {
            chatter.talk(clock.instant(), arrivals::add);
        }
        for (Arrival arrival = arrivals.poll(); arrival != null; arrival = arrivals.poll()) {
            receiver.accept(arrival);
        }
    }

    @Override
    public @Nullable Instant nextPoll() {
        return !arrivals.isEmpty() ? Instant.EPOCH : chatter == null ? null : chatter.next();
    }

    @Override
    public void close() {
        chatter = null;
    }
}
