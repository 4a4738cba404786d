package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.MemoryFolders;
import tms.protocol.Service;
import tms.protocol.Text;
import tms.station.FakeAir;
import tms.station.Request;

class KeyAndStampTest {
    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private OutboxRig rig;

    @BeforeEach
    void open() {
        rig = new OutboxRig(folder, 1, 1);
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    private List<Long> queue(String target, String key, boolean stamped, String... parts) throws IOException {
        List<Request> text = Stream.of(parts)
                .map(part -> FakeAir.request(target, part, Service.NORMAL, rig.policy))
                .toList();
        return rig.add(
                FakeAir.config(),
                List.of(text),
                new QueueOptions(OutboxRig.DAY, key, stamped, null, 138, true, party -> null));
    }

    @Test
    void aKeyReplacesOnlyItsOwnTargetsTextWithAllItsParts() throws IOException {
        queue("1", "pump", false, "1/2 Pump", "2/2 stopped");
        queue("2", "pump", false, "Pump stopped");
        queue("1", "gate", false, "Gate open");
        queue("1", null, false, "Pump runs");
        queue("1", "pump", false, "Pump runs");
        assertThat(rig.statuses()).containsExactly("cancelled", "cancelled", "queued", "queued", "queued", "queued");

        rig.start();
        rig.air.runSeconds(60);
        assertThat(rig.air.screens.get(1)).containsExactly("Gate open", "Pump runs", "Pump runs");
    }

    @Test
    void aListThatRepeatsATargetUnderOneKeyLeavesItsLastText() throws IOException {
        List<List<Request>> texts = Stream.of("Stopped", "Runs", "Stopped again")
                .map(text -> List.of(FakeAir.request("1", text, Service.NORMAL, rig.policy)))
                .toList();
        rig.add(
                FakeAir.config(),
                texts,
                new QueueOptions(OutboxRig.DAY, "pump", false, null, 138, true, party -> null));
        rig.start();
        rig.air.runSeconds(60);

        assertThat(rig.air.texts()).containsExactly("Stopped again");
    }

    @Test
    void aRepeatIsMergedAndKeepsItsFirstStamp() throws IOException {
        List<Long> first = queue("1", null, true, "1/2 14:05 Pump", "2/2 stopped");
        assertThat(queue("1", null, true, "1/2 14:09 Pump", "2/2 stopped")).isEqualTo(first);
        List<Long> keyed = queue("2", "pump", true, "14:05 Stopped");
        queue("2", null, false, "Between");
        assertThat(queue("2", "pump", true, "15:00 Stopped")).isEqualTo(keyed);

        assertThat(rig.text(keyed.get(0)).pdu()).isEqualTo(new Text(0, true, "", "", "14:05 Stopped"));
    }

    @Test
    void aTimeThatWasTypedIsNoStamp() throws IOException {
        queue("1", null, false, "14:05 Muster");
        queue("1", null, false, "15:05 Muster");
        queue("1", null, true, "16:05 Muster");

        assertThat(rig.statuses()).hasSize(3);
    }
}
