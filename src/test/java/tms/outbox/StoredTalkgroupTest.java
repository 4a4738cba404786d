package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.MemoryFolders;
import tms.protocol.Service;
import tms.station.FakeAir;
import tms.station.FakeStation;
import tms.station.SendPolicy;

class StoredTalkgroupTest {
    private static final Duration MOMENT = Duration.ofMillis(100);

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private OutboxRig rig;
    private FakeAir air;
    private FakeStation first;
    private FakeStation second;

    @BeforeEach
    void open() {
        rig = new OutboxRig(folder, 2, 1);
        air = rig.air;
        first = air.stations.get(0);
        second = air.stations.get(1);
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    private long startOnFirst() {
        return rig.start(FakeAir.config(FakeAir.FIRST));
    }

    private long queueFor(String target, Integer... stations) {
        return rig.queue(
                FakeAir.config(stations),
                FakeAir.request(target, target, Service.NORMAL, FakeAir.POLICY),
                OutboxRig.DAY);
    }

    @Test
    void noChannelWaitsForAnotherOrGetsATextTwice() {
        second.unplugged = true;
        rig.queue("tg:9", "Gas");
        rig.queue("tg:9", "Evacuate");
        rig.start();
        air.runSeconds(3);
        assertThat(first.groupScreens).containsExactly("Gas", "Evacuate");
        assertThat(rig.statuses()).containsOnly("queued");
        rig.kill();
        air.runSeconds(3600);
        second.unplugged = false;
        rig.start();
        air.runSeconds(3);

        assertThat(air.stationsUsed()).containsExactly(0, 0, 1, 1);
        assertThat(second.groupScreens).containsExactly("00:00 Gas", "00:00 Evacuate");
        assertThat(rig.reports).containsExactly("1 sent", "2 sent");
        assertThat(rig.text(1).station()).isZero();
    }

    @Test
    void aRepeatOfATextThatOneStationHasSentIsANewText() {
        second.unplugged = true;
        long id = rig.queue("tg:9", "Gas");
        rig.start();
        air.runSeconds(3);

        assertThat(rig.queue("tg:9", "Gas")).isNotEqualTo(id);
    }

    @Test
    void aTextThatWasCancelledAfterOneStationSentItIsNotCalledSent() {
        second.unplugged = true;
        long id = rig.queue("tg:9", "Gas");
        rig.start();
        air.runFor(MOMENT);
        rig.cancel(id);
        second.unplugged = false;
        air.runSeconds(30);

        assertThat(air.stationsUsed()).containsExactly(0);
        assertThat(rig.statuses()).containsExactly("cancelled");
    }

    @Test
    void aTextGoesOnlyByTheStationsThatItWasQueuedFor() {
        air.channel = id -> 1;
        queueFor("tg:9", FakeAir.SECOND);
        queueFor("7", FakeAir.SECOND);
        queueFor("tg:8", FakeAir.FIRST, FakeAir.SECOND);
        startOnFirst();
        air.runSeconds(10);
        assertThat(air.texts()).containsExactly("tg:8");
        rig.start();
        air.runSeconds(10);

        assertThat(air.stationsUsed()).containsExactly(0, 1, 1, 1);
        assertThat(rig.statuses()).containsExactly("sent", "delivered", "sent");
    }

    @Test
    void onCapacityPlusOneStationsCallIsEnough() {
        rig.policy = new SendPolicy(null, 2, 25, false, true);
        rig.queue("tg:9", "a");
        rig.start();
        air.runSeconds(10);

        assertThat(air.sent).hasSize(1);
        assertThat(rig.statuses()).containsExactly("sent");
    }

    @Test
    void aRefusedTextPausesAsADirectSendDoes() {
        first.refusing = true;
        rig.queue("tg:9", "a");
        startOnFirst();
        air.runSeconds(60);
        first.refusing = false;
        air.runSeconds(20);

        assertThat(air.seconds()).containsExactly(0L, 4L, 12L, 28L, 47L, 66L);
        assertThat(rig.statuses()).containsExactly("sent");
    }

    @ParameterizedTest
    @ValueSource(strings = {"killed", "unplugged", "closed"})
    void aTextIsNotSentUnlessItsWaitWasUndisturbed(String mishap) {
        first.refusing = true;
        first.refusalDelay = Duration.ofMillis(300);
        rig.queue("tg:9", "a");
        long sponsor = startOnFirst();
        air.runFor(MOMENT);
        switch (mishap) {
            case "killed" -> rig.kill();
            case "unplugged" -> first.unplugged = true;
            default -> rig.end(sponsor);
        }
        air.runSeconds(2);
        assertThat(rig.statuses()).containsExactly("queued");
        first.refusing = false;
        first.unplugged = false;
        startOnFirst();
        air.runSeconds(5);

        assertThat(first.groupScreens).containsExactly("a");
        assertThat(rig.statuses()).containsExactly("sent");
    }

    @Test
    void aStopLetsTheWaitEnd() {
        rig.queue("tg:9", "a");
        long sponsor = startOnFirst();
        air.runFor(MOMENT);
        rig.stop();
        air.runSeconds(1);

        assertThat(rig.dispatcher.isStopped(sponsor)).isTrue();
        assertThat(rig.statuses()).containsExactly("sent");
    }

    @ParameterizedTest
    @CsvSource({"false, queued, 1", "true, cancelled, 0"})
    void aLateRefusalPutsTheTextBackUnlessItHasBeenCancelled(boolean cancel, String status, int shown) {
        first.refusing = true;
        first.refusalDelay = Duration.ofSeconds(200);
        long id = rig.queue("tg:9", "a");
        startOnFirst();
        air.runSeconds(100);
        first.refusing = false;
        assertThat(rig.statuses()).containsExactly("sent");
        if (cancel) {
            rig.cancel(id);
        }
        air.runSeconds(101);
        assertThat(rig.statuses()).containsExactly(status);
        air.runSeconds(10);

        assertThat(first.groupScreens).hasSize(shown);
        assertThat(rig.reports.get(1)).isEqualTo("text 1 to tg:9 was refused after all (busy), and waits again");
    }

    @Test
    void aLateRefusalPutsBackOnlyThatStationsPart() {
        second.refusing = true;
        second.refusalDelay = Duration.ofSeconds(2);
        rig.queue("tg:9", "a");
        rig.start();
        air.runSeconds(1);
        second.refusing = false;
        air.runSeconds(20);

        assertThat(air.stationsUsed()).containsExactly(0, 1, 1);
        assertThat(rig.statuses()).containsExactly("sent");
    }
}
