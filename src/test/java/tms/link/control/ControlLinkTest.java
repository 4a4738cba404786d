package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.link.Link;
import tms.link.LinkRequirements;
import tms.link.OutboundPacket;
import tms.link.Via;
import tms.protocol.Ack;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Target;

/** The link's sender is a list here, so nothing can be transmitted, whatever the guard does. */
class ControlLinkTest {
    private static final String DEFAULT = "0.0.0.0/0 192.0.2.1 eth0 100";
    private static final String USB = "192.168.10.0/24 0.0.0.0 usb0 0";
    private static final String RADIOS = "12.0.0.0/8 192.168.10.1 usb0 0";
    private static final OutboundPacket PACKET = OutboundPacket.answer(Target.radio(1234), new Ack(1, false), Via.ANY);

    private final FakeHost host = FakeHost.linux(DEFAULT, USB, RADIOS);
    private final List<String> sent = new ArrayList<>();

    private static ControlStationConfig config(int cai, Integer localPort, Integer... stations) {
        return new ControlStationConfig(new Network(cai, 225), List.of(stations), false, 0, localPort);
    }

    private Link link(ControlStationConfig config) {
        return new ControlLink(
                config,
                config.guards(host).get(0),
                (packet, address, route) ->
                        sent.add(Ipv4.format(address) + " " + (route == null ? "-" : route.device())));
    }

    @Test
    void everyDatagramPassesTheGuard() throws IOException {
        Link link = link(config(12, null));
        link.send(PACKET);
        assertThat(link.outage(Target.radio(1234))).isNull();
        assertThat(link.wayTo(Target.radio(1234))).isEqualTo("by the route 12.0.0.0/8 via 192.168.10.1 dev usb0");
        assertThat(List.of(link.name(), link.station())).containsExactly("192.168.10.1", RouteGuard.USB);
        host.policy = "eth0";

        assertThatThrownBy(() -> link.send(PACKET)).hasMessageContaining("not sending to 12.0.4.210");
        assertThat(link.outage(null).cause()).contains("not sending to 12.0.0.0/8");
        assertThat(link.station()).isZero();
        assertThat(sent).containsExactly("12.0.4.210 usb0");
    }

    @Test
    void aTrialOnLoopbackNeedsNoRouteAndCannotLeave() throws IOException {
        ControlStationConfig trial = config(127, null, RouteGuard.USB);
        Link link = link(trial);
        Target outside = Target.parse("192.0.2.9");
        link.send(PACKET);

        assertThatThrownBy(() -> link.send(OutboundPacket.answer(outside, new Ack(1, false), Via.ANY)))
                .hasMessageContaining("stays on this machine");
        assertThatThrownBy(() -> trial.check(outside, null)).hasMessageContaining("--cai 127 refuses it");
        assertThat(List.of(link.name(), link.station(), link.wayTo(outside)))
                .containsExactly("127.0.0.1", 0, "on loopback");
        assertThat(sent).containsExactly("127.0.4.210 -");
    }

    @Test
    void theGuardCannotBeSwitchedOffForOneOfSeveralStations() {
        assertThat(new ControlStationConfig(Network.DEFAULT, List.of(5), true, 0, null).guards(host))
                .allMatch(RouteGuard::anyRoute);
        assertThat(new ControlStationConfig(Network.DEFAULT, List.of(5, 6), true, 0, null).guards(host))
                .hasSize(2)
                .noneMatch(RouteGuard::anyRoute);
    }

    @ParameterizedTest
    @CsvSource({
        "12,, 0, 'on UDP 4007, 4005, 5016'",
        "12, 4007, 0, 'on UDP 4007, 4005, 5016'",
        "12, 5000, 5000, 'on UDP 5000, 4005'",
        "12, 0, 65536, 'on UDP 0, 4005'",
        "127, 0, 0, 'on UDP 0, 4005'"
    })
    void theLocalPortDecidesWhatIsHeard(int cai, Integer localPort, int onlyAnswerPort, String ports) {
        var listener = new LinkRequirements(
                EnumSet.of(Port.TMS, Port.ARS), Set.of(), LinkRequirements.Role.LISTENER, List.of());

        assertThat(config(cai, localPort).onlyAnswerPort()).isEqualTo(onlyAnswerPort);
        assertThat(config(cai, localPort).describe(listener)).isEqualTo(ports);
    }
}
