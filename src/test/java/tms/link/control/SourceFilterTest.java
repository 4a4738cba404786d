package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.link.Arrival;
import tms.link.OutboundPacket;
import tms.link.Via;
import tms.protocol.Ack;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.Text;

class SourceFilterTest {
    private static final int LAN = 2;
    private static final int CABLE = 3;
    private static final int SECOND_CABLE = 4;
    private static final Pdu TEXT = new Text(1, true, "", "", "OK");

    private static FakeHost host(String... more) {
        List<String> routes = new ArrayList<>(List.of("0.0.0.0/0 192.0.2.1 eth0 0", "192.0.2.0/24 0.0.0.0 eth0 0"));
        routes.addAll(List.of(more));
        FakeHost host = FakeHost.linux(routes.toArray(String[]::new));
        host.indexes.putAll(Map.of("eth0", LAN, "usb0", CABLE, "usb1", SECOND_CABLE));
        return host;
    }

    private static FakeHost site() {
        return host(
                "192.168.10.0/24 0.0.0.0 usb0 0",
                "192.168.20.0/24 0.0.0.0 usb1 0",
                "12.0.0.0/8 192.168.10.1 usb0 10",
                "12.0.0.0/8 192.168.20.1 usb1 20");
    }

    private static boolean admits(SourceFilter filter, String source, int adapter, Pdu pdu) {
        return filter.admits(
                new Arrival.Datagram(Ipv4.parse(source), null, new Via(0, 4007, 4007), pdu.encode()), adapter);
    }

    private static boolean admits(RouteGuard guard, String source, int adapter) {
        return admits(new SourceFilter(List.of(guard)), source, adapter, TEXT);
    }

    @ParameterizedTest
    @CsvSource({
        "12.0.4.210, 3, true",
        "12.0.4.210, 4, true",
        "13.0.0.88, 3, true",
        "192.168.10.1, 3, true",
        "127.0.0.1, 1, true",
        "12.0.4.210, 0, true",
        "12.0.4.210, 2, false",
        "192.168.10.1, 2, false",
        "192.0.2.77, 2, false",
        "192.0.2.77, 3, false",
        "192.0.2.77, 0, false",
        "20.0.4.210, 3, false"
    })
    void onlyRadiosAndTheStationAreHeardAndOnlyOnTheirCable(String source, int adapter, boolean heard) {
        assertThat(admits(site().guard(null), source, adapter)).isEqualTo(heard);
    }

    @Test
    void aCableWithNoRouteYetIsHeardAndALanThatLooksLikeOneIsNot() {
        assertThat(admits(host("192.168.10.0/24 0.0.0.0 usb0 0").guard(null), "12.0.0.1", CABLE))
                .isTrue();

        FakeHost office = FakeHost.linux("0.0.0.0/0 192.168.10.1 eth0 0", "192.168.10.0/24 0.0.0.0 eth0 0");
        office.addresses.put("eth0", Ipv4.parse("192.168.10.57"));
        assertThat(admits(office.guard(null), "12.0.0.1", 1)).isFalse();
        assertThat(admits(office.guard("192.168.10.1"), "192.168.10.1", 1)).isFalse();
    }

    @Test
    void aNamedGatewayIsHeardOnTheWayToIt() {
        assertThat(admits(host().guard("192.0.2.77"), "192.0.2.77", LAN)).isTrue();
        assertThat(admits(host().guard("198.51.100.7"), "12.0.0.1", LAN)).isTrue();
        assertThat(admits(host().guard("192.0.2.77"), "192.0.2.78", LAN)).isFalse();
        assertThat(admits(new RouteGuard(host(), Network.DEFAULT, 0, true), "12.0.0.1", LAN))
                .isTrue();
    }

    @Test
    void anAddressThatWasTextedMayOnlyAcknowledge() {
        var filter = new SourceFilter(List.of(site().guard(null)));
        var ack = new Ack(1, false);
        assertThat(admits(filter, "192.0.2.77", LAN, ack)).isFalse();

        filter.sent(OutboundPacket.answer(Target.parse("192.0.2.77"), TEXT, Via.ANY), Ipv4.parse("192.0.2.77"));

        assertThat(admits(filter, "192.0.2.77", LAN, ack)).isTrue();
        assertThat(admits(filter, "192.0.2.77", CABLE, ack)).isFalse();
        assertThat(admits(filter, "192.0.2.77", LAN, TEXT)).isFalse();
        assertThat(filter.knows(Ipv4.parse("192.0.2.77"))).isFalse();
    }
}
