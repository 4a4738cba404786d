package tms.link.control;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.LinkSettings;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.link.Transport;
import tms.position.Lrrp;
import tms.protocol.Airtime;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.strings.BadInputException;

/**
 * The way through control stations on cables.
 *
 * @param network the fleet's address plan
 * @param stations those that the user named; with none, the routing table decides
 * @param anyRoute whether the route guard is off
 * @param bind the local address. Each has its own owner and queue.
 * @param localPort the one local port, or none for each service's own
 */
public record ControlStationConfig(
        Network network,
        List<Integer> stations,
        boolean anyRoute,
        int bind,
        @Nullable Integer localPort) implements LinkConfig, LinkSettings {
    public static final String KIND = "control-station";

    /** Stands for the port that the system picks for {@code --local-port 0}, which no text is addressed to. */
    private static final int NO_PORT = 0x10000;

    public ControlStationConfig {
        if (network.isLoopback()) {
            stations = List.of(); // a trial on loopback has none, whatever the configuration names
        }
    }

    @Override
    public LinkSettings settings() {
        return this;
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public String name() {
        return "port-" + Ipv4.format(bind);
    }

    @Override
    public Transport open(Selector selector, InstantSource clock) {
        return new UdpTransport(bind, selector, clock);
    }

    /** A guard for each station. With several, the routing table could not stand in for one that has no route. */
    public List<RouteGuard> guards(Host host) {
        List<RouteGuard> guards = new ArrayList<>();
        for (int station : stations.isEmpty() ? List.of(0) : stations) {
            guards.add(new RouteGuard(host, network, station, anyRoute && stations.size() < 2));
        }
        return guards;
    }

    @Override
    public void check(Target to, @Nullable Pdu pdu) {
        if (leavesLoopback(network.address(to))) {
            throw new BadInputException("'" + to + "' is not on this machine, so --cai 127 refuses it");
        }
    }

    boolean leavesLoopback(int address) {
        return network.isLoopback() && !Ipv4.isLoopback(address) && !network.contains(address);
    }

    /** Throws if several stations are named where a datagram cannot be steered to one. */
    public void checkSystem() throws IOException {
        if (stations.size() > 1 && !LiveHost.canChooseAny()) {
            throw new IOException(
                    "several control stations need Linux and tms's native library, to choose the interface of each text.\n"
                            + "Name one --station, with --bind for this PC's address on its cable.");
        }
    }

    @Override
    public void guard(Collection<Target> targets) throws IOException {
        checkSystem();
        guard(targets, new LiveHost(bind));
    }

    /** A target is refused only if no station reaches it. */
    void guard(Collection<Target> targets, Host host) throws IOException {
        List<RouteGuard> guards = guards(host);
        for (Target target : network.isLoopback() ? List.<Target>of() : targets) {
            List<String> complaints = new ArrayList<>();
            for (RouteGuard guard : guards) {
                String complaint = guard.refusalMessage(network.address(target));
                if (complaint == null) {
                    break;
                }
                complaints.add(complaint);
            }
            if (complaints.size() == guards.size()) {
                throw new IOException(String.join("\n", complaints));
            }
        }
    }

    /** Radios answer to port 4007, wherever a text came from. A stand-in on loopback answers to any free port too. */
    @Override
    public int onlyAnswerPort() {
        if (localPort == null || localPort == Port.TMS.number() || (localPort == 0 && network.isLoopback())) {
            return 0;
        }
        return localPort == 0 ? NO_PORT : localPort;
    }

    public int localPort(Port service) {
        return requireNonNullElse(localPort, service.number());
    }

    /**
     * The ports without which a command cannot work. Those for positions, and a listener's for registrations, are
     * always their own.
     */
    Set<Integer> requiredPorts(LinkRequirements requirements) {
        Set<Integer> ports = new LinkedHashSet<>();
        for (Port service : requirements.services()) {
            ports.add(requirements.listens() && service == Port.ARS ? service.number() : localPort(service));
        }
        if (requirements.has(LinkRequirements.Extra.POSITIONS)) {
            ports.add(Lrrp.PORT);
        }
        return ports;
    }

    /** With those, the port for DMR Standard texts, which a listener can do without. */
    Set<Integer> wantedPorts(LinkRequirements requirements) {
        Set<Integer> ports = requiredPorts(requirements);
        if (requirements.listens() && localPort(Port.TMS) == Port.TMS.number()) {
            ports.add(Port.DMR_STANDARD.number());
        }
        return ports;
    }

    @Override
    public TransmissionCost cost(OutboundPacket outbound) {
        int size = outbound.payload().length;
        return new TransmissionCost(Airtime.flight(size), Duration.ZERO, Airtime.retryWait(size), Airtime.flight(size));
    }

    @Override
    public String describe(LinkRequirements requirements) {
        return "on UDP "
                + wantedPorts(requirements).stream().map(String::valueOf).collect(Collectors.joining(", "));
    }

    @Override
    public String silenceAdvice() {
        return "The radio may be off, out of range or on another channel, or Forward to PC may be off in the control station.";
    }
}
