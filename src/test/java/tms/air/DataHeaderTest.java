package tms.air;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class DataHeaderTest {
    private static final Call CALL = new Call(1234, 77, false);

    @Test
    void aConfirmedHeaderHasEachFieldInItsPlace() {
        DataHeader header =
                DataHeader.confirmed(CALL, DataHeader.SAP_IP, 0x15, 9, true, 5, DataHeader.LAST_FRAGMENT | 2);
        assertThat(header.bytes()).isEqualTo(Air.sealed("534500004d0004d2895a"));
        assertThat(List.of(header.padOctets(), header.blocks(), header.sendSequenceNumber(), header.fragment()))
                .containsExactly(0x15, 9, 5, 2);
        assertThat(header.isRetry()).isFalse();
    }

    @Test
    void aResponseGoesBackWithThePacketsNumber() {
        DataHeader header = DataHeader.confirmed(CALL, DataHeader.SAP_IP, 0, 3, true, 2, DataHeader.LAST_FRAGMENT);
        assertThat(header.response(Content.Verdict.ACK, 0).bytes()).isEqualTo(Air.sealed("01400004d200004d000a"));
        assertThat(header.response(Content.Verdict.SELECTIVE, 1).bytes()).isEqualTo(Air.sealed("01400004d200004d0182"));
    }
}
