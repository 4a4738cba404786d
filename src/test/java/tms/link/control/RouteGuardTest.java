package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.Bytes;
import tms.link.Arrival;
import tms.link.Link;
import tms.protocol.IcmpError;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.system.Platform;

class RouteGuardTest {
    private static final Routing ROUTING = new Routing(Network.DEFAULT, Ipv4.parse("192.168.10.1"), false);
    private static final int RADIO = Ipv4.parse("12.0.4.210");
    private static final int GROUP = Ipv4.parse("225.0.0.9");
    private static final String DEFAULT = "0.0.0.0/0 192.0.2.1 eth0 100";
    private static final String RADIOS = "12.0.0.0/8 192.168.10.1 usb0 0";

    /** Routes as "network/prefix gateway device metric", in the form of /proc/net/route. */
    private static RouteGuard linux(String... routes) {
        var text = new StringBuilder(
                "Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\tWindow\tIRTT\n");
        for (String route : routes) {
            String[] words = route.split("[ /]");
            int mask = (int) (-1L << (32 - Integer.parseInt(words[1])));
            text.append(String.join(
                    "\t",
                    words[3],
                    hex(Ipv4.parse(words[0])),
                    hex(Ipv4.parse(words[2])),
                    "0003",
                    "0",
                    "0",
                    words[4],
                    hex(mask),
                    "0\t0\t0  \n"));
        }
        return new RouteGuard(RouteTable.parse(Platform.LINUX, text.toString()), ROUTING);
    }

    private static String hex(int address) {
        return Bytes.hex(ByteBuffer.allocate(4)
                .order(ByteOrder.nativeOrder())
                .putInt(address)
                .array());
    }

    @Test
    void theDefaultRouteIsRefusedWithTheFix() {
        for (int address : new int[] {RADIO, GROUP, 12 << 24}) {
            assertThatThrownBy(() -> linux(DEFAULT).check(address))
                    .hasMessageContaining("ip route add 12.0.0.0/8 via 192.168.10.1");
        }
        assertThatThrownBy(() -> linux(DEFAULT, RADIOS).check(Ipv4.parse("13.0.0.1")))
                .hasMessageContaining("13.0.0.0/8");
        assertThatThrownBy(
                        () -> linux(DEFAULT, "192.168.11.0/24 0.0.0.0 bnep0 0").check(RADIO))
                .hasMessageContaining("via 192.168.11.1");
    }

    @ParameterizedTest
    @CsvSource({
        "12.0.0.0/8 192.168.10.1 usb0 0, usb0",
        "12.0.4.210/32 192.168.20.1 usb1 0, usb1",
        "12.0.0.0/8 0.0.0.0 mnis0 0, mnis0",
        "0.0.0.0/0 192.168.10.1 usb0 50, usb0",
        "0.0.0.0/0 192.168.10.1 usb0 200,",
        "0.0.0.0/1 10.8.0.1 tun0 0,",
        "12.0.0.0/8 0.0.0.0 * 0,"
    })
    void radiosAndTalkgroupsGoOnlyThroughTheRadio(String route, String device) {
        RouteGuard guard = linux(DEFAULT, "224.0.0.0/4 0.0.0.0 eth0 0", route);
        for (int address : new int[] {RADIO, GROUP}) {
            assertThat(Optional.ofNullable(guard.safeRoute(address))
                            .map(Route::device)
                            .orElse(null))
                    .isEqualTo(device);
        }
    }

    @Test
    void aGroupRouteOfItsOwnCounts() {
        assertThat(linux(RADIOS, "225.0.0.0/8 192.168.20.1 usb1 0")
                        .safeRoute(GROUP)
                        .device())
                .isEqualTo("usb1");
    }

    @Test
    void otherAddressesAndTheOverrideNeedNoGuard() {
        assertThat(RouteGuard.applies(ROUTING, ROUTING.station())).isFalse();
        assertThat(RouteGuard.applies(new Routing(Network.DEFAULT, 0, true), RADIO))
                .isFalse();
    }

    @Test
    void readsMacOs() {
        var guard = new RouteGuard(RouteTable.parse(Platform.MACOS, """
                Destination        Gateway            Flags        Netif Expire
                default            192.0.2.1          UGScg          en0
                default            192.168.10.1       UGScIg         en5
                0/1                10.8.0.1           UGScg        utun3
                12                 192.168.10.1       UGSc           en5
                192.168.10         link#9             UCS            en5      !
                224.0.0/4          link#4             UmCS           en0      !
                default            fe80::%utun0       UGcg         utun0
                """), ROUTING);
        assertThat(guard.safeRoute(GROUP).device()).isEqualTo("en5");
        assertThatThrownBy(() -> guard.check(Ipv4.parse("13.0.0.1")))
                .hasMessageContaining("route -n add -net 13.0.0.0/8 192.168.10.1");
    }

    @Test
    void readsWindowsInAnyLanguage() {
        var guard = new RouteGuard(RouteTable.parse(Platform.WINDOWS, """
                     Netzwerkziel    Netzwerkmaske          Gateway    Schnittstelle Metrik\r
                          0.0.0.0          0.0.0.0        192.0.2.1        192.0.2.2     25\r
                         12.0.0.0        255.0.0.0     192.168.10.1     192.168.10.2     26\r
                        224.0.0.0        240.0.0.0   Auf Verbindung        192.0.2.2    281\r
                         13.0.0.0        255.0.0.0     192.168.10.1       1\r
                """), ROUTING);
        assertThat(guard.safeRoute(GROUP).device()).isEqualTo("192.168.10.2");
        assertThatThrownBy(() -> guard.check(Ipv4.parse("13.0.0.1")))
                .hasMessageContaining("route -p add 13.0.0.0 mask 255.0.0.0 192.168.10.1");
    }

    @Test
    void theSystemsPingIsJudgedByWhatItPrints() {
        assertThat(SystemPinger.read("Reply from 12.0.0.1: bytes=8 time=900ms TTL=64", 1, 2))
                .isEqualTo(new Arrival.EchoReply(1, 2));
        assertThat(SystemPinger.read("Reply from 192.168.10.1: Destination host unreachable.", 1, 2))
                .isEqualTo(new Arrival.Bounce(1, Link.ECHO, new IcmpError(3, 1)));
        assertThat(SystemPinger.read("1 packets transmitted, 0 received", 1, 2)).isNull();
    }
}
