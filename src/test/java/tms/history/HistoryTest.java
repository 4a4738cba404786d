package tms.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.FakeClock;
import tms.MemoryFolders;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;
import tms.link.sim.SimConfig;
import tms.message.Contacts;
import tms.message.Targets;
import tms.outbox.OutboxRig;
import tms.outbox.QueueOptions;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.FakeAir;
import tms.station.Outcome;
import tms.station.Request;
import tms.store.TextColumns;

class HistoryTest {
    private static final Duration WEEK = Duration.ofDays(7);

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private OutboxRig rig;
    private History history;
    private long arrivals;

    @BeforeEach
    void open() {
        rig = new OutboxRig(folder, 1, 1);
        history = new History(rig.store(FakeAir.config()));
    }

    @AfterEach
    void close() throws IOException {

        rig.close();
    }

    private void hear(String sender, String to, Pdu pdu, long arrivalId, Duration retention) throws IOException {
        rig.hear(Target.parse(sender), to == null ? null : Target.parse(to), pdu, arrivalId, retention);
    }

    private void hear(String sender, String to, String words) throws IOException {
        hear(sender, to, new Text(1, true, "", "", words), ++arrivals, WEEK);
        rig.air.runSeconds(60);
    }

    private void queue(String target, String text, Duration life, Duration retention) throws IOException {
        Request request = FakeAir.request(target, text, Service.NORMAL, rig.policy);
        rig.add(
                FakeAir.config(),
                List.of(List.of(request)),
                new QueueOptions(life, null, false, retention, 138, true, party -> null));
    }

    private List<String> list(String parties, long sinceSeconds, String phrase, int last) throws IOException {
        Set<Target> wanted = parties.isEmpty() ? Set.of() : Set.copyOf(Targets.parse(parties, Contacts.NONE));
        var filter = new HistoryFilter(
                Network.DEFAULT, wanted, FakeClock.START.plusSeconds(sinceSeconds), HistoryFilter.NO_END, phrase, last);
        List<String> lines = new ArrayList<>();
        long count = history.list(filter, entry -> {
            String text = TextColumns.of(entry.pdu()).text();
            lines.add(
                    entry instanceof HistoryEntry.Outgoing out
                            ? text + " " + out.delivery().status()
                            : text);
        });
        assertThat(lines).hasSize((int) count);
        return lines;
    }

    private List<String> all() throws IOException {
        return list("", -1, "", 0);
    }

    @Test
    void aTextIsRecordedOnceWhoeverHearsItAndHoweverOften() throws IOException {
        var numbered = new Text(1, true, "", "", "OK");
        hear("1", null, numbered, 1, WEEK);
        hear("1", null, numbered, 1, WEEK);
        hear("1", null, numbered, 2, WEEK);
        hear("1", null, new PlainText("Hi"), 3, WEEK);
        hear("1", null, new PlainText("Hi"), 3, WEEK);
        hear("1", null, new PlainText("Hi"), 4, WEEK);
        rig.air.runSeconds(301);
        hear("1", null, numbered, 5, WEEK);

        assertThat(all()).containsExactly("OK", "Hi", "Hi", "OK");
    }

    @Test
    void afterARegistrationTheSameNumberIsANewText() throws IOException {
        hear("1", null, "OK");
        rig.inbox(WEEK).forgetRepeats(12 << 24 | 1);
        hear("1", null, "OK");

        assertThat(all()).containsExactly("OK", "OK");
    }

    @Test
    void whenItIsOffNoFileIsMade() throws IOException {
        hear("1", null, new PlainText("Private"), 1, null);

        assertThat(all()).isEmpty();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aQueuedTextKeepsItsOutcomeAfterTheOutboxHasLetItGo() throws IOException {
        Duration retention = Duration.ofDays(90);
        rig.air.hears = id -> id == 1;
        queue("1", "Got", OutboxRig.DAY, retention);
        queue("2", "Missed", Duration.ofSeconds(30), retention);
        queue("2", "Missed", Duration.ofSeconds(30), retention);
        queue("1", "Private", OutboxRig.DAY, null);
        assertThat(all()).containsExactly("Got queued", "Missed queued");

        rig.start();
        rig.air.runSeconds(10);
        rig.kill();
        rig.air.runSeconds(60);
        assertThat(all()).containsExactly("Got delivered", "Missed expired");

        rig.air.runFor(Duration.ofDays(40));
        rig.queue("3", "Later");
        assertThat(rig.statuses()).containsExactly("queued");
        assertThat(all()).containsExactly("Got delivered", "Missed expired");
    }

    @Test
    void aDelivererWithAHistoryRecordsWhatItTransmitsOnce() throws IOException {
        rig.history = WEEK;
        rig.air.hears = id -> rig.air.sent.size() > 2;
        rig.queue("1", "Hello");
        rig.start();
        rig.air.runSeconds(600);

        assertThat(rig.air.sent).hasSizeGreaterThan(1);
        assertThat(all()).containsExactly("Hello delivered");
    }

    @Test
    void eachTextKeepsItsOwnDurationAndIsThenDeleted() throws Exception {
        hear("1", null, new PlainText("Long"), 1, WEEK);
        hear("1", null, new PlainText("Short"), 2, Duration.ofHours(1));
        rig.air.machine.step(Duration.ofDays(400));
        assertThat(all()).containsExactly("Long", "Short");
        rig.air.runSeconds(3601);
        assertThat(all()).containsExactly("Long");

        rig.queue("2", "Any write tidies");
        assertThat(rig.store.<List<String>>read(
                        List.of(), tx -> tx.rows("SELECT text FROM history", row -> row.getString(1))))
                .containsExactly("Long");
    }

    @Test
    void theFiltersNarrowItAndLastComesLast() throws IOException {
        hear("1", null, "Pump stopped");
        hear("pc:1", null, "Straße 100%");
        hear("2", "tg:9", "The PUMP runs");
        hear("9", null, "Gate open");
        queue("tg:9", "Muster", OutboxRig.DAY, WEEK);

        assertThat(list("1", 0, "", 0)).containsExactly("Pump stopped", "Straße 100%");
        assertThat(list("tg:9", 0, "", 0)).containsExactly("The PUMP runs", "Muster queued");
        assertThat(list("9", 0, "", 0)).containsExactly("Gate open");
        assertThat(list("1,9", 0, "", 2)).containsExactly("Straße 100%", "Gate open");
        assertThat(list("", 120, "", 0)).containsExactly("The PUMP runs", "Gate open", "Muster queued");
        assertThat(list("", 0, "pUmp", 0)).containsExactly("Pump stopped", "The PUMP runs");
        assertThat(list("", 0, "pump", 1)).containsExactly("The PUMP runs");
        assertThat(list("", 0, "STRASSE", 9)).containsExactly("Straße 100%");
        assertThat(list("", 0, "%", 0)).containsExactly("Straße 100%");
    }

    @Test
    void anotherNetworksTextsAreNotShown() throws IOException {
        Request request = FakeAir.request("1", "Trial", Service.NORMAL, rig.policy);
        var entry = HistoryEntry.Outgoing.of(FakeClock.START, request, Outcome.NOT_SENT, Contacts.NONE);
        new History(rig.store(SimConfig.of(new Network(127, 225)))).add(List.of(entry), WEEK);
        assertThat(all()).isEmpty();

        history.add(List.of(entry), WEEK);
        assertThat(all()).containsExactly("Trial not_sent");
    }

    @Test
    void aQuestionIsRecordedForEachTargetAsItsTurnComes() throws IOException {
        var rules = NewQuestion.Rules.of(Expectation.DEFAULT, Duration.ofMinutes(5), 1);
        rig.start();
        rig.ask(
                FakeAir.config(),
                "1,2",
                "Pump",
                rules,
                new QueueOptions(OutboxRig.DAY, null, false, WEEK, 138, true, party -> null));
        rig.air.runSeconds(60);
        assertThat(list("2", -1, "", 0)).isEmpty();
        rig.air.runSeconds(300);

        assertThat(list("1", -1, "", 0)).containsExactly("Pump. Reply OK #100 delivered");
        assertThat(list("2", -1, "", 0)).containsExactly("Pump. Reply OK #100 delivered");
    }
}
