package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tms.link.LinkSet;
import tms.station.FakeAir;

class StationLookupTest {
    private static final int LAN = 1;
    private static final int FIRST_CABLE = 2;
    private static final int SECOND_CABLE = 3;

    private final FakeAir air = new FakeAir(2);
    private final List<LinkSet> namingTheFirst = List.of(air.links(FakeAir.config(FakeAir.FIRST)));
    private final List<LinkSet> namingBoth = List.of(air.links(FakeAir.config(FakeAir.FIRST, FakeAir.SECOND)));

    private static FakeHost hostWith(String route) {
        FakeHost host = FakeHost.linux(
                "192.0.2.0/24 0.0.0.0 eth0 0",
                "192.168.10.0/24 0.0.0.0 usb0 0",
                "192.168.20.0/24 0.0.0.0 usb1 0",
                route);
        host.indexes.putAll(Map.of("usb0", FIRST_CABLE, "usb1", SECOND_CABLE));
        return host;
    }

    @Test
    void eachCableHasItsStationAndTheLanHasNone() {
        FakeHost host = hostWith("12.0.0.0/6 192.0.2.1 eth0 0");

        assertThat(StationLookup.onInterface(FIRST_CABLE, namingBoth, host)).isEqualTo(FakeAir.FIRST);
        assertThat(StationLookup.onInterface(SECOND_CABLE, namingBoth, host)).isEqualTo(FakeAir.SECOND);
        assertThat(StationLookup.onInterface(LAN, namingBoth, host)).isZero();
    }

    @Test
    void aStationThatNobodyNamedCountsIfTheRadiosAreRoutedThroughIt() {
        assertThat(StationLookup.onInterface(SECOND_CABLE, namingTheFirst, hostWith("12.0.0.0/8 192.168.20.1 usb1 0")))
                .isEqualTo(FakeAir.SECOND);
        assertThat(StationLookup.onInterface(SECOND_CABLE, namingTheFirst, hostWith("10.0.0.0/8 192.168.20.1 usb1 0")))
                .isZero();
    }

    @Test
    void whereTheInterfaceIsUnknownOnlyASoleStationIsTaken() {
        FakeHost host = hostWith("12.0.0.0/8 192.168.20.1 usb1 0");

        assertThat(StationLookup.onInterface(0, namingTheFirst, host)).isEqualTo(FakeAir.FIRST);
        assertThat(StationLookup.onInterface(0, namingBoth, host)).isZero();
    }
}
