package tms.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tms.link.LinkConfig;
import tms.outbox.DispatchSite;
import tms.outbox.OutboxRig;
import tms.protocol.Service;
import tms.station.FakeAir;

class OutboxSummaryTest extends DispatchSite {

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anUnconfirmedTextIsLostUnlessItsRadioWasThere(boolean isThere) throws IOException {
        air.hears = id -> isThere;
        air.acknowledges = id -> false;
        LinkConfig hotspot = OutboxRig.hotspot();
        rig.start(hotspot);
        rig.queue(hotspot, FakeAir.request("1", "Fire", Service.NORMAL, rig.policy), OutboxRig.DAY);
        air.runSeconds(1200);

        assertThat(rig.statuses()).containsExactly("unconfirmed");
        assertThat(rig.store.read(OutboxSummary.EMPTY, OutboxSummary::read).lost() == null)
                .isEqualTo(isThere);
    }
}
