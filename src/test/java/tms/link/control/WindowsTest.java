package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tms.link.Arrival;
import tms.protocol.Ipv4;

class WindowsTest {
    private static byte[] table(int size, List<int[]> rows) {
        var table = ByteBuffer.allocate(4 + size * rows.size())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(rows.size());
        for (int i = 0; i < rows.size(); i++) {
            table.position(4 + i * size).asIntBuffer().put(rows.get(i));
        }
        return table.array();
    }

    private static int wire(String address) {
        return Integer.reverseBytes(Ipv4.parse(address));
    }

    private static int[] route(String network, String mask, String hop, int index, int type) {
        return new int[] {wire(network), wire(mask), 0, wire(hop), index, type, 3, 0, 0, 25};
    }

    @Test
    void theTablesOfTheIpHelperApiBecomeRoutesAndInterfaces() {
        WindowsRoutes read = WindowsRoutes.parse(
                table(
                        56,
                        List.of(
                                route("0.0.0.0", "0.0.0.0", "10.0.0.1", 4, 4),
                                route("192.168.10.0", "255.255.255.0", "192.168.10.2", 7, 3),
                                route("12.0.0.0", "255.0.0.0", "192.168.10.1", 7, 4))),
                table(
                        24,
                        List.of(
                                new int[] {wire("10.0.0.5"), 4, 0, 0, 0, 8 << 16},
                                new int[] {wire("192.168.10.2"), 7, 0, 0, 0, 1 << 16},
                                new int[] {wire("192.168.10.9"), 7})));
        assertThat(read.routes())
                .containsExactly(
                        new Route(0, 0, Ipv4.parse("10.0.0.1"), "10.0.0.5", 25, false),
                        new Route(Ipv4.parse("192.168.10.0"), 24, 0, "192.168.10.2", 25, false),
                        new Route(12 << 24, 8, Ipv4.parse("192.168.10.1"), "192.168.10.2", 25, false));
        assertThat(read.adapters())
                .containsOnly(
                        Map.entry("10.0.0.5", new Adapter(4, List.of(Ipv4.parse("10.0.0.5")), false)),
                        Map.entry(
                                "192.168.10.2",
                                new Adapter(7, List.of(Ipv4.parse("192.168.10.2"), Ipv4.parse("192.168.10.9")), true)));
    }

    @Test
    void anEchosStatusTellsAnAnswerFromARefusalAndFromSilence() {
        assertThat(WindowsPinger.read(1, 0, 5, 9, false)).isEqualTo(new Arrival.EchoReply(5, 9));
        assertThat(WindowsPinger.read(1, 11003, 5, 9, false)).isInstanceOf(Arrival.Refusal.class);
        assertThat(WindowsPinger.read(0, 11003, 5, 9, false)).isInstanceOf(Arrival.Refusal.class);
        assertThat(WindowsPinger.read(0, 11010, 5, 9, false)).isNull();
        assertThat(WindowsPinger.read(0, 0, 5, 9, false)).isNull();
    }
}
