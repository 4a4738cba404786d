package tms.station;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.link.Via;
import tms.link.sim.SimulatedRadios;
import tms.protocol.Airtime;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;

/** A control station of a {@link FakeAir}, or a hotspot. */
public final class FakeStation implements Link {
    /** What the talkgroups on its channel have shown. */
    public final List<String> groupScreens = new ArrayList<>();

    public boolean unplugged;
    public boolean refusing;
    public Duration refusalDelay = Duration.ofMillis(5);

    /** Whether a refusal repeats the payload, or only the headers. */
    public boolean quotes;

    /** The time after which a hotspot says whether a transmission left. A control station has none. */
    public Duration proofDelay;

    /** Whether a hotspot has died, and so drops what it is given without a word. */
    public boolean dead;

    /** Whether a master has just come back. */
    public boolean settling;

    /** Why sending fails on this machine, if it does. */
    public String sendFault;

    /** The targets to which it has no route, though it is up. */
    public final Set<Target> unroutable = new HashSet<>();

    private final FakeAir air;
    private final int index;
    private final SimulatedRadios talkgroups = new SimulatedRadios((address, text) -> groupScreens.add(text));
    private final Deque<Instant> buffer = new ArrayDeque<>();

    FakeStation(FakeAir air, int index) {
        this.air = air;
        this.index = index;
    }

    @Override
    public String name() {
        return Ipv4.format(station());
    }

    @Override
    public int station() {
        return FakeAir.FIRST + index * 10 * 256;
    }

    @Override
    public Outage outage(Target to) {
        return unplugged || unroutable.contains(to) ? new Outage("no route") : null;
    }

    @Override
    public TransmissionCost cost(OutboundPacket packet) {
        return FakeAir.config().cost(packet);
    }

    @Override
    public boolean provesTransmissions() {
        return proofDelay != null;
    }

    @Override
    public boolean isSettling() {
        return settling;
    }

    @Override
    public void send(OutboundPacket packet) throws IOException {
        if (unplugged || unroutable.contains(packet.to())) {
            throw new AssertionError("sent with no route");
        }
        if (sendFault != null) {
            throw new IOException(sendFault);
        }
        var transmission = new FakeAir.Sent(air.clock.instant(), packet.to(), packet.pdu(), index);
        if (packet.pdu() == null) {
            air.pings.add(transmission);
        }
        if (packet.pdu() != null || !air.keepsPingsApart) {
            air.sent.add(transmission);
            air.onSend.accept(transmission);
        }
        if (provesTransmissions()) {
            var proof = new Arrival.Proof(packet, !dead);
            air.after(proofDelay, () -> air.arrive(proof));
        }
        int address = Network.DEFAULT.address(packet.to());
        if (refusing) {
            byte[] quoted = quotes ? packet.payload() : new byte[0];
            reportAfter(refusalDelay, new Arrival.Refusal(address, packet.port(), quoted, station(), "busy", true));
        } else if (!dead) {
            radiate(packet, address);
        }
    }

    private void radiate(OutboundPacket packet, int address) {
        Instant now = air.clock.instant();
        buffer.removeIf(end -> !end.isAfter(now));
        Instant start = buffer.isEmpty() ? now : buffer.getLast();
        buffer.addLast(start.plus(cost(packet).airtime()));
        air.mostBuffered = Math.max(air.mostBuffered, buffer.size());
        Duration flight = Duration.between(now, buffer.getLast());
        int id = packet.to().id();
        if (packet.to().isGroup()) {
            talkgroups.hear(address, packet.pdu());
        } else if (air.channel.applyAsInt(id) != index || !air.hears.test(id)) {
            return;
        } else if (packet.pdu() == null) {
            if (air.answersPings.test(id) && air.isHeard.test(id)) {
                reportAfter(flight, new Arrival.EchoReply(address, packet.token()));
            }
        } else {
            Pdu answer = air.fleet.hear(address, packet.pdu());
            if (answer != null && air.acknowledges.test(id) && air.isHeard.test(id)) {
                reportAfter(flight.plus(Airtime.flight(5)), datagram(12 << 24 | id, answer));
            }
        }
    }

    private void reportAfter(Duration delay, Arrival arrival) {
        air.after(delay, () -> {
            if (!unplugged) {
                air.arrive(arrival);
            }
        });
    }

    Arrival.Datagram datagram(int source, Pdu pdu) {
        int port = Port.of(pdu).number();
        return new Arrival.Datagram(source, null, new Via(station(), port, port), pdu.encode());
    }
}
