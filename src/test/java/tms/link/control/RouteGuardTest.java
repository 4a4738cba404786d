package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.link.Arrival;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.station.FakeAir;
import tms.system.Platform;

class RouteGuardTest {
    private static final int RADIO = Ipv4.parse("12.0.4.210");
    private static final int GROUP = Ipv4.parse("225.0.0.9");
    private static final String DEFAULT = "0.0.0.0/0 192.0.2.1 eth0 100";
    private static final String USB = "192.168.10.0/24 0.0.0.0 usb0 0";
    private static final String SECOND_USB = "192.168.20.0/24 0.0.0.0 usb1 0";
    private static final String RADIOS = "12.0.0.0/8 192.168.10.1 usb0 0";

    private static RouteGuard linux(String... routes) {
        return FakeHost.linux(routes).guard(null);
    }

    private static String device(RouteGuard guard, int address) {
        Route route = guard.check(address).route();
        assertThat(route == null).isEqualTo(guard.refusalMessage(address) != null);
        return route == null ? null : route.device();
    }

    @Test
    void theDefaultRouteIsRefusedWithTheFix() {
        for (int address : new int[] {RADIO, GROUP, 12 << 24, 0}) {
            assertThat(linux(DEFAULT).refusalMessage(address))
                    .contains("default route (eth0)", "ip route add 12.0.0.0/8 via 192.168.10.1");
        }
        assertThat(linux(DEFAULT, RADIOS).refusalMessage(Ipv4.parse("13.0.0.1")))
                .contains("13.0.0.0/8");
        assertThat(linux(DEFAULT, "192.168.11.0/24 0.0.0.0 bnep0 0").refusalMessage(RADIO))
                .contains("via 192.168.11.1");
    }

    @ParameterizedTest
    @CsvSource({
        "12.0.0.0/8 192.168.10.1 usb0 0, usb0",
        "12.0.4.210/32 192.168.20.1 usb1 0, usb1",
        "12.0.0.0/8 0.0.0.0 mnis0 0, mnis0",
        "0.0.0.0/0 192.168.10.1 usb0 50, usb0",
        "12.0.0.0/6 192.168.10.1 usb0 0, usb0",
        "0.0.0.0/0 192.168.10.1 usb0 200,",
        "0.0.0.0/1 10.8.0.1 tun0 0,",
        "12.0.0.0/7 0.0.0.0 tun0 0,",
        "12.0.0.0/6 10.8.0.1 tun0 0,",
        "8.0.0.0/5 198.18.0.1 tun0 0,",
        "12.0.0.0/8 0.0.0.0 * 0,"
    })
    void radiosAndTalkgroupsGoOnlyThroughTheRadio(String route, String device) {
        RouteGuard guard = linux(DEFAULT, USB, "224.0.0.0/4 0.0.0.0 eth0 0", route);
        assertThat(Arrays.asList(device(guard, RADIO), device(guard, GROUP))).containsExactly(device, device);
    }

    @Test
    void aHomeRouterAtARadiosAddressIsNoRadio() {
        FakeHost host = FakeHost.linux("0.0.0.0/0 192.168.11.1 wlan0 0", "192.168.11.0/24 0.0.0.0 wlan0 0");
        assertThat(device(host.guard(null), RADIO)).isEqualTo("wlan0");
        assertThat(device(host.guard("192.168.10.1"), RADIO)).isNull();
        host.addresses.put("wlan0", Ipv4.parse("192.168.11.23"));
        assertThat(host.guard(null).refusalMessage(RADIO)).contains("via 192.168.10.1");
        assertThat(host.guard(null).isConnected()).isFalse();
    }

    @Test
    void theTableIsCheckedAgainstTheKernel() {
        FakeHost host = FakeHost.linux(DEFAULT, USB, RADIOS);
        host.policy = "eth0";
        assertThat(host.guard(null).refusalMessage(GROUP)).contains("VPN", "ip rule add to 12.0.0.0/8");
        assertThat(device(host.guard("192.168.10.1"), RADIO)).isEqualTo("usb0");
        host.policy = null;
        host.down.add("usb0");
        assertThat(host.guard(null).refusalMessage(RADIO)).contains("usb0 is down");
    }

    @Test
    void aNamedStationNeedsItsOwnRoute() {
        assertThat(FakeHost.linux(DEFAULT, USB, SECOND_USB, RADIOS)
                        .guard("192.168.20.1")
                        .refusalMessage(RADIO))
                .contains("sudo ip route add 12.0.0.0/8 via 192.168.20.1 dev usb1 metric 20");
        RouteGuard guard = FakeHost.linux(DEFAULT, USB, SECOND_USB, RADIOS, "12.0.0.0/8 192.168.20.1 usb1 20")
                .guard("192.168.20.1");
        assertThat(List.of(device(guard, RADIO), device(guard, GROUP))).containsOnly("usb1");
    }

    @Test
    void aGroupRouteOfItsOwnCounts() {
        assertThat(device(linux(RADIOS, "225.0.0.0/8 192.168.20.1 usb1 0"), GROUP))
                .isEqualTo("usb1");
    }

    @Test
    void anExplicitAddressNeverTakesTheDefaultRoute() {
        FakeHost host = FakeHost.linux(DEFAULT, USB, RADIOS, "192.0.2.0/24 0.0.0.0 eth0 0");
        int typo = Ipv4.parse("21.0.4.210");

        for (RouteGuard guard : List.of(host.guard(null), host.guard("192.168.10.1"))) {
            assertThat(guard.refusalMessage(typo)).contains("default route (eth0)", "--any-route");
            assertThat(guard.refusalMessage(RouteGuard.USB)).isNull();
            assertThat(guard.refusalMessage(Ipv4.parse("192.0.2.9"))).isNull();
            assertThat(device(guard, Ipv4.parse("239.1.1.1"))).isEqualTo("usb0");
        }
        assertThat(linux(DEFAULT).refusalMessage(RouteGuard.USB)).contains("default route");
        assertThat(host.guard("21.0.4.210").refusalMessage(typo)).isNull();
        assertThat(new RouteGuard(host, Network.DEFAULT, 0, true).refusalMessage(typo))
                .isNull();
    }

    @Test
    void theOverrideNeedsOnlySomeRoute() {
        assertThat(new RouteGuard(FakeHost.linux(DEFAULT), Network.DEFAULT, 0, true).refusalMessage(RADIO))
                .isNull();
        assertThat(new RouteGuard(FakeHost.linux(), Network.DEFAULT, 0, true).refusalMessage(RADIO))
                .contains("no route");
    }

    @ParameterizedTest
    @CsvSource({"'', ''", "Refs Use, 48 0"})
    void readsMacOsWithAndWithoutItsOldColumns(String headings, String values) {
        RouteGuard guard = new FakeHost(RouteTable.parse(
                        Platform.MACOS, """
                Destination        Gateway            Flags    #   Netif Expire
                default            192.0.2.1          UGScg    @     en0
                default            192.168.10.1       UGScIg   @     en5
                8/5                198.18.0.1         UGSc     @   utun3
                12                 192.168.10.1       UGSc     @     en5
                192.168.10         link#9             UCS      @     en5      !
                224.0.0/4          link#4             UmCS     @     en0      !
                default            fe80::%utun0       UGcg     @   utun0
                """.replace(" # ", " " + headings + " ").replace("@", values)))
                .guard(null);
        assertThat(device(guard, GROUP)).isEqualTo("en5");
        assertThat(guard.refusalMessage(Ipv4.parse("13.0.0.1")))
                .contains("8.0.0.0/5 (utun3)", "route -n add -net 13.0.0.0/8 192.168.10.1");
    }

    @Test
    void theSystemsPingIsJudgedByWhatItPrints() {
        assertThat(SystemPinger.read("16 bytes from 12.0.0.1: icmp_seq=1 ttl=64", 1, 2))
                .isEqualTo(new Arrival.EchoReply(1, 2));
        assertThat(((Arrival.Refusal)
                                SystemPinger.read("From 192.0.2.77 icmp_seq=1 Destination Host Unreachable", 1, 2))
                        .cause())
                .contains("on the air");
        assertThat(((Arrival.Refusal) SystemPinger.read("From 127.0.0.1 icmp_seq=1 Destination Host Unreachable", 1, 2))
                        .cause())
                .contains("control station does not answer");
        assertThat(SystemPinger.read("1 packets transmitted, 0 received", 1, 2)).isNull();
    }

    /** An office whose router has the radio's address, and where the PC is 192.168.10.57. */
    private static FakeHost office(String... routes) {
        List<String> all = new ArrayList<>(List.of("192.168.10.0/24 0.0.0.0 eth0 0"));
        all.addAll(List.of(routes));
        FakeHost host = FakeHost.linux(all.toArray(String[]::new));
        host.addresses.put("eth0", Ipv4.parse("192.168.10.57"));
        return host;
    }

    @Test
    void thePrintedRouteNamesTheRadiosInterfaceAndNeverTheLans() {
        String officeDefault = "0.0.0.0/0 192.168.10.1 eth0 0";
        assertThat(office(officeDefault, "192.168.10.0/24 0.0.0.0 usb0 100")
                        .guard(null)
                        .fix(RADIO))
                .isEqualTo("sudo ip route add 12.0.0.0/8 via 192.168.10.1 dev usb0");
        assertThat(office(officeDefault).guard(null).fix(RADIO))
                .isEqualTo("sudo ip route add 12.0.0.0/8 via 192.168.10.1 dev INTERFACE");
        assertThat(FakeHost.linux(DEFAULT, SECOND_USB).guard("192.168.20.1").fix(RADIO))
                .isEqualTo("sudo ip route add 12.0.0.0/8 via 192.168.20.1 dev usb1 metric 20");
    }

    @ParameterizedTest
    @CsvSource({
        "MACOS, sudo route -n add -net 12.0.0.0/8 192.168.10.1 -ifp usb0, sudo route -n change -net 12.0.0.0/8 192.168.10.1 -ifp usb0",
        "WINDOWS, route -p add 12.0.0.0 mask 255.0.0.0 192.168.10.1 if 1, 'route delete 12.0.0.0, and then route -p add 12.0.0.0 mask 255.0.0.0 192.168.10.1 if 1'"
    })
    void otherSystemsNameTheInterfaceTheirOwnWay(Platform platform, String add, String replace) {
        List<Route> cable = FakeHost.linux(USB).table().routes();
        List<Route> misplaced =
                FakeHost.linux(USB, "12.0.0.0/8 192.168.10.1 eth0 0").table().routes();
        assertThat(new FakeHost(new RouteTable(platform, cable)).guard(null).fix(RADIO))
                .isEqualTo(add);
        assertThat(new FakeHost(new RouteTable(platform, misplaced)).guard(null).fix(RADIO))
                .isEqualTo(replace);
    }

    @ParameterizedTest
    @CsvSource({
        "192.168.10.0/24 0.0.0.0 usb0 0, , dev usb0 metric 5",
        "192.168.10.0/24 0.0.0.0 usb0 0, 192.168.10.1, dev usb0 metric 5",
        "0.0.0.0/0 192.168.10.1 eth0 0, , dev INTERFACE metric 5",
        "0.0.0.0/0 192.168.10.1 eth0 0, 192.168.10.1, dev INTERFACE metric 5"
    })
    void aRouteThatHasLandedOnTheLanIsRefused(String evidence, String station, String fix) {
        RouteGuard guard = office(evidence, "12.0.0.0/8 192.168.10.1 eth0 5").guard(station);
        assertThat(Arrays.asList(device(guard, RADIO), device(guard, GROUP))).containsOnlyNulls();
        assertThat(guard.refusalMessage(RADIO))
                .contains("the LAN on eth0", "ip route replace 12.0.0.0/8 via 192.168.10.1 " + fix);
    }

    @Test
    void theLansDefaultRouteIsNoRadioEvenWhileOneIsPluggedIn() {
        FakeHost host = office("0.0.0.0/0 192.168.10.1 eth0 0", USB);
        assertThat(device(host.guard(null), RADIO)).isNull();
        assertThat(device(host.guard("192.168.10.1"), RADIO)).isNull();
        RouteGuard corrected =
                office("0.0.0.0/0 192.168.10.1 eth0 0", USB, RADIOS).guard(null);
        assertThat(device(corrected, RADIO)).isEqualTo("usb0");
        assertThat(corrected.doubt()).isNull();
    }

    @Test
    void withNoEvidenceEitherWayTheRouteOnlyDrawsAWarning() {
        RouteGuard guard = office("0.0.0.0/0 192.0.2.1 wlan0 0", "12.0.0.0/8 192.168.10.1 eth0 0")
                .guard(null);
        assertThat(device(guard, RADIO)).isEqualTo("eth0");
        assertThat(guard.doubt()).contains("on eth0", "not 192.168.10.2");
    }

    @Test
    void aListIsRefusedBeforeItStartsOnlyIfNoStationReachesOneOfItsTargets() throws IOException {
        var config = FakeAir.config(FakeAir.FIRST, FakeAir.SECOND);
        FakeHost secondOnly = FakeHost.linux(DEFAULT, USB, SECOND_USB, "12.0.0.0/8 192.168.20.1 usb1 20");
        config.guard(List.of(Target.radio(1), Target.group(9)), secondOnly);

        assertThatThrownBy(() -> config.guard(List.of(Target.radio(1), Target.parse("pc:1")), secondOnly))
                .hasMessageContainingAll("13.0.0.0/8 via 192.168.10.1", "13.0.0.0/8 via 192.168.20.1");
    }

    @Test
    void anAddressOutsideTheFleetWithNoRouteIsRefusedWithoutARadiosFix() {
        assertThat(linux().refusalMessage(Ipv4.parse("192.0.2.9")))
                .startsWith("not sending to 192.0.2.9: ")
                .doesNotContain("ip route");
    }

    @Test
    void theStationIsTheGatewayToTheRadiosOrElseTheOneWhoseCableIsIn() {
        RouteGuard routed = linux(DEFAULT, USB, SECOND_USB, "12.0.0.0/8 192.168.20.1 usb1 0");
        assertThat(routed.station()).isEqualTo(FakeAir.SECOND);
        assertThat(routed.isConnected()).isTrue();
        assertThat(linux(DEFAULT, USB).station()).isEqualTo(RouteGuard.USB);
        assertThat(linux(DEFAULT, USB).isConnected()).isTrue();

        assertThat(FakeHost.linux(DEFAULT, USB).guard("192.168.20.1").isConnected())
                .isFalse();
    }
}
