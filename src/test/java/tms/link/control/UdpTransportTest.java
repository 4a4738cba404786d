package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.channels.Selector;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import tms.Bytes;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.link.OutboundPacket;
import tms.link.PortTakenException;
import tms.link.Sockets;
import tms.link.Transport;
import tms.link.Via;
import tms.protocol.Ack;
import tms.protocol.IcmpError;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Target;

@EnabledOnOs(OS.LINUX)
class UdpTransportTest {
    private static final LinkRequirements NEEDS =
            new LinkRequirements(Set.of(Port.TMS), Set.of(), LinkRequirements.Role.SENDER, List.of());

    private static LinkSet attach(Transport transport, int localPort) throws IOException {
        var config = new ControlStationConfig(new Network(127, 225), List.of(), false, Sockets.LOOPBACK, localPort);
        return transport.attach(config.network(), NEEDS, config.settings());
    }

    @Test
    void anIcmpErrorIsReportedWithWhatItQuotesAndCostsNoOtherDatagram() throws IOException {
        try (Selector selector = Selector.open();
                var transport = new UdpTransport(Sockets.LOOPBACK, selector, InstantSource.system());
                var radio = new DatagramSocket(Sockets.address(0x7F000002, 0))) {
            Link link = attach(transport, 0).all().get(0);
            var via = new Via(0, radio.getLocalPort(), 0);
            link.send(OutboundPacket.answer(Target.radio(3), new Ack(1, false), via));
            selector.select(10_000);
            link.send(OutboundPacket.answer(Target.radio(2), new Ack(2, false), via));
            var packet = new DatagramPacket(new byte[5], 5);
            radio.setSoTimeout(10_000);
            radio.receive(packet);
            List<Arrival> arrivals = new ArrayList<>();
            transport.poll(arrivals::add);
            assertThat(Bytes.hex(packet.getData())).isEqualTo("00039f0002");
            assertThat(arrivals)
                    .singleElement()
                    .usingRecursiveComparison()
                    .isEqualTo(new Arrival.Refusal(
                            0x7F000003, via.port(), Bytes.of("00039f0001"), 0, new IcmpError(3, 3).meaning(), false));
        }
    }

    @Test
    void aTakenPortNamesItsHolderAndTheWayOut() throws IOException {
        try (Selector selector = Selector.open();
                var transport = new UdpTransport(Sockets.LOOPBACK, selector, InstantSource.system());
                var other = new DatagramSocket(Sockets.address(Sockets.LOOPBACK, 0))) {
            assertThatThrownBy(() -> attach(transport, other.getLocalPort()))
                    .hasMessageContainingAll("pid " + ProcessHandle.current().pid(), "--local-port");
        }
    }

    /** A channel that is still registered does not really close, so the selector gets its turn first. */
    private static boolean isFree(int port, Selector selector) throws IOException {
        selector.selectNow();
        try {
            new DatagramSocket(Sockets.address(Sockets.LOOPBACK, port)).close();
            return true;
        } catch (BindException e) {
            return false;
        }
    }

    @Test
    void aPortIsHeldUntilTheLastCommandThatUsesItHasGone() throws IOException {
        int port = Sockets.freePort();
        try (Selector selector = Selector.open();
                var transport = new UdpTransport(Sockets.LOOPBACK, selector, InstantSource.system())) {
            LinkSet first = attach(transport, port);
            LinkSet second = attach(transport, port);
            first.close();
            assertThat(isFree(port, selector)).isFalse();
            second.close();

            assertThat(isFree(port, selector)).isTrue();
        }
    }

    @Test
    void aPortIsSharedOnlyWhileBothOwnersAreHandingItOver() throws IOException {
        int port = Sockets.freePort();
        try (Selector selector = Selector.open();
                var leaving = new UdpTransport(Sockets.LOOPBACK, selector, InstantSource.system());
                var next = new UdpTransport(Sockets.LOOPBACK, selector, InstantSource.system());
                var stranger = new UdpTransport(Sockets.LOOPBACK, selector, InstantSource.system())) {
            attach(leaving, port);
            next.setHandoverMode(true);
            assertThatThrownBy(() -> attach(next, port)).isInstanceOf(PortTakenException.class);
            leaving.setHandoverMode(true);
            assertThatThrownBy(() -> attach(stranger, port)).isInstanceOf(PortTakenException.class);

            assertThat(attach(next, port).warnings()).isEmpty();
        }
    }

    @Test
    void aListenerHearsOnlyItsOwnPortAndASenderHearsNothing() throws IOException {
        var listens = new LinkRequirements(Set.of(Port.TMS), Set.of(), LinkRequirements.Role.LISTENER, List.of());
        int port = Sockets.freePort();
        var config = new ControlStationConfig(new Network(127, 225), List.of(), false, Sockets.LOOPBACK, port);
        var toItsPort = new Arrival.Datagram(0x7F000002, null, new Via(0, 4007, port), new byte[0]);
        var toAnother = new Arrival.Datagram(0x7F000002, null, new Via(0, 4007, 4007), new byte[0]);
        try (Selector selector = Selector.open();
                var transport = new UdpTransport(Sockets.LOOPBACK, selector, InstantSource.system())) {
            LinkSet listener = transport.attach(config.network(), listens, config.settings());

            assertThat(listener.hears(toItsPort)).isTrue();
            assertThat(listener.hears(toAnother)).isFalse();
            assertThat(attach(transport, port).hears(toItsPort)).isFalse();
        }
    }

    @Test
    void anAnswerGoesBackThroughTheStationThatItsTextCameBy() throws IOException {
        int other = 0x7F001401;
        try (Selector selector = Selector.open();
                var transport = new UdpTransport(Sockets.LOOPBACK, selector, InstantSource.system())) {
            LinkSet links = attach(transport, 0);

            assertThat(links.back(Via.ANY)).isSameAs(links.all().get(0));
            assertThat(links.back(new Via(other, 0, 0)).station()).isEqualTo(other);
        }
    }

    @Test
    void aDatagramLeavesByTheChosenInterfaceOrNotAtAll() throws IOException {
        try (Selector selector = Selector.open();
                var port = new UdpPort(Sockets.LOOPBACK, 0, false, selector);
                var radio = new DatagramSocket(Sockets.address(0x7F000002, 0))) {
            var via = new Via(0, radio.getLocalPort(), 0);
            var gone = new Adapter(Integer.MAX_VALUE, List.of(), true);
            var refused = OutboundPacket.answer(Target.radio(2), new Ack(1, false), via);
            assertThatThrownBy(() -> port.send(refused, 0x7F000002, gone)).hasMessageContaining("has gone");
            port.send(OutboundPacket.answer(Target.radio(2), new Ack(2, false), via), 0x7F000002, Adapter.named("lo"));
            var packet = new DatagramPacket(new byte[5], 5);
            radio.setSoTimeout(10_000);
            radio.receive(packet);

            assertThat(Bytes.hex(packet.getData())).isEqualTo("00039f0002");
        }
    }
}
