package tms.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
    @ParameterizedTest
    @CsvSource({
        "12, 1234, 12.0.4.210",
        "12, TG:1, 225.0.0.1",
        "12, pc:257, 13.0.1.1",
        "12, bt:16777215, 14.255.255.255",
        "126, pc:1, 1.0.0.1",
        "126, bt:1, 2.0.0.1",
        "125, bt:1, 1.0.0.1",
        "127, 1234, 127.0.4.210",
        "12, 10.0.0.1, 10.0.0.1"
    })
    void targetsAndAddresses(int cai, String target, String address) {
        var network = new Network(cai, 225);
        assertThat(Ipv4.format(network.address(Target.parse(target)))).isEqualTo(address);
        assertThat(network.target(Ipv4.parse(address))).hasToString(target.toLowerCase(Locale.ROOT));
    }

    @Test
    void leadingZerosAreDecimal() {
        assertThat(Ipv4.parse("012.00.04.210")).isEqualTo(0x0C0004D2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "0",
                "16777216",
                "99999999999999999999",
                "1O3",
                "-1",
                "+1",
                "tg:",
                "x:1",
                "1.2.3",
                "1.2.3.256",
                "١٢"
            })
    void badTargetsAreNamed(String text) {
        assertThatThrownBy(() -> Target.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("'" + text + "'");
    }
}
