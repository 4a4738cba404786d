package tms.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.link.control.FakeHost;
import tms.link.control.RouteGuard;
import tms.link.homebrew.HomebrewConfig;
import tms.system.StateFolder;

class DoctorTest {
    private static final String DEFAULT = "0.0.0.0/0 192.0.2.1 eth0 0";
    private static final String USB = "192.168.10.0/24 0.0.0.0 usb0 0";
    private static final String RADIOS = "12.0.0.0/8 192.168.10.1 usb0 0";

    @Test
    void eachMissingRouteHasItsFix() {
        List<Finding> findings = RouteChecks.of(
                FakeHost.linux(DEFAULT, USB, "8.0.0.0/5 198.18.0.1 tun0 0").guard(null));
        assertThat(findings.remove(2).fix())
                .contains("+ipv4.routes '12.0.0.0/8 192.168.10.1 10'", "[Route]\nDestination=12.0.0.0/8");
        assertThat(findings)
                .extracting(finding -> finding.verdict() + " " + finding.fix())
                .containsExactly(
                        "OK null",
                        "FAIL sudo ip route add 12.0.0.0/8 via 192.168.10.1 dev usb0",
                        "WARN sudo ip route add 13.0.0.0/8 via 192.168.10.1 dev usb0",
                        "WARN sudo ip route add 12.0.0.0/8 via 192.168.10.1 dev usb0");
    }

    @Test
    void aSecondStationBringsWarningsOfItsOwn() {
        FakeHost host = FakeHost.linux(
                DEFAULT, USB, RADIOS, "192.168.20.0/24 0.0.0.0 usb1 0", "12.0.0.0/8 192.168.20.1 usb1 20");
        List<RouteGuard> both = List.of(host.guard("192.168.10.1"), host.guard("192.168.20.1"));
        assertThat(StationChecks.of(both, device -> 2)).isEmpty();
        assertThat(StationChecks.of(both, device -> 1))
                .extracting(Finding::fix)
                .containsExactly("sudo sysctl net.ipv4.conf.usb1.rp_filter=2");
        assertThat(StationChecks.of(List.of(host.guard(null)), device -> 1))
                .extracting(Finding::fix)
                .containsExactly("to use it too: --station 192.168.10.1,192.168.20.1");
        assertThat(StationChecks.of(
                        List.of(FakeHost.linux(USB, RADIOS, "192.168.10.0/24 0.0.0.0 usb1 0")
                                .guard(null)),
                        device -> 0))
                .singleElement()
                .extracting(Finding::detail)
                .asString()
                .startsWith("usb0 and usb1 both lead to 192.168.10.1");
    }

    @Test
    void numbersThatCannotBeKeptAreAFailure(@TempDir Path folder) throws IOException {
        assertThat(MachineChecks.state(new StateFolder(folder)).verdict()).isEqualTo(Finding.Verdict.OK);
        Path file = Files.createDirectory(folder.resolve("seq-12.0.4.0"));
        assertThat(MachineChecks.state(new StateFolder(folder)).toString()).contains("FAIL", file.toString());
    }

    @Test
    void aRadioThatHasTheDefaultRouteDrawsAWarningAndARouterDoesNot() {
        FakeHost host = FakeHost.linux("0.0.0.0/0 192.168.10.1 usb0 0", USB, RADIOS);
        assertThat(RouteChecks.of(host.guard(null)))
                .filteredOn(finding -> finding.verdict() != Finding.Verdict.OK)
                .singleElement()
                .satisfies(finding -> assertThat(finding.detail()).contains("has taken the default route"))
                .satisfies(finding ->
                        assertThat(finding.fix()).startsWith("sudo ip route del default via 192.168.10.1 dev usb0\n"));
        assertThat(RouteChecks.of(FakeHost.linux(DEFAULT, USB, RADIOS).guard(null)))
                .noneMatch(finding -> finding.check().equals("default route"));
    }

    @Test
    void theSectionForDmrGatewayIsReadyToPaste() {
        var own = new HomebrewConfig.Identity(1000900, 2, 1);
        Finding section = HotspotChecks.section(new HomebrewConfig.Hotspot(0, 55555), own, FakeHost.linux(DEFAULT));
        assertThat(section.fix())
                .contains("last", "Pi-Star needs [DMR Network 5]", "WPSD needs [DMR Network tms]", """
[DMR Network 5]
Enabled=1
Name=tms
Address=10.0.0.1
Port=55555
Password="YOUR-PASSWORD"
Location=0
PCRewrite0=2,1000900,2,1000900,1
PassAllPC0=2
TGRewrite0=2,99,2,99,1
""");
    }

    @ParameterizedTest
    @CsvSource({
        "9999, WARN",
        "10000, WARN",
        "100000, OK",
        "1999999, OK",
        "2000000, WARN",
        "3100001, OK",
        "4000000, WARN",
        "6999999, OK",
        "7000000, WARN",
        "9999999, WARN",
        "10000000, WARN"
    })
    void anIdThatOtherNetworksTakeDrawsAWarning(int id, Finding.Verdict verdict) {
        assertThat(HotspotChecks.id(new HomebrewConfig.Identity(id, 2, 1)).verdict())
                .isEqualTo(verdict);
    }
}
