package tms.link.control;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.Links;
import tms.link.Needs;
import tms.link.Parcel;
import tms.link.Transport;
import tms.link.Via;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.system.Platform;

/** The UDP ports and the pinger of one local address, which serve every control station. */
final class UdpTransport implements Transport {
    private final int bind;
    private final Selector selector;
    private final LiveHost host;
    private final List<Share> shares = new ArrayList<>();
    private final Map<Integer, UdpPort> ports = new HashMap<>();
    private final Queue<Arrival> echoes = new ConcurrentLinkedQueue<>();
    private @Nullable Pinger pinger;
    private boolean overlapping;

    UdpTransport(int bind, Selector selector) {
        this.bind = bind;
        this.selector = selector;
        host = new LiveHost(bind);
    }

    @Override
    public Links attach(Network network, Needs needs, List<Integer> settings) throws IOException {
        var share = new Share(ControlPlan.of(network, bind, settings), needs);
        share.plan.checkSystem();
        shares.add(share);
        try {
            share.open();
        } catch (IOException e) {
            share.close();
            throw e;
        }
        return share;
    }

    /** One command's ports and stations. */
    private final class Share implements Links {
        final ControlPlan plan;
        final Needs needs;
        final List<Link> links = new ArrayList<>();
        final Set<Integer> wanted;
        final Set<Integer> used = new HashSet<>();
        final List<String> warnings = new ArrayList<>();

        Share(ControlPlan plan, Needs needs) {
            this.plan = plan;
            this.needs = needs;
            wanted = plan.wantedPorts(needs);
            for (RouteGuard guard : plan.guards(host)) {
                links.add(new ControlLink(plan, guard, this::send));
            }
        }

        void open() throws IOException {
            for (int number : wanted) {
                try {
                    port(number);
                } catch (IOException e) {
                    if (plan.requiredPorts(needs).contains(number)) {
                        throw e;
                    }
                    warnings.add(String.valueOf(e.getMessage()));
                }
            }
            if (needs.echoes()) {
                pinger();
            }
        }

        private UdpPort port(int number) throws IOException {
            UdpPort port = ports.get(number);
            if (port == null) {
                port = new UdpPort(bind, number, overlapping, selector);
                ports.put(number, port);
            }
            used.add(number);
            return port;
        }

        private void send(Parcel parcel, int address, @Nullable Route route) throws IOException {
            Pdu pdu = parcel.pdu();
            Adapter exit = route == null ? null : host.adapter(route.device());
            UdpPort port = pdu == null
                    ? null
                    : port(parcel.via().localPort() != 0 ? parcel.via().localPort() : plan.localPort(Port.of(pdu)));
            try {
                if (port == null) {
                    pinger().send(address, parcel.token(), parcel.timeout(), exit);
                } else {
                    port.send(parcel, address, exit);
                }
            } catch (IOException e) {
                host.forget();
                throw new IOException("cannot send to " + Ipv4.format(address) + ": " + e.getMessage(), e);
            }
        }

        @Override
        public List<Link> all() {
            return links;
        }

        @Override
        public Link back(Via via) {
            for (Link link : links) {
                if (via.station() == 0 || link.station() == via.station()) {
                    return link;
                }
            }
            return new ControlLink(
                    plan, new RouteGuard(host, plan.network(), via.station(), plan.anyRoute()), this::send);
        }

        @Override
        public boolean hears(Arrival.Datagram datagram) {
            return needs.listens() && wanted.contains(datagram.via().localPort());
        }

        @Override
        public List<String> warnings() {
            return warnings;
        }

        @Override
        public void close() throws IOException {
            shares.remove(this);
            release(shares);
        }
    }

    private Pinger pinger() throws IOException {
        if (pinger == null) {
            pinger = Pinger.open(bind, arrival -> {
                echoes.add(arrival);
                selector.wakeup();
            });
        }
        return pinger;
    }

    /** Lets go of all that none of these uses. */
    private void release(List<Share> users) throws IOException {
        Set<Integer> needed = new HashSet<>();
        boolean pings = false;
        for (Share share : users) {
            needed.addAll(share.used);
            pings |= share.needs.echoes();
        }
        for (int number : List.copyOf(ports.keySet())) {
            if (!needed.contains(number)) {
                requireNonNull(ports.remove(number)).close();
            }
        }
        if (pinger != null && !pings) {
            pinger.close();
            pinger = null;
        }
    }

    /** Windows cannot share a port safely, so there the ports are let go of, and the next owner tries until it has them. */
    @Override
    public void makeRoom(boolean on) throws IOException {
        overlapping = on && Platform.current() != Platform.WINDOWS;
        if (on && !overlapping) {
            close();
        } else if (Platform.current() != Platform.WINDOWS) {
            for (UdpPort port : ports.values()) {
                port.share(on);
            }
        }
    }

    @Override
    public void poll(Consumer<Arrival> receiver) throws IOException {
        for (UdpPort port : List.copyOf(ports.values())) {
            port.poll(this::stationOn, receiver);
        }
        for (Arrival arrival = echoes.poll(); arrival != null; arrival = echoes.poll()) {
            receiver.accept(arrival);
        }
    }

    /** The control station on an interface, or 0. Where the system does not tell the interface, a sole station is it. */
    private int stationOn(int adapter) {
        Set<Integer> stations = new LinkedHashSet<>();
        for (Share share : shares) {
            Network network = share.plan.network();
            for (Link link : share.links) {
                stations.add(link.station());
            }
            for (Route route : adapter == 0 || network.isLoopback()
                    ? List.<Route>of()
                    : host.table().routes()) {
                stations.add(!route.isWide() && network.contains(route.destination()) ? route.gateway() : 0);
            }
        }
        stations.remove(0);
        for (int station : stations) {
            Route cable = adapter == 0 ? null : host.table().linkTo(station);
            Adapter found = cable == null ? null : host.adapter(cable.device());
            if (adapter == 0 ? stations.size() == 1 : found != null && found.index() == adapter) {
                return station;
            }
        }
        return 0;
    }

    @Override
    public void close() throws IOException {
        release(List.of());
    }
}
