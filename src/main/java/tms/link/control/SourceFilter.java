package tms.link.control;

import java.util.List;
import java.util.Map;
import java.util.Set;
import tms.link.Arrival;
import tms.link.OutboundPacket;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Ipv4;
import tms.protocol.LrrpPdu;
import tms.protocol.Pdu;
import tms.system.BoundedMap;

/**
 * Decides whose datagrams one command hears. A text can answer an alarm and run a hook, so a host on the LAN must not
 * pass for a radio.
 */
final class SourceFilter {
    private static final int MOST_ADDRESSES = 65_536;

    /** An address outside the radio networks, and whether it was asked for its position. */
    private record Asked(int address, boolean forPosition) {}

    private final List<RouteGuard> guards;
    private final Map<Asked, Boolean> asked = new BoundedMap<>(MOST_ADDRESSES);

    /** There is a guard for each control station. */
    SourceFilter(List<RouteGuard> guards) {
        this.guards = guards;
    }

    void sent(OutboundPacket packet, int address) {
        if (!guards.get(0).network().contains(address)) {
            asked.put(new Asked(address, packet.pdu() instanceof LrrpPdu), true);
        }
    }

    /** The interface is given by its number, or as 0 where the system does not tell it. */
    boolean admits(Arrival.Datagram datagram, int adapter) {
        return admits(datagram.source(), adapter) || isAwaitedAnswer(datagram, adapter);
    }

    boolean admits(int source, int adapter) {
        if (Ipv4.isLoopback(source)) {
            return true; // the system takes these addresses from no other interface
        }
        for (RouteGuard guard : guards) {
            if (isRadioOrStation(source, guard) && isOneOf(adapter, guard.radioInterfaces(), guard.host())) {
                return true;
            }
        }
        return false;
    }

    /** Whether it would be admitted on the right interface. */
    boolean knows(int source) {
        for (RouteGuard guard : guards) {
            if (isRadioOrStation(source, guard)) {
                return true;
            }
        }
        return Ipv4.isLoopback(source);
    }

    private static boolean isRadioOrStation(int source, RouteGuard guard) {
        return guard.network().contains(source) || source == guard.station();
    }

    private boolean isAwaitedAnswer(Arrival.Datagram datagram, int adapter) {
        if (!asked.containsKey(new Asked(datagram.source(), datagram.isLrrp()))) {
            return false;
        }
        Pdu pdu = datagram.pduIfWellFormed();
        boolean isAnswer =
                datagram.isLrrp() || pdu instanceof Ack || (pdu instanceof Ars ars && ars.kind() == Ars.Kind.PRESENT);
        Host host = guards.get(0).host();
        Route way = host.table().lookup(datagram.source());
        return isAnswer && way != null && isOneOf(adapter, Set.of(way.device()), host);
    }

    private static boolean isOneOf(int adapter, Set<String> devices, Host host) {
        for (String device : devices) {
            Adapter found = host.adapter(device);
            if (found != null && (adapter == 0 || found.index() == adapter)) {
                return true;
            }
        }
        return false;
    }
}
