package tms.link.sim;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.link.Transport;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;

/** A link to a simulated fleet, which answers at once. It opens no socket. */
final class SimLink implements Transport, LinkSet, Link {
    private final SimConfig config;
    private final InstantSource clock;
    private final SimulatedRadios fleet;
    private final Queue<Arrival> arrivals = new ArrayDeque<>();
    private @Nullable SimulatedTraffic traffic;
    private @Nullable SimulatedAnswers answers;

    SimLink(SimConfig config, InstantSource clock) {
        this.config = config;
        this.clock = clock;
        fleet = new SimulatedRadios(this::show);
    }

    private void show(int address, String text) {
        Target target = config.network().target(address);
        config.screens().accept(target, text);
        if (answers != null) {
            answers.shown(target, text, clock.instant());
        }
    }

    @Override
    public LinkSet attach(Network network, LinkRequirements requirements, List<Integer> settings) {
        if (config.people() == SimConfig.People.ANSWER_QUESTIONS) {
            answers = new SimulatedAnswers(network);
        } else if (requirements.listens()) {
            traffic = new SimulatedTraffic(network, requirements, clock.instant());
        }
        return this;
    }

    @Override
    public LinkConfig config() {
        return config;
    }

    @Override
    public List<Link> all() {
        return List.of(this);
    }

    @Override
    public boolean hears(Arrival.Datagram datagram) {
        return (traffic != null || answers != null) && isOn(config.network().target(datagram.source()));
    }

    private boolean isOn(Target target) {
        return !config.off().contains(target)
                && (target.isGroup() || !target.hasId() || !config.off().contains(Target.radio(target.id())));
    }

    @Override
    public String name() {
        return config.name();
    }

    @Override
    public @Nullable Outage outage(@Nullable Target to) {
        return null;
    }

    @Override
    public TransmissionCost cost(OutboundPacket outbound) {
        return config.cost(outbound);
    }

    @Override
    public void send(OutboundPacket outbound) {
        int address = config.network().address(outbound.to());
        Pdu pdu = outbound.pdu();
        if (!isOn(outbound.to())) {
            return;
        }
        Arrival answer;
        if (pdu == null) {
            answer = new Arrival.EchoReply(address, outbound.token());
        } else if (outbound.isLrrp()) {
            answer = SimulatedTrackers.answer(address, outbound.payload());
        } else {
            Pdu reply = fleet.hear(address, pdu);
            answer = reply == null ? null : SimulatedTraffic.datagram(address, reply);
        }
        if (answer != null) {
            arrivals.add(answer);
        }
    }

    @Override
    public void poll(Consumer<Arrival> receiver) {
        if (traffic != null) {
            traffic.talk(clock.instant(), arrivals::add);
        }
        if (answers != null) {
            answers.talk(clock.instant(), arrivals::add);
        }
        for (Arrival arrival = arrivals.poll(); arrival != null; arrival = arrivals.poll()) {
            receiver.accept(arrival);
        }
    }

    @Override
    public @Nullable Instant nextPoll() {
        if (!arrivals.isEmpty()) {
            return Instant.EPOCH;
        }
        if (answers != null) {
            return answers.next();
        }
        if (traffic == null) {
            return null;
        }
        return traffic.next();
    }

    @Override
    public void close() {
        traffic = null;
    }
}
