package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.Sockets;
import tms.protocol.IcmpError;
import tms.protocol.Network;
import tms.protocol.Service;

@EnabledOnOs(OS.LINUX)
class UdpLinkTest {
    private static final Routing LOOPBACK = new Routing(new Network(127, 225), 0, false);

    @Test
    void anIcmpErrorIsReportedAndCostsNoOtherDatagram() throws IOException {
        try (Selector selector = Selector.open();
                var link = new UdpLink(Sockets.LOOPBACK, selector);
                var radio = new DatagramSocket(Sockets.address(0x7F000002, 0))) {
            int port = radio.getLocalPort();
            link.send(new Endpoint(LOOPBACK, 0x7F000003, port, 0, Service.NORMAL), new byte[] {1});
            selector.select(10_000);
            link.send(new Endpoint(LOOPBACK, 0x7F000002, port, 0, Service.NORMAL), new byte[] {2});
            var packet = new DatagramPacket(new byte[1], 1);
            radio.setSoTimeout(10_000);
            radio.receive(packet);
            List<Arrival> arrivals = new ArrayList<>();
            link.poll(arrivals::add);
            assertThat(packet.getData()).containsExactly(2);
            assertThat(arrivals).containsExactly(new Arrival.Bounce(0x7F000003, port, new IcmpError(3, 3)));
        }
    }

    @Test
    void aTakenPortNamesItsHolderAndTheWayOut() throws IOException {
        try (Selector selector = Selector.open();
                var link = new UdpLink(Sockets.LOOPBACK, selector);
                var other = new DatagramSocket(Sockets.address(Sockets.LOOPBACK, 0))) {
            assertThatThrownBy(() -> link.open(other.getLocalPort()))
                    .hasMessageContainingAll("pid " + ProcessHandle.current().pid(), "--local-port");
        }
    }
}
