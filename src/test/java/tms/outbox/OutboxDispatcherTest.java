package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.FakeClock;
import tms.MemoryFolders;
import tms.link.Via;
import tms.link.control.ControlStationConfig;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Network;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.sharing.PresenceFile;
import tms.station.FakeAir;
import tms.station.FakeStation;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.store.Store;

class OutboxDispatcherTest {
    private static final Duration MOMENT = Duration.ofMillis(100);

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private OutboxRig rig;
    private FakeAir air;
    private FakeStation station;

    @BeforeEach
    void open() {
        rig = new OutboxRig(folder, 1, 1);
        air = rig.air;
        station = air.stations.get(0);
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    @Test
    void aQueuedTextGoesAtOnceAndItsOutcomeIsStored() {
        rig.start();
        air.runSeconds(2);
        int idleBefore = rig.idleReports;
        long id = rig.queue("1", "a");
        air.runFor(Duration.ZERO);
        assertThat(air.seconds()).containsExactly(2L);
        assertThat(rig.idleReports).isEqualTo(idleBefore).isPositive();
        air.runSeconds(2);

        assertThat(rig.text(id))
                .extracting(QueuedText::status, QueuedText::tries, QueuedText::seq, QueuedText::station)
                .containsExactly(TextStatus.DELIVERED, 1, air.numbers().get(0), FakeAir.FIRST);
        assertThat(rig.reports).containsExactly("1 delivered");
        assertThat(rig.idleReports).isGreaterThan(idleBefore);
    }

    @Test
    void whatAKilledWriterLeftIsFoundByASlowLook() {
        rig.queue("2", "first");
        rig.start();
        air.runSeconds(10);
        air.runSeconds(60);
        rig.store(FakeAir.config(), FakeAir.request("1", "a", Service.NORMAL, FakeAir.POLICY), OutboxRig.DAY);
        air.runSeconds(5);

        assertThat(air.texts()).containsExactly("first", "a");
    }

    @Test
    void aSilentRadioIsTriedAfterAMinuteAndThenLessAndLessOftenWithOneNumber() {
        air.hears = id -> false;
        rig.queue("1", "first", Service.NORMAL, Duration.ofHours(2));
        rig.queue("1", "behind", Service.NORMAL, Duration.ofHours(1));
        rig.start();
        air.runFor(Duration.ofHours(3));

        assertThat(air.seconds()).containsExactly(0L, 60L, 180L, 420L, 900L, 1860L, 3660L, 5460L);
        assertThat(air.sent.stream().map(sent -> ((Text) sent.pdu()).seq()).distinct())
                .hasSize(1);
        assertThat(rig.reports).containsExactly("2 expired", "1 expired");
    }

    @Test
    void hearingARadioMakesItsTextDueAtMostOnceAMinute() {
        rig.hasAcknowledged(1);
        air.hears = id -> false;
        rig.queue("1", "a");
        rig.queue("1", "b");
        rig.start();
        for (int i = 0; i < 13; i++) {
            air.runSeconds(5);
            air.hears = id -> air.sent.size() > 2;
            air.speak(1);
        }
        air.runSeconds(5);

        assertThat(air.seconds()).containsExactly(0L, 5L, 65L, 66L);
        assertThat(rig.reports).containsExactly("1 delivered", "2 delivered");
    }

    @Test
    void aRadioThatWasHeardWhileNothingDeliveredIsTriedAtTheStart() throws IOException {
        air.hears = id -> false;
        List.of("1", "2", "3").forEach(to -> rig.queue(to, to));
        rig.start();
        air.runSeconds(25);
        rig.kill();
        air.startScheduler(rig.folder, new Random(1));
        air.new User();
        air.speak(1);
        air.transmit(2, Ars.of(Ars.Kind.DEREGISTER));
        air.scheduler = null;
        Files.createDirectory(folder.resolve("heard-12.0.4.0"));
        rig.start();
        air.runSeconds(10);

        assertThat(air.texts()).containsExactly("1", "2", "3", "1");
    }

    @Test
    void retriesYieldToAllElse() {
        air.hears = id -> id > 20;
        IntStream.rangeClosed(1, 10).forEach(id -> rig.queue("" + id, "old"));
        rig.start();
        air.runSeconds(59);
        FakeAir.User direct = air.new User();
        IntStream.rangeClosed(21, 30).forEach(id -> direct.add("" + id, "direct"));
        rig.queue("31", "new");
        air.runSeconds(120);

        assertThat(air.texts().subList(10, 21)).doesNotContain("old");
        assertThat(air.texts().get(21)).isEqualTo("old");
    }

    @Test
    void anUrgentTextGoesAheadOfLowerClassesAndOrderHoldsWithinAClass() {
        rig.queue("1", "routine 1");
        rig.queue("1", "priority 1", Service.PRIORITY, OutboxRig.DAY);
        rig.queue("1", "routine 2", Service.UNBUFFERED, OutboxRig.DAY);
        rig.queue("1", "immediate", Service.UNBUFFERED_IMMEDIATE, OutboxRig.DAY);
        rig.queue("1", "priority 2", Service.PRIORITY, OutboxRig.DAY);
        rig.start();
        air.runSeconds(20);

        assertThat(air.screens.get(1))
                .containsExactly("immediate", "priority 1", "priority 2", "routine 1", "routine 2");
    }

    @Test
    void anUrgentTextPassesOneThatWaitsForItsNextTryAndABacklogForOthers() {
        air.hears = id -> id != 1;
        rig.queue("1", "routine");
        IntStream.rangeClosed(2, 60).forEach(id -> rig.queue("" + id, "list"));
        rig.start();
        air.runSeconds(30);
        int before = air.sent.size();
        air.hears = id -> true;
        rig.queue("1", "alarm", Service.IMMEDIATE, OutboxRig.DAY);
        air.runSeconds(60);

        assertThat(air.texts().get(before)).isEqualTo("alarm");
        assertThat(air.screens.get(1)).containsExactly("alarm", "routine");
    }

    @Test
    void aTextThatIsCancelledWhileItWaitsItsTurnNeverGoesEvenIfNobodyIsWoken() throws IOException {
        rig.queue("1", "first");
        long wrong = rig.queue("2", "wrong");
        rig.start();
        air.runFor(MOMENT);
        assertThat(rig.outbox.cancel(List.of(wrong))).allMatch(QueuedText::isCancelled);
        air.runSeconds(120);

        assertThat(air.texts()).containsExactly("first");
    }

    @Test
    void aCancelIsNotCompleteWhileAPermitIsOutstanding() {
        rig.disk.delay = () -> Duration.ofMillis(40);
        long id = rig.queue("1", "a");
        rig.start();
        air.runFor(Duration.ofMillis(70));
        rig.cancel(id);
        assertThat(rig.inFlight(id)).isEqualTo(Outbox.InFlight.PERMITTED);
        air.runFor(MOMENT);
        assertThat(rig.inFlight(id)).isEqualTo(Outbox.InFlight.TRANSMITTED);
        air.runSeconds(2);

        assertThat(rig.inFlight(id)).isEqualTo(Outbox.InFlight.NONE);
        assertThat(rig.statuses()).as("it was a moment too late").containsExactly("delivered");
    }

    @Test
    void aDeadDeliverersPermitHoldsUpNoCancel() {
        rig.disk.delay = () -> Duration.ofMillis(40);
        long id = rig.queue("1", "a");
        rig.start();
        air.runFor(Duration.ofMillis(70));
        rig.kill();

        assertThat(rig.inFlight(id)).isEqualTo(Outbox.InFlight.NONE);
    }

    @Test
    void aCancelledTextThatIsNotAnsweredSoonMakesWayForTheNext() {
        air.hears = id -> false;
        long wrong = rig.queue("1", "wrong");
        rig.start();
        air.runSeconds(4);
        rig.cancel(wrong);
        rig.queue("1", "right");
        air.runSeconds(1);

        assertThat(air.texts()).containsExactly("wrong", "right");
    }

    @ParameterizedTest
    @CsvSource({"50, 0", "70, 0", "90, 1"})
    void expiryIsCheckedAsTheTextIsTransmitted(int lifeMillis, int transmissions) {
        rig.disk.delay =
                () -> Duration.ofMillis(40); // scanned at 20 ms, permitted at 60 ms, and due on the air at 80 ms
        rig.queue("1", "a", Service.NORMAL, Duration.ofMillis(lifeMillis + 20 * transmissions));
        rig.start();
        air.runSeconds(10);

        assertThat(air.sent).hasSize(transmissions);
        assertThat(rig.statuses()).containsExactly(transmissions == 0 ? "expired" : "delivered");
    }

    @Test
    void aLinkThatIsDownCostsNoTryAndAnExpiredOrCancelledTextNeverGoes() {
        station.unplugged = true;
        rig.queue("1", "stale", Service.NORMAL, Duration.ofMinutes(5));
        long wrong = rig.queue("2", "wrong");
        long right = rig.queue("2", "right");
        rig.start();
        air.runSeconds(600);
        rig.cancel(wrong);
        air.runFor(MOMENT);
        station.unplugged = false;
        air.runSeconds(5);

        assertThat(air.texts()).containsExactly("00:00 right");
        assertThat(rig.statuses()).containsExactly("expired", "cancelled", "delivered");
        assertThat(rig.text(right).tries()).isEqualTo(1);
    }

    @Test
    void aTextWhoseAnswerAnOutageMayHaveCostGoesAgainWithinItsTry() {
        long id = rig.queue("1", "a");
        rig.start();
        air.runFor(MOMENT);
        station.unplugged = true;
        air.runSeconds(25);
        station.unplugged = false;
        air.runSeconds(5);

        assertThat(air.seconds()).containsExactly(0L, 25L);
        assertThat(rig.text(id))
                .extracting(QueuedText::status, QueuedText::tries)
                .containsExactly(TextStatus.DELIVERED, 1);
    }

    @Test
    void aSlowDatabaseHoldsUpOtherTrafficOnlyForAMomentAndStillGetsItsTurn() {
        rig.queue("1", "stored");
        rig.start();
        var uses = new AtomicInteger();
        rig.disk.delay = () -> Duration.ofSeconds(Math.min(1, uses.getAndIncrement())); // only the first scan is quick
        air.runFor(MOMENT);
        FakeAir.User direct = air.new User();
        IntStream.rangeClosed(2, 60).forEach(id -> direct.add("" + id, "direct"));
        air.runSeconds(20);

        assertThat(Duration.between(FakeClock.START, air.sent.get(0).time())).isEqualTo(Duration.ofMillis(200));
        assertThat(air.texts().get(0)).isEqualTo("direct");
        assertThat(air.texts()).containsOnlyOnce("stored");
    }

    @Test
    void aFullDiskLosesNoOutcomeAndAllGoesOnOnceThereIsRoom() {
        rig.queue("1", "a");
        rig.queue("1", "b");
        rig.start();
        air.runFor(MOMENT);
        rig.disk.full = true;
        air.runSeconds(100);
        assertThat(air.texts()).containsExactly("a");
        rig.disk.full = false;
        air.runSeconds(7);

        assertThat(air.texts()).containsExactly("a", "b");
        assertThat(rig.statuses()).containsOnly("delivered");
        assertThat(rig.reports).contains("the disk is full");
    }

    @Test
    void aFaultOfThisMachineIsReportedAndPausesTheText() {
        station.sendFault = "no buffer";
        long id = rig.queue("1", "a");
        rig.start();
        air.runSeconds(30);
        assertThat(rig.reports).containsExactly("no buffer");
        assertThat(rig.text(id).error()).isEqualTo("no buffer");
        station.sendFault = null;
        air.runSeconds(35);

        assertThat(air.seconds()).containsExactly(60L);
        assertThat(rig.text(id).error()).isNull();
    }

    @Test
    void aRefusedPrivateTextPausesBrieflyTwiceAndThenAsAfterSilence() {
        station.refusing = true;
        long id = rig.queue("1", "a");
        rig.start();
        air.runSeconds(200);

        assertThat(air.seconds()).containsExactly(0L, 4L, 12L, 72L, 192L);
        assertThat(rig.text(id).error()).isEqualTo("busy");
    }

    @Test
    void aRejectionIsFinal() {
        air.hears = id -> false;
        rig.queue("1", "a");
        rig.start();
        air.runSeconds(1);
        air.transmit(1, new Ack(air.numbers().get(0), true));
        air.runSeconds(200);

        assertThat(rig.reports).containsExactly("1 rejected");
        assertThat(air.sent).hasSize(1);
    }

    @Test
    void aKilledDelivererShowsNothingTwice() {
        air.isHeard = id -> air.sent.size() > 1;
        rig.queue("1", "a");
        rig.start();
        air.runSeconds(2);
        rig.kill();
        rig.start();
        air.runSeconds(70);

        assertThat(air.seconds()).containsExactly(0L, 2L);
        assertThat(air.screens.get(1)).containsExactly("a");
    }

    @Test
    void aNumberThatTheUserChoseIsUsed() {
        rig.queue("1", "before");
        rig.queue(
                FakeAir.config(),
                FakeAir.request("1", "a", Service.NORMAL, FakeAir.POLICY).numbered(30, Request.Numbering.FIXED),
                OutboxRig.DAY);
        rig.start();
        air.runSeconds(5);

        assertThat(air.numbers()).hasSize(2).endsWith(30);
    }

    @Test
    void twoDeliverersSendNothingTwiceAndOnlyForTheirOwnNetwork() {
        IntStream.rangeClosed(1, 40).forEach(id -> rig.queue("" + (1 + id % 7), "text " + id));
        rig.start(new ControlStationConfig(new Network(13, 225), List.of(), false, 0, null));
        rig.start(OutboxRig.hotspot());
        air.runSeconds(10);
        assertThat(air.sent).isEmpty();
        rig.start();
        rig.start();
        air.runSeconds(200);

        assertThat(air.texts()).hasSize(40).doesNotHaveDuplicates();
    }

    @Test
    void aListenerOnAnotherPortLeavesAloneWhatItCouldNotHearAnswered() {
        rig.queue("1", "asks");
        rig.queue(
                FakeAir.config(),
                new Request(Target.radio(2), new PlainText("does not"), Via.ANY, FakeAir.POLICY),
                OutboxRig.DAY);
        rig.start(new ControlStationConfig(Network.DEFAULT, List.of(), false, 0, 5000));
        air.runSeconds(10);

        assertThat(air.texts()).containsExactly("does not");
        assertThat(rig.idleReports).isPositive();
    }

    @Test
    void onlyATalkgroupTextDependsOnTheGroupNetwork() {
        var other = new ControlStationConfig(new Network(12, 226), List.of(), false, 0, null);
        rig.queue(other, FakeAir.request("tg:9", "group", Service.NORMAL, FakeAir.POLICY), OutboxRig.DAY);
        rig.queue(other, FakeAir.request("1", "private", Service.NORMAL, FakeAir.POLICY), OutboxRig.DAY);
        rig.start();
        air.runSeconds(10);

        assertThat(air.texts()).containsExactly("private");
    }

    @Test
    void aDelivererTidies() {
        long id = rig.queue("1", "a");
        rig.start();
        air.runSeconds(5);
        air.clock.advance(Duration.ofDays(29));
        air.runSeconds(10);
        assertThat(rig.text(id)).isNotNull();
        air.clock.advance(Duration.ofDays(2));
        air.runSeconds(10);

        assertThat(rig.text(id)).isNull();
    }

    @Test
    void stoppingStartsNoTryAndLeavesTheRestDue() {
        List.of("1", "2").forEach(to -> rig.queue(to, to));
        long sponsor = rig.start();
        air.runFor(MOMENT);
        rig.stop();
        air.runSeconds(1);
        assertThat(rig.dispatcher.isStopped(sponsor)).isTrue();
        rig.end(sponsor);
        air.runSeconds(1);
        assertThat(PresenceFile.running(rig.folder)).isEmpty();
        assertThat(air.texts()).containsExactly("1");
        rig.start();
        air.runSeconds(2);
        assertThat(air.texts()).containsExactly("1", "1", "2");
    }

    @Test
    void throughAHotspotSilenceIsFinalAfterTheRetriesUnlessTheRadioHasEverAcknowledged() {
        var once = new SendPolicy(null, 0, 25, false, false);
        var twice = new SendPolicy(null, 1, 25, false, false);
        rig.queue(OutboxRig.hotspot(), FakeAir.request("3", "heard", Service.NORMAL, once), OutboxRig.DAY);
        rig.start(OutboxRig.hotspot());
        air.runSeconds(5);
        air.hears = id -> false;
        rig.queue(OutboxRig.hotspot(), FakeAir.request("1", "once", Service.NORMAL, once), OutboxRig.DAY);
        rig.queue(OutboxRig.hotspot(), FakeAir.request("2", "twice", Service.NORMAL, twice), OutboxRig.DAY);
        rig.queue(OutboxRig.hotspot(), FakeAir.request("3", "known", Service.NORMAL, once), OutboxRig.DAY);
        air.runSeconds(5);
        air.speak(2);
        air.runSeconds(5);
        assertThat(air.sent).as("a try that is under way ends first").hasSize(4);
        air.runSeconds(200);

        assertThat(air.texts()).containsExactly("heard", "once", "twice", "known", "twice", "known", "known");
        assertThat(air.seconds().get(4)).isLessThan(30);
        assertThat(rig.statuses()).containsExactly("delivered", "unconfirmed", "unconfirmed", "queued");
    }

    @Test
    void aTryThatADeadHotspotDroppedDoesNotCount() {
        station.proofDelay = Duration.ofSeconds(25);
        station.dead = true;
        rig.queue(
                OutboxRig.hotspot(),
                FakeAir.request("1", "a", Service.NORMAL, new SendPolicy(null, 0, 25, false, false)),
                OutboxRig.DAY);
        rig.start(OutboxRig.hotspot());
        air.runSeconds(22);
        station.dead = false;
        air.runSeconds(10);

        assertThat(air.seconds()).containsExactly(0L, 25L);
        assertThat(rig.statuses()).containsExactly("delivered");
    }

    @Test
    void aTextThatWasEditedToATargetThatItsLinkCannotReachEndsUnsentAndTheNextGoes() throws IOException {
        var hotspot = OutboxRig.hotspot();
        long edited = rig.store(hotspot, FakeAir.request("1", "a", Service.NORMAL, rig.policy), OutboxRig.DAY);
        rig.store(hotspot, FakeAir.request("2", "b", Service.NORMAL, rig.policy), OutboxRig.DAY);
        try (var store = rig.store) {
            store.write(
                    Store.Durability.KILL, tx -> tx.update("UPDATE texts SET target = 'pc:1' WHERE id = ?", edited));
        }
        rig.start(hotspot);
        air.runSeconds(2);

        assertThat(air.texts()).containsExactly("b");
        assertThat(rig.reports).containsExactly("1 not_sent", "2 delivered");
    }

    @Test
    void commandsThatDeliverAtOnceShareTheSlowestPace() {
        rig.policy = new SendPolicy(null, 0, 100, false, false);
        rig.start();
        rig.policy = new SendPolicy(null, 0, 10, false, false);
        rig.start();
        IntStream.range(0, 20).forEach(n -> rig.queue("tg:9", "text " + n));
        air.runSeconds(20);
        assertThat(air.texts()).hasSizeBetween(5, 15);
        air.runSeconds(200);
        assertThat(air.texts()).hasSize(20).doesNotHaveDuplicates();
    }
}
