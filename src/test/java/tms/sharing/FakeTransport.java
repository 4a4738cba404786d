package tms.sharing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.link.LinkSettings;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.link.Transport;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.station.FakeAir;

/** A transport with one link, which opens no socket and records what it is given. */
final class FakeTransport implements Transport, Link {
    final List<Pdu> sent = new ArrayList<>();
    final List<Arrival.Datagram> confirmed = new ArrayList<>();

    /** How many commands hold links now. */
    int attached;

    IOException attachFault;
    IOException sendFault;

    @Override
    public LinkSet attach(Network network, LinkRequirements requirements, LinkSettings settings) throws IOException {
        if (attachFault != null) {
            throw attachFault;
        }
        attached++;
        return new LinkSet() {
            @Override
            public LinkConfig config() {
                return FakeAir.config();
            }

            @Override
            public List<Link> all() {
                return List.of(FakeTransport.this);
            }

            @Override
            public boolean hears(Arrival.Datagram datagram) {
                return requirements.listens();
            }

            @Override
            public void close() {
                attached--;
            }
        };
    }

    @Override
    public void poll(Consumer<Arrival> receiver) {}

    @Override
    public void close() {}

    @Override
    public String name() {
        return "fake";
    }

    @Override
    public Outage outage(Target to) {
        return null;
    }

    @Override
    public TransmissionCost cost(OutboundPacket packet) {
        return FakeAir.config().cost(packet);
    }

    @Override
    public void send(OutboundPacket packet) throws IOException {
        if (sendFault != null) {
            throw sendFault;
        }
        sent.add(packet.pdu());
    }

    @Override
    public void confirm(Arrival.Datagram datagram) {
        confirmed.add(datagram);
    }
}
