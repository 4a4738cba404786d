package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.link.Via;
import tms.link.control.ControlStationConfig;
import tms.protocol.Airtime;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;

/** A control station of a {@link FakeAir}. */
public final class FakeStation implements Link {
    private final FakeAir air;
    final int index;
    public boolean unplugged;
    boolean refusing;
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
        return unplugged ? new Outage("no route") : null;
    }

    @Override
    public TransmissionCost cost(OutboundPacket outbound) {
        return new ControlStationConfig(Network.DEFAULT, List.of(), false, 0, null).cost(outbound);
    }

    @Override
    public void send(OutboundPacket outbound) {
        assertThat(unplugged).isFalse();
        int id = outbound.to().id();
        int address = Network.DEFAULT.address(outbound.to());
        air.sent.add(new FakeAir.Sent(air.clock.instant(), id, outbound.pdu(), index));
        if (refusing) {
            air.due.add(new FakeAir.Due(
                    air.clock.instant().plusMillis(5),
                    new Arrival.Refusal(address, outbound.port(), new byte[0], station(), "busy", true)));
            return;
        }
        buffer.removeIf(end -> !end.isAfter(air.clock.instant()));
        buffer.addLast((buffer.isEmpty() ? air.clock.instant() : buffer.getLast())
                .plus(cost(outbound).airtime()));
        air.mostBuffered = Math.max(air.mostBuffered, buffer.size());
        boolean reaches = (outbound.to().isGroup() || air.channel.applyAsInt(id) == index) && air.hears.test(id);
        Pdu answer = reaches && outbound.pdu() != null ? air.fleet.hear(address, outbound.pdu()) : null;
        if (reaches && outbound.pdu() == null) {
            air.due.add(new FakeAir.Due(buffer.getLast(), new Arrival.EchoReply(address, outbound.token())));
        } else if (answer != null && air.isHeard.test(id)) {
            air.due.add(new FakeAir.Due(buffer.getLast().plus(Airtime.flight(5)), datagram(12 << 24 | id, answer)));
        }
    }

    Arrival.Datagram datagram(int source, Pdu pdu) {
        return new Arrival.Datagram(source, null, new Via(station(), 4007, 4007), pdu.encode());
    }
}
