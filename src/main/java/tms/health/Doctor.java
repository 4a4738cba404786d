package tms.health;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.dispatch.OutboxDispatcherFactory;
import tms.link.LinkConfig;
import tms.link.control.ControlStationConfig;
import tms.link.control.LiveHost;
import tms.link.control.RouteGuard;
import tms.link.homebrew.HomebrewConfig;
import tms.position.Lrrp;
import tms.protocol.Port;
import tms.sharing.SharedLink;
import tms.system.Platform;
import tms.system.StateFolder;

/** Checks the set-up. It transmits nothing over the air. */
public final class Doctor {
    private Doctor() {}

    /** Tells each finding as it comes. That on the configuration is the caller's, who has read it. */
    public static void examine(
            LinkConfig linkConfig,
            StateFolder folder,
            StateFolder serviceFolder,
            Finding configuration,
            Consumer<Finding> sink) {
        List<Integer> incoming = List.of();
        if (linkConfig instanceof ControlStationConfig control) {
            controlStations(control, new SharedLink(folder, linkConfig, new OutboxDispatcherFactory()))
                    .forEach(sink);
            incoming = control.network().isLoopback() ? List.of() : incomingPorts(control);
        } else if (linkConfig instanceof HomebrewConfig homebrew) {
            if (homebrew.side() instanceof HomebrewConfig.Hotspot hotspot) {
                sink.accept(HotspotChecks.section(hotspot, homebrew.own(), new LiveHost(hotspot.bind())));
                incoming = List.of(hotspot.port());
            }
            sink.accept(HotspotChecks.id(homebrew.own()));
            sink.accept(HotspotChecks.login(homebrew, folder));
        }
        Finding firewall = incoming.isEmpty() ? null : firewall(incoming);
        if (firewall != null) {
            sink.accept(firewall);
        }
        sink.accept(MachineChecks.state(folder));
        OutboxChecks.of(linkConfig, folder, serviceFolder).forEach(sink);
        sink.accept(configuration);
        sink.accept(MachineChecks.locale(System.getProperty("sun.jnu.encoding", "")));
    }

    private static List<Finding> controlStations(ControlStationConfig linkConfig, SharedLink sharedLink) {
        List<Finding> findings = new ArrayList<>();
        List<RouteGuard> guards = linkConfig.guards(new LiveHost(linkConfig.bind()));
        for (RouteGuard guard : guards) {
            findings.addAll(RouteChecks.of(guard));
        }
        findings.addAll(MachineChecks.nativeCode());
        findings.add(MachineChecks.icmp(sharedLink, linkConfig.bind()));
        if (!linkConfig.network().isLoopback()) {
            findings.addAll(StationChecks.of(guards, StationChecks::filter));
            findings.addAll(MachineChecks.echo(guards, linkConfig.bind()));
        }
        findings.add(MachineChecks.port(sharedLink, linkConfig.localPort(Port.TMS)));
        return findings;
    }

    private static List<Integer> incomingPorts(ControlStationConfig control) {
        return Stream.concat(Stream.of(Port.values()).map(control::localPort), Stream.of(Lrrp.PORT))
                .distinct()
                .toList();
    }

    private static @Nullable Finding firewall(List<Integer> ports) {
        return switch (Platform.current()) {
            case WINDOWS -> FirewallChecks.windows(ports);
            case LINUX -> FirewallChecks.linux(Path.of("/"), FirewallChecks.liveRuleset(), ports);
            case MACOS -> null;
        };
    }
}
