package tms.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.MemoryFolders;
import tms.alarm.Alarm;
import tms.alarm.AlertSet;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;
import tms.alarm.Question;
import tms.alarm.Receipt;
import tms.history.History;
import tms.history.HistoryFilter;
import tms.link.LinkConfig;
import tms.listen.hook.TaskTable;
import tms.outbox.OutboxRig;
import tms.outbox.QueueOptions;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.FakeAir;

/** Stores that the releases wrote, kept as SQL text. Each must open whole. */
class ReleasedStoreTest {
    private static final Instant WRITTEN = Instant.parse("2026-12-25T00:00:00Z");

    private static final Instant WRITTEN_BY_0_4 = Instant.parse("2027-01-02T15:19:00Z");

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private OutboxRig restore(String release) throws IOException, SQLException {
        var rig = new OutboxRig(folder, 1, 1);
        rig.air.clock.advanceTo(WRITTEN);
        RawStore.restore(rig.folder, release);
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
                    .isEqualTo(Map.of(
                            9101,
                            List.of("Pump: 2026-12-21 10:38 Tried: Łódź", "2026-12-21 10:38 Behind it"),
                            203,
                            List.of("2026-12-21 10:38 Plain")));
            assertThat(rig.air.stations.get(0).groupScreens).containsExactly("2026-12-21 10:38 To a group");
        }
    }

    @Test
    void schema3KeepsItsTextsAndItsHistory() throws Exception {
        try (OutboxRig rig = restore("0.3.0")) {
            var history = new History(rig.store);
            List<String> told = new ArrayList<>();
            history.list(
                    new HistoryFilter(Network.DEFAULT, Set.of(), Instant.EPOCH, HistoryFilter.NO_END, "", 0),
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
            assertThat(rig.air.screens).isEqualTo(Map.of(9100, List.of("2026-12-24 19:58 Keyed")));
        }
    }

    @Test
    void anOpenQuestionOfSchema3CanStillBeAnswered() throws Exception {
        try (OutboxRig rig = restore("0.3.0")) {
            assertThat(rig.question(1).answer()).isEqualTo(new Question.Answer(Target.radio(103), null, "OK, going"));
            assertThat(rig.question(2).isOpen()).isTrue();
            rig.hear(104, "OK");
            assertThat(rig.question(2).answer()).isEqualTo(new Question.Answer(Target.radio(104), "", "OK"));
        }
    }

    @Test
    void schema4KeepsItsQuestionItsHistoryAndTheHooksThatHaveNotRun() throws Exception {
        try (OutboxRig rig = restore("0.4.0")) {
            rig.air.clock.advanceTo(WRITTEN_BY_0_4);
            assertThat(rig.question(2).isOpen()).isTrue();
            var tasks = new TaskTable(rig.folder, 1);
            Store store = rig.store(FakeAir.config());
            assertThat(store.<List<TaskTable.Task>>write(Store.Durability.KILL, tx -> tasks.adopt(tx, "hook", false)))
                    .extracting(task ->
                            ((Text) ((TaskTable.TextTask) task).datagram().pdu()).body())
                    .containsExactly("OK");
            assertThat(store.<List<TaskTable.Task>>write(Store.Durability.KILL, tx -> tasks.adopt(tx, "hook", true)))
                    .extracting(
                            task -> ((TaskTable.QuestionTask) task).question().number())
                    .containsExactly(100);
            var filter = new HistoryFilter(
                    Network.DEFAULT, Set.of(Target.radio(103)), Instant.EPOCH, HistoryFilter.NO_END, "Door", 0);
            assertThat(new History(store).list(filter, entry -> {})).isEqualTo(1);
            rig.start();
            rig.air.runSeconds(300);
            assertThat(rig.air.screens.get(105))
                    .containsExactly("Sensor 1 lost", "Sensor 2 lost", "3 more texts. Newest: Sensor 5 lost");
        }
    }

    @Test
    void schema4CarriesOnWithItsAnsweredAlarmItsCoolDownAndItsSummary() throws Exception {
        try (OutboxRig rig = restore("0.4.0")) {
            rig.air.clock.advanceTo(WRITTEN_BY_0_4);
            LinkConfig config = FakeAir.config();
            QueueOptions options = OutboxRig.options(OutboxRig.DAY);
            String key = "{}:{alertname=\"PumpDown\"}";
            Instant start = Instant.parse("2026-03-01T14:05:00Z");
            var rules = NewQuestion.Rules.of(Expectation.DEFAULT, Duration.ofMinutes(5), 1);
            var firing = new AlertSet(List.of(new AlertSet.Alert("0", start, true, "Pump stopped")), 0, "");
            var over = new AlertSet(List.of(new AlertSet.Alert("0", start, false, "")), 0, "");
            for (int i = 0; i < 2; i++) {
                assertThat(rig.raise(config, "101,102", new Alarm("FIRING", key, false, false, firing), rules, options)
                                .effect())
                        .isEqualTo(Receipt.Effect.REPEAT);
            }
            rig.raise(config, "101,102", new Alarm("RESOLVED", key, true, false, over), rules, options);
            rig.coolDown = Duration.ofHours(1);
            assertThat(rig.raise(config, "103", new Alarm("Door open", "door", false, false, null), null, options)
                            .effect())
                    .isEqualTo(Receipt.Effect.HELD);
            rig.raise(config, "105", new Alarm("Tank OK", "tank", true, false, null), null, options);
            rig.start();
            rig.air.runSeconds(200);
            assertThat(rig.air.screens)
                    .isEqualTo(Map.of(
                            101,
                            List.of("RESOLVED"),
                            105,
                            List.of(
                                    "Sensor 1 lost",
                                    "Sensor 2 lost",
                                    "2 more texts. Newest: Sensor 4 lost",
                                    "Tank OK")));
        }
    }
}
