package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import tms.Bytes;
import tms.link.Arrival;
import tms.protocol.IcmpError;
import tms.protocol.Ipv4;

class QuenchSocketTest {
    /** From 192.168.10.1, about a datagram from port 4007 to 225.0.0.9, of which it quotes the headers. */
    private static final String QUENCH = "450000380000000040010000c0a80a01c0a80a02" + "0400000000000000"
            + "4500002a0000000040110000c0a80a02e1000009" + "0fa70fa700160000";

    private static NativeSocket.@Nullable Packet read(String hex, int localPort) {
        return QuenchSocket.read(
                new NativeSocket.Packet(RouteGuard.USB, 0, 3, Bytes.of(hex), null, 0), Set.of(localPort));
    }

    @Test
    void aSourceQuenchIsARefusalThatMayPass() {
        List<Arrival> arrivals = new ArrayList<>();

        IcmpRefusals.report(read(QUENCH, 4007), RouteGuard.USB, arrivals::add);

        assertThat(arrivals)
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(new Arrival.Refusal(
                        Ipv4.parse("225.0.0.9"),
                        4007,
                        new byte[0],
                        RouteGuard.USB,
                        new IcmpError(4, 0).meaning(),
                        true));
    }

    @Test
    void oneAboutAnotherProgramOrCutShortIsNone() {
        assertThat(read(QUENCH, 4008)).isNull();
        for (int length = 0; length < QUENCH.length(); length += 2) {
            assertThat(read(QUENCH.substring(0, length), 4007)).isNull();
        }
    }

    @Test
    void everyWayToPingReportsIt() {
        assertThat(Arrays.asList(
                        SystemPinger.read("From 192.168.10.1 icmp_seq=1 Source Quench", 1, 2),
                        SocketPinger.read(
                                RouteGuard.USB,
                                Bytes.of(QUENCH.substring(0, 56) + "450000200000000040010000c0a80a020c000065"
                                        + "0800000056780002"),
                                0x12345678),
                        WindowsPinger.read(0, 11016, 1, 2, false)))
                .allMatch(arrival -> arrival instanceof Arrival.Refusal refusal && refusal.passing());
    }
}
