package tms.link.control;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.Selector;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.link.LinkSettings;
import tms.link.OutboundPacket;
import tms.link.Transport;
import tms.link.Via;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.system.Platform;

/** The UDP ports and the pinger of one local address, which serve every control station. */
final class UdpTransport implements Transport {
    /** Forged sources are without number, so only this many are named. */
    private static final int MOST_STRANGERS = 20;

    private final int bind;
    private final Selector selector;
    private final LiveHost host;
    private final List<Attachment> attachments = new ArrayList<>();
    private final Map<Integer, UdpPort> ports = new HashMap<>();
    private final Queue<Arrival> echoes = new ConcurrentLinkedQueue<>();
    private final Set<Integer> strangers = new HashSet<>();
    private final @Nullable QuenchSocket quenches;
    private @Nullable Pinger pinger;
    private boolean overlapping;

    /** When the latest echo is no longer waited for, by {@link System#nanoTime}. */
    private long echoDeadline = System.nanoTime();

    UdpTransport(int bind, Selector selector, InstantSource clock) {
        this.bind = bind;
        this.selector = selector;
        host = new LiveHost(bind);
        quenches = Ipv4.isLoopback(bind) ? null : QuenchSocket.open(bind, clock);
    }

    @Override
    public LinkSet attach(Network network, LinkRequirements requirements, LinkSettings settings) throws IOException {
        var attachment = new Attachment((ControlStationConfig) settings, requirements);
        attachment.config.checkSystem();
        attachments.add(attachment);
        try {
            attachment.open();
        } catch (IOException e) {
            attachment.close();
            throw e;
        }
        return attachment;
    }

    /** One command's ports and stations. */
    private final class Attachment implements LinkSet {
        final ControlStationConfig config;
        final LinkRequirements requirements;
        final List<Link> links = new ArrayList<>();
        final SourceFilter sources;
        final Set<Integer> wanted;
        final Set<Integer> used = new HashSet<>();
        final List<String> warnings = new ArrayList<>();

        Attachment(ControlStationConfig config, LinkRequirements requirements) {
            this.config = config;
            this.requirements = requirements;
            wanted = config.wantedPorts(requirements);
            List<RouteGuard> guards = config.guards(host);
            sources = new SourceFilter(guards);
            for (RouteGuard guard : guards) {
                links.add(new ControlLink(config, guard, this::send));
                if (!config.network().isLoopback() && !config.anyRoute() && guard.doubt() != null) {
                    warnings.add(guard.doubt());
                }
            }
        }

        void open() throws IOException {
            for (int number : wanted) {
                try {
                    port(number);
                } catch (IOException e) {
                    if (config.requiredPorts(requirements).contains(number)) {
                        throw e;
                    }
                    warnings.add(String.valueOf(e.getMessage()));
                }
            }
            if (requirements.has(LinkRequirements.Extra.ECHOES)) {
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

        private void send(OutboundPacket outbound, int address, @Nullable Route route) throws IOException {
            Pdu pdu = outbound.pdu();
            Adapter exit = null;
            if (route != null) {
                exit = host.adapter(route.device());
            }
            UdpPort port = null;
            if (pdu != null) {
                port = port(
                        outbound.via().localPort() != 0 ? outbound.via().localPort() : config.localPort(Port.of(pdu)));
            }
            try {
                if (port == null) {
                    echoDeadline = System.nanoTime() + outbound.timeout().toNanos();
                    pinger().send(address, outbound.token(), outbound.timeout(), exit);
                } else {
                    port.send(outbound, address, exit);
                    sources.sent(outbound, address);
                    if (quenches != null) {
                        quenches.sent();
                    }
                }
            } catch (IOException e) {
                host.forget();
                throw new IOException("cannot send to " + Ipv4.format(address) + ": " + e.getMessage(), e);
            }
        }

        @Override
        public LinkConfig config() {
            return config;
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
                    config, new RouteGuard(host, config.network(), via.station(), config.anyRoute()), this::send);
        }

        @Override
        public boolean hears(Arrival.Datagram datagram) {
            return requirements.listens()
                    && wanted.contains(datagram.via().localPort())
                    && sources.knows(datagram.source());
        }

        @Override
        public List<String> warnings() {
            return warnings;
        }

        @Override
        public void close() throws IOException {
            attachments.remove(this);
            release(attachments);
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
    private void release(List<Attachment> users) throws IOException {
        Set<Integer> needed = new HashSet<>();

        for (Attachment attachment : users) {
            needed.addAll(attachment.used);
        }
        for (int number : List.copyOf(ports.keySet())) {
            if (!needed.contains(number)) {
                requireNonNull(ports.remove(number)).close();
            }
        }
        if (users.isEmpty()) {
            closePinger();
        }
    }

    /** The outbox pings only now and then, and an open pinger keeps a thread busy. */
    private void closeIdlePinger() {
        if (pinger != null
                && System.nanoTime() - echoDeadline > 0
                && attachments.stream().noneMatch(user -> user.requirements.has(LinkRequirements.Extra.ECHOES))) {
            closePinger();
        }
    }

    private void closePinger() {
        if (pinger != null) {
            pinger.close();
            pinger = null;
        }
    }

    /**
     * Windows cannot share a port safely, so there the ports are let go of, and the next owner tries until it has them.
     */
    @Override
    public void setHandoverMode(boolean on) throws IOException {
        overlapping = on && Platform.current() != Platform.WINDOWS;
        if (on && !overlapping) {
            release(List.of());
        } else if (Platform.current() != Platform.WINDOWS) {
            for (UdpPort port : ports.values()) {
                port.share(on);
            }
        }
    }

    @Override
    public void poll(Consumer<Arrival> receiver) throws IOException {
        for (UdpPort port : List.copyOf(ports.values())) {
            port.poll(this::stationOn, (datagram, adapter) -> admits(datagram, adapter, receiver), receiver);
        }
        pollQuenches(receiver);
        for (Arrival arrival = echoes.poll(); arrival != null; arrival = echoes.poll()) {
            receiver.accept(arrival);
        }
        closeIdlePinger();
    }

    private int stationOn(int adapter) {
        return StationLookup.onInterface(adapter, attachments, host);
    }

    private boolean admits(Arrival.Datagram datagram, int adapter, Consumer<Arrival> receiver) {
        for (Attachment attachment : attachments) {
            if (attachment.sources.admits(datagram, adapter)) {
                return true;
            }
        }
        if (strangers.size() < MOST_STRANGERS && strangers.add(datagram.source())) {
            receiver.accept(
                    new Arrival.Warning(
                            "ignoring " + Ipv4.format(datagram.source())
                                    + ", which is no radio behind a control station.\nIf it is one, check --cai and the route. Name an IP gateway with --station."));
        }
        return false;
    }

    private void pollQuenches(Consumer<Arrival> receiver) {
        if (quenches == null) {
            return;
        }
        Set<Integer> bound = new HashSet<>();
        for (UdpPort port : ports.values()) {
            bound.add(port.boundNumber());
        }
        for (NativeSocket.Packet error : quenches.poll(bound)) {
            if (attachments.stream().anyMatch(user -> user.sources.admits(error.reporter(), error.adapter()))) {
                IcmpRefusals.report(error, stationOn(error.adapter()), receiver);
            }
        }
    }

    @Override
    public @Nullable Instant nextPoll() {
        return quenches == null ? null : quenches.nextPoll();
    }

    @Override
    public void close() throws IOException {
        release(List.of());
        if (quenches != null) {
            quenches.close();
        }
    }
}
