package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.protocol.Ipv4;
import tms.system.Platform;

/** Routing tables given as data, and the commands that are printed to correct them. */
class RouteTableTest {
    private static final int STATION = Ipv4.parse("192.168.10.1");

    private static RouteTable linux(String... routes) {
        return FakeHost.linux(routes).table();
    }

    @Test
    void theLongestPrefixWinsAndThenTheLowestMetricAndThenTheFirst() {
        RouteTable table = linux(
                "0.0.0.0/0 192.0.2.1 eth0 0",
                "12.0.0.0/8 192.168.20.1 usb1 20",
                "12.0.0.0/8 192.168.10.1 usb0 10",
                "12.0.0.0/8 192.168.30.1 usb2 10",
                "12.1.0.0/16 0.0.0.0 mnis0 99");

        assertThat(table.lookup(Ipv4.parse("12.0.0.1")).describe()).isEqualTo("12.0.0.0/8 via 192.168.10.1 dev usb0");
        assertThat(table.lookup(Ipv4.parse("12.1.0.1")).describe()).isEqualTo("12.1.0.0/16 dev mnis0");
        assertThat(table.lookup(Ipv4.parse("13.0.0.1")).device()).isEqualTo("eth0");
    }

    @Test
    void neitherAVpnsHalfNorARouteThatRejectsIsTheDefaultRoute() {
        RouteTable table = linux("0.0.0.0/1 10.8.0.1 tun0 0", "0.0.0.0/0 0.0.0.0 * 0", "0.0.0.0/0 192.0.2.1 eth0 100");

        assertThat(table.defaultRoute().device()).isEqualTo("eth0");
        assertThat(linux("0.0.0.0/1 10.8.0.1 tun0 0").defaultRoute()).isNull();
    }

    @Test
    void aStationIsOnALinkOnlyByANarrowRouteWithNoGateway() {
        RouteTable table = linux(
                "192.168.10.1/32 192.0.2.1 eth0 0",
                "192.168.10.0/25 0.0.0.0 * 0",
                "192.168.10.0/24 0.0.0.0 usb0 0",
                "128.0.0.0/1 0.0.0.0 tun0 0");

        assertThat(table.linkTo(STATION).device()).isEqualTo("usb0");
        assertThat(table.linkTo(Ipv4.parse("192.168.20.1"))).isNull();
    }

    @Test
    void aRouteThatRejectsOnMacOsLeadsNowhere() {
        RouteTable table = RouteTable.parse(Platform.MACOS, """
                12 127.0.0.1 UGRSc lo0
                13 127.0.0.1 UGSB lo0
                14 192.168.10.1 UGSc en5
                """);

        assertThat(table.routes()).extracting(Route::rejects).containsExactly(true, true, false);
        assertThat(table.lookup(12 << 24 | 1)).isNull();
    }

    @Test
    void aLastingRouteGetsAMetricThatNoRouteToTheSameNetworkHas() {
        RouteTable table = linux(
                "12.0.0.0/8 192.168.20.1 usb1 10",
                "12.0.0.0/16 192.168.20.1 usb1 11",
                "13.0.0.0/8 192.168.20.1 usb1 11");

        assertThat(RouteCommands.lasting(table, 12, STATION, "usb0"))
                .contains("device show usb0)\" +ipv4.routes '12.0.0.0/8 192.168.10.1 11'")
                .endsWith("[Route]\nDestination=12.0.0.0/8\nGateway=192.168.10.1\nMetric=11");
    }

    @ParameterizedTest
    @CsvSource({
        "LINUX, sudo ip route del default via 192.168.10.1 dev usb0, sudo ip rule add to 12.0.0.0/8",
        "MACOS, 'in the Network settings, put usb0 last', 'netstat -rn, and remove the other route for 12.0.0.0/8'",
        "WINDOWS, route delete 0.0.0.0 mask 0.0.0.0 192.168.10.1, tms with --bind"
    })
    void eachSystemHasItsOwnWayToDropAndToPreferARoute(Platform platform, String drop, String prefer) {
        assertThat(RouteCommands.dropDefault(platform, new Route(0, 0, STATION, "usb0", 0, false)))
                .startsWith(drop);
        assertThat(RouteCommands.prefer(new RouteTable(platform, List.of()), 12))
                .startsWith(prefer);
    }
}
