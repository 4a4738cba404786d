package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.FakeClock;
import tms.FakeProcess;
import tms.MemoryFolders;
import tms.link.Arrival;
import tms.link.Via;
import tms.listen.hook.Hook;
import tms.protocol.Ars;
import tms.protocol.Text;
import tms.station.FakeAir;
import tms.store.Store;
import tms.system.StateFolder;

class StoredHooksTest {
    private static final Hook.Result TRY_LATER = new Hook.Result(Hook.Status.DEFERRED, "exited with status 75");
    private static final Hook.Result DONE = new Hook.Result(Hook.Status.SUCCEEDED, "");

    @TempDir(factory = MemoryFolders.class)
    Path path;

    private final FakeAir air = new FakeAir(1);
    private final FakeProcess.Disk disk = new FakeProcess.Disk();
    private ListenerRig rig;

    @BeforeEach
    void open() {
        rig = new ListenerRig(air, new StateFolder(path));
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    private void restart() throws IOException {
        rig.close();
        rig.start(new FakeProcess(air, disk));
        air.runFor(Duration.ZERO);
    }

    private static Arrival.Datagram datagram(int radio, int seq, String address, String body) {
        return new Arrival.Datagram(
                12 << 24 | radio, null, new Via(0, 4007, 4007), new Text(seq, true, address, "", body).encode());
    }

    private void text(int radio, int seq, String body) {
        rig.arrive(datagram(radio, seq, "", body));
    }

    private List<String> ran() {
        return rig.runs.stream().map(ListenerRig.Run::text).toList();
    }

    private Map<String, Long> deferred() throws IOException {
        try (var store = new Store(new StateFolder(path), null, air.machine, Store.LOCK_WAIT)) {
            return store.read(
                    Map.of(),
                    tx ->
                            tx
                                    .rows(
                                            "SELECT deferral FROM tasks WHERE deferral IS NOT NULL",
                                            row -> row.getString(1))
                                    .stream()
                                    .collect(Collectors.groupingBy(reason -> reason, Collectors.counting())));
        }
    }

    @Test
    void aTextIsAcknowledgedOnlyOnceItIsStored() throws IOException {
        restart();
        disk.delay = () -> Duration.ofSeconds(4);
        text(7, 1, "a");
        air.runSeconds(3);
        assertThat(rig.events).containsExactly("printed");
        assertThat(rig.tasks.isIdle()).isFalse();
        air.runSeconds(2);

        assertThat(rig.events).containsExactly("printed", "00039f0001");
    }

    @Test
    void aNewTextWaitsBehindWhatAnEarlierListenerHasLeft() throws IOException {
        restart();
        text(7, 1, "one");
        disk.full = true;
        restart();
        disk.full = false;
        text(7, 2, "two");
        assertThat(rig.tasks.isIdle()).isFalse();
        air.runSeconds(10);

        assertThat(ran()).containsExactly("one", "two");
    }

    @Test
    void aDeferredHookRunsAgainAfterDoublingPausesWithItsRadiosLaterTextsBehindIt() throws IOException {
        rig.hookTime = Duration.ZERO;
        rig.behaviour = text -> text.equals("one") && rig.runs.size() < 8 ? TRY_LATER : DONE;
        rig.count = 3;
        restart();
        text(7, 1, "one");
        text(7, 2, "two");
        text(8, 1, "other");
        assertThat(rig.listener.isDone())
                .as("the count does not wait for a rerun")
                .isTrue();
        assertThat(deferred()).containsExactly(Map.entry("exited with status 75", 1L));
        air.runSeconds(300);

        assertThat(rig.runs)
                .extracting(
                        run -> Duration.between(FakeClock.START, run.start()).toSeconds())
                .containsExactly(0L, 0L, 2L, 6L, 14L, 30L, 62L, 122L, 182L, 182L);
        assertThat(ran()).endsWith("one", "two");
        assertThat(rig.runs.stream().map(ListenerRig.Run::messageId).distinct()).hasSize(3);
        assertThat(rig.notices)
                .containsExactly("the hook for 7 exited with status 75; it is run again for up to 24 hours");
        assertThat(deferred()).isEmpty();
    }

    @Test
    void oneWarningStandsForAllHooksThatAreDeferredTogether() throws IOException {
        restart();
        for (int outage = 0; outage < 2; outage++) {
            rig.behaviour = text -> TRY_LATER;
            text(7, outage, "a");
            text(8, outage, "b");
            air.runSeconds(10);
            rig.behaviour = text -> DONE;
            air.runSeconds(60);
        }

        assertThat(rig.notices).hasSize(2);
    }

    @Test
    void aDeferredHookIsGivenUpADayAfterItsTextCameEvenAcrossARestart() throws IOException {
        rig.behaviour = text -> TRY_LATER;
        restart();
        text(7, 1, "a");
        rig.close();
        air.clock.advance(Duration.ofHours(23));
        restart();
        air.run();

        assertThat(Duration.between(FakeClock.START, air.clock.instant()).toMinutes())
                .isBetween(1440L, 1441L);
        assertThat(rig.notices).last().asString().endsWith("is given up after 24 hours");
    }

    @Test
    void theNextListenerWithTheSameCommandDoesWhatIsLeftForADay() throws IOException {
        rig.hookTime = Duration.ofDays(2);
        restart();
        text(7, 1, "stale");
        air.runFor(Duration.ofHours(23));
        text(7, 2, "one");
        text(7, 3, "two");
        rig.tasks.stop();
        assertThat(rig.notices).singleElement().asString().contains("3 texts", "the next listener");
        assertThat(rig.events).endsWith("hooks ended");
        rig.hookTime = Duration.ofSeconds(1);
        rig.command = "another";
        restart();
        air.runFor(Duration.ofHours(2));
        assertThat(ran()).isEmpty();
        rig.command = "hook";
        for (int i = 0; i < 2; i++) {
            restart();
            air.runSeconds(10);
        }

        assertThat(ran()).containsExactly("one", "two");
        assertThat(rig.notices.toString()).containsOnlyOnce("dropped 1 text").contains("Taking up the text from 7");
        assertThat(new StateFolder(path).list("process-", "")).hasSize(1);
    }

    @Test
    void aLiveListenersHooksAreNotTakenOver() throws IOException {
        rig.hookTime = Duration.ofSeconds(10);
        restart();
        text(7, 1, "a");
        try (var second = new ListenerRig(air, new StateFolder(path))) {
            second.start(new FakeProcess(air, disk));
            air.runSeconds(30);
            assertThat(second.runs).isEmpty();
            second.arrive(datagram(7, 1, "", "a"));
            air.runSeconds(30);

            assertThat(second.runs)
                    .as("each live listener runs its hook for what it is given")
                    .hasSize(1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void aRetransmissionAfterARestartIsAcknowledgedAndRunsNothingAgain(int secondsBeforeKill) throws IOException {
        restart();
        text(7, 1, "a");
        air.runSeconds(secondsBeforeKill);
        restart();
        text(7, 1, "a");
        air.runSeconds(5);

        assertThat(ran()).containsExactly("a");
        assertThat(rig.events).filteredOn("00039f0001"::equals).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"290, 1", "310, 2"})
    void aRepeatKeepsItsIdForFiveMinutesWhateverTheCommand(int seconds, int ids) throws IOException {
        restart();
        text(7, 1, "a");
        air.runSeconds(seconds);
        rig.command = "another";
        restart();
        text(7, 1, "a");
        air.runSeconds(5);

        assertThat(rig.runs).hasSize(2);
        assertThat(rig.runs.stream().map(ListenerRig.Run::messageId).distinct()).hasSize(ids);
    }

    @Test
    void theSameWordsRunAgainWhenTheirNumberComesRoundOrTheRadioRegistersAnew() throws IOException {
        restart();
        IntStream.range(0, 21).forEach(n -> text(7, n % 20, "OK"));
        rig.arrive(new Arrival.Datagram(
                12 << 24 | 7, null, new Via(0, 4005, 4005), new Ars(Ars.Kind.REGISTER, "7").encode()));
        text(7, 0, "OK");
        air.runSeconds(30);

        assertThat(rig.runs.stream().map(ListenerRig.Run::messageId).distinct()).hasSize(22);
    }

    @Test
    void aTextThatCannotBeStoredIsAcknowledgedOnlyWhenItsHookHasEndedAndNotIfThatIsDeferred() throws IOException {
        restart();
        disk.full = true;
        rig.behaviour = text -> rig.runs.isEmpty() ? TRY_LATER : new Hook.Result(Hook.Status.FAILED, "failed");
        text(7, 1, "a");
        air.runSeconds(20);
        assertThat(rig.events).containsExactly("printed");
        text(7, 1, "a");
        assertThat(rig.events).containsExactly("printed");
        air.runSeconds(1);

        assertThat(rig.events).containsExactly("printed", "00039f0001");
        assertThat(rig.runs)
                .hasSize(2)
                .extracting(ListenerRig.Run::messageId)
                .containsOnly(rig.runs.get(0).messageId());
        assertThat(rig.notices)
                .filteredOn(line -> line.contains("cannot be stored"))
                .hasSize(1);
    }

    @Test
    void aRepeatKeepsItsIdThroughARestartOnAFullDisk() throws IOException {
        restart();
        text(7, 1, "one");
        air.runSeconds(5);
        disk.full = true;
        restart();
        text(7, 1, "one");
        air.runSeconds(5);

        assertThat(rig.runs)
                .hasSize(2)
                .extracting(ListenerRig.Run::messageId)
                .containsOnly(rig.runs.get(0).messageId());
    }

    @Test
    void whatAFullDiskHeldUpIsDoneOnceThereIsRoom() throws IOException {
        restart();
        text(7, 1, "left");
        disk.full = true;
        restart();
        air.runSeconds(20);
        disk.full = false;
        air.runSeconds(5);
        disk.full = true;
        air.runSeconds(20);
        disk.full = false;
        air.runSeconds(5);
        restart();
        air.runSeconds(5);

        assertThat(ran()).containsExactly("left");
    }

    @Test
    void aRelayIsStoredLikeAHookOrElseEndsBeforeItsAcknowledgement() throws IOException {
        rig.command = null;
        rig.features.add(ListenerRules.Feature.RELAY);
        restart();
        rig.arrive(datagram(7, 1, "77", "a"));
        for (int i = 0; i < 2; i++) {
            restart();
            air.runSeconds(5);
        }
        assertThat(rig.requests).hasSize(2);
        disk.full = true;
        rig.arrive(datagram(7, 2, "77", "b"));
        assertThat(rig.events).endsWith("printed");
        air.runSeconds(1);

        assertThat(rig.events).endsWith("printed", "00039f0002");
    }
}
