package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import tms.link.Sockets;

/** What the route guard is told of this machine. Only loopback is asked about, which every machine has. */
@EnabledOnOs(OS.LINUX)
class LiveHostTest {
    private static final int OTHER_LOOPBACK = 0x7F000002;

    private final LiveHost host = new LiveHost(0);

    @Test
    void anInterfaceIsFoundByItsNameAndCanBeChosen() {
        Adapter loopback = host.adapter("lo");

        assertThat(loopback.addresses()).contains(Sockets.LOOPBACK);
        assertThat(loopback.up()).isTrue();
        assertThat(host.canChoose(loopback)).isTrue();
        assertThat(host.adapter("no-such-device")).isNull();
    }

    @Test
    void theKernelNamesTheSourceAddress() {
        assertThat(host.source(OTHER_LOOPBACK)).isEqualTo(Sockets.LOOPBACK);
    }

    @Test
    void onlyAnAddressThatAnInterfaceHasIsThisMachinesOwn() {
        assertThat(LiveHost.isOwn(Sockets.LOOPBACK)).isTrue();
        assertThat(LiveHost.isOwn(OTHER_LOOPBACK)).isFalse();
    }
}
