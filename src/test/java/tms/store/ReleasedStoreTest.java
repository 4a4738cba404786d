package tms.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.MemoryFolders;
import tms.alarm.Question;
import tms.history.History;
import tms.history.HistoryFilter;
import tms.outbox.OutboxRig;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.protocol.Text;

/** Stores that the releases wrote, kept as SQL text. Each must open whole. */
class ReleasedStoreTest {
    private static final Instant WRITTEN = Instant.parse("2026-12-25T00:00:00Z");

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private OutboxRig restore(String release) throws IOException, SQLException {
        var rig = new OutboxRig(folder, 1, 1);
        rig.air.clock.advanceTo(WRITTEN);
        try (var sql = new Sql(Sqlite.open(rig.folder.ensureFile(Database.FILE).toString(), Database.LOCK_WAIT))) {
            sql.execute(Files.readString(Path.of("src/test/resources/released", release, "outbox.sql")));
        }
        return rig;
    }

    @Test
    void schema1KeepsItsOutcomesAndDeliversWhatWaits() throws Exception {
        try (OutboxRig rig = restore("0.2.0")) {
            assertThat(rig.statuses())
                    .containsExactly("delivered", "rejected", "queued", "cancelled", "queued", "queued", "queued");
            rig.start();
            rig.air.runSeconds(60);
            assertThat(rig.air.screens)
                    .isEqualTo(Map.of(9101, List.of("Pump: Tried: Łódź", "Behind it"), 203, List.of("Plain")));
            assertThat(rig.air.stations.get(0).groupScreens).containsExactly("To a group");
        }
    }

    @Test
    void schema3KeepsItsTextsAndItsHistory() throws Exception {
        try (OutboxRig rig = restore("0.3.0");
                var history = new History(rig.folder, rig.air.machine)) {
            List<String> told = new ArrayList<>();
            history.list(
                    new HistoryFilter(Network.DEFAULT, Set.of(), Instant.EPOCH, "", 0),
                    entry -> told.add(((Text) entry.pdu()).body()));
            assertThat(told)
                    .containsExactly(
                            "Direct: Łódź",
                            "On site",
                            "Answered. Reply OK #100",
                            "OK, going",
                            "Still open. Reply OK #101",
                            "Keyed");
            rig.start();
            rig.air.runSeconds(60);
            assertThat(rig.air.screens).isEqualTo(Map.of(9100, List.of("Keyed")));
        }
    }

    @Test
    void anOpenQuestionOfSchema3CanStillBeAnswered() throws Exception {
        try (OutboxRig rig = restore("0.3.0")) {
            assertThat(rig.question(1).answer()).isEqualTo(new Question.Answer(Target.radio(103), "OK, going"));
            assertThat(rig.question(2).isOpen()).isTrue();
            rig.hear(104, "OK");
            assertThat(rig.question(2).answer()).isEqualTo(new Question.Answer(Target.radio(104), "OK"));
        }
    }
}
