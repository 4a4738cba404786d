package tms.link.homebrew;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.FakeClock;
import tms.link.Sockets;
import tms.link.Transport;
import tms.link.homebrew.HomebrewConfig.Hotspot;
import tms.link.homebrew.HomebrewConfig.Master;
import tms.protocol.Network;

class HomebrewConfigTest {
    private static HomebrewConfig config(HomebrewConfig.Side side) {
        return new HomebrewConfig(Network.DEFAULT, side, new HomebrewConfig.Identity(77, 2, 1), null);
    }

    @Test
    void aHotspotIsAPortWithOrWithoutAnAddress() {
        assertThat(Hotspot.parse("1")).isEqualTo(new Hotspot(Sockets.ANY, 1));
        assertThat(Hotspot.parse("127.0.0.1:65535")).isEqualTo(new Hotspot(Sockets.LOOPBACK, 65535));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "65536", "127.0.0.1:", "port"})
    void anImpossiblePortIsNamed(String text) {
        assertThatThrownBy(() -> Hotspot.parse(text)).hasMessageContainingAll(text, "no UDP port");
    }

    @Test
    void aMasterHasTheUsualPortUnlessOneIsGiven() {
        assertThat(Master.parse("LocalHost", 5, "n0call")).isEqualTo(new Master("localhost", 62031, 5, "N0CALL"));
        assertThat(Master.parse("localhost:9", 5, "N0CALL")).hasToString("localhost:9");
    }

    @ParameterizedTest
    @CsvSource({"local host, N0CALL, is not HOST", ":9, N0CALL, is not HOST", "localhost, N0CALL-123, not a callsign"})
    void aBadHostOrCallsignIsNamed(String host, String callsign, String cause) {
        assertThatThrownBy(() -> Master.parse(host, 5, callsign)).hasMessageContaining(cause);
    }

    /** Commands share a login if their links have one name. */
    @Test
    void eachLoginHasANameOfItsOwn() {
        Stream<HomebrewConfig.Side> sides = Stream.of(
                Hotspot.parse("9"),
                Hotspot.parse("10"),
                Hotspot.parse("127.0.0.1:9"),
                Master.parse("localhost:9", 5, "N0CALL"),
                Master.parse("localhost:10", 5, "N0CALL"),
                Master.parse("localhost:9", 6, "N0CALL"));

        assertThat(sides.map(side -> config(side).name()))
                .doesNotHaveDuplicates()
                .doesNotContain("");
    }

    @ParameterizedTest
    @CsvSource({"13, 225", "12, 226"})
    void aLoginIsNotSharedWithACommandOnAnotherNetwork(int cai, int groupCai) throws IOException {
        try (Transport transport = config(Hotspot.parse("127.0.0.1:9")).open(null, new FakeClock())) {
            assertThatThrownBy(() -> transport.attach(new Network(cai, groupCai), null, null))
                    .hasMessageEndingWith("has --cai 12 --group-cai 225; use the same");
        }
    }
}
