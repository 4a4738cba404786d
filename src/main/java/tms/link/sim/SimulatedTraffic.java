package tms.link.sim;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.Via;
import tms.position.Lrrp;
import tms.protocol.Ars;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;

/** Makes a few simulated radios talk, so that a listener has something to hear. */
final class SimulatedTraffic {
    private static final Duration GAP = Duration.ofSeconds(1);
    private static final int[] RADIOS = {1234, 77, 2001};
    private static final List<String> TEXTS = List.of("Gate 4 open", "WX", "On site, starting now");

    private final Network network;
    private final boolean register;
    private final boolean reportPositions;
    private Instant next;
    private int turn;

    /** The store would take the same words with the same number for a repeat from the last rehearsal. */
    private final int firstSeq;

    SimulatedTraffic(Network network, LinkRequirements listener, Instant now) {
        this.network = network;
        register = listener.services().contains(Port.ARS);
        reportPositions = listener.has(LinkRequirements.Extra.POSITIONS);
        next = now.plus(GAP.dividedBy(4));
        firstSeq = (int) (now.toEpochMilli() / 100 % 128);
    }

    Instant next() {
        return next;
    }

    /** The radios send a text in turn, and register before their first. */
    void talk(Instant now, Consumer<Arrival> receiver) {
        if (now.isBefore(next)) {
            return;
        }
        int id = RADIOS[turn % RADIOS.length];
        int radio = network.address(Target.radio(id));
        if (register && turn < RADIOS.length) {
            receiver.accept(datagram(radio, new Ars(Ars.Kind.REGISTER, Integer.toString(id))));
        }
        if (reportPositions) {
            receiver.accept(SimulatedTrackers.report(radio, Lrrp.Type.PERIODIC_REPORT, "00000001"));
        }
        receiver.accept(datagram(
                radio,
                new Text((firstSeq + turn / RADIOS.length) % 128, true, "", "", TEXTS.get(turn % TEXTS.size()))));
        turn++;
        next = now.plus(GAP);
    }

    static Arrival.Datagram datagram(int radio, Pdu pdu) {
        int port = Port.of(pdu).number();
        return new Arrival.Datagram(radio, null, new Via(0, port, port), pdu.encode());
    }
}
