package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tms.protocol.Service;
import tms.station.FakeAir;
import tms.station.Request;

/** An alarm beside radios that are off, long lists and restarts. */
class PressureTest extends DispatchSite {
    private static final Duration WAIT = Duration.ofMinutes(5);

    private void queueList(int first, int count, String text) throws IOException {
        List<List<Request>> list = IntStream.range(first, first + count)
                .mapToObj(id -> List.of(FakeAir.request("" + id, text, Service.NORMAL, rig.policy)))
                .toList();
        rig.add(config, list, OutboxRig.options(OutboxRig.DAY));
    }

    @Test
    void oneSilencePassesARadioOverForAllItsQuestions() {
        air.hears = id -> id != 1;
        IntStream.range(0, 20).forEach(i -> ask("1,2", "Alarm " + i, WAIT));
        rig.start();
        air.runSeconds(18);
        assertThat(screen(2)).isEmpty();
        air.runSeconds(17);
        assertThat(screen(2)).hasSizeGreaterThan(5).first().asString().startsWith("Alarm 0.");
        air.hears = id -> true;
        air.speak(1);
        air.runSeconds(200);
        assertThat(screen(1)).as("it is still tried").hasSize(20);
    }

    @Test
    void manyQuestionsForOneRadioDoNotHideOneForAnother() {
        air.hears = id -> id != 1;
        IntStream.range(0, 40).forEach(i -> ask("1", "Alarm " + i, WAIT));
        ask("2", "Fire", WAIT);
        rig.start();
        air.runSeconds(3);
        assertThat(screen(2)).hasSize(1);
    }

    @Test
    void anAlarmTakesTurnsWithLongListsWhichStillFinish() throws IOException {
        queueList(1000, 300, "list");
        rig.start();
        air.runSeconds(200);
        queueList(2000, 300, "second");
        air.runSeconds(30);
        int before = air.sent.size();
        rig.queue("1", "alarm");
        air.runSeconds(30);
        assertThat(air.texts().subList(before, before + 5)).contains("alarm", "list", "second");
        air.runSeconds(3000);
        assertThat(rig.statuses()).containsOnly("delivered");
    }

    @Test
    void theRetriesOfARefusedListHoldUpNoAlarmAndStillGo() throws IOException {
        queueList(1000, 300, "list");
        air.stations.get(0).refusing = true;
        rig.start();
        air.runSeconds(200); // past its first texts, which are retried like those of a short request

        for (int radio = 1; radio <= 5; radio++) {
            int before = air.sent.size();
            rig.queue("" + radio, "alarm " + radio);
            air.runSeconds(31);
            assertThat(air.texts().subList(before, before + 4)).contains("alarm " + radio);
        }

        air.stations.get(0).refusing = false;
        air.runSeconds(3000);
        assertThat(rig.statuses()).containsOnly("delivered");
    }

    @Test
    void aStreamOfAlarmsDoesNotStarveAList() throws IOException {
        queueList(1000, 100, "list");
        rig.start();
        for (int second = 1; second <= 60; second++) {
            rig.queue("" + second, "alarm");
            air.runSeconds(1);
        }
        assertThat(air.texts().subList(10, air.sent.size())).contains("list", "alarm");
    }

    @Test
    void anImmediateTextGoesBeforeQuestions() {
        IntStream.range(10, 25).forEach(radio -> ask("" + radio, "Alarm", WAIT));
        rig.start();
        air.runSeconds(1);
        int before = air.sent.size();
        rig.queue("1", "Fire", Service.IMMEDIATE, OutboxRig.DAY);
        air.runSeconds(5);
        assertThat(air.texts().get(before)).isEqualTo("Fire");
    }

    @Test
    void aRestartCostsNoBackoff() {
        air.hears = id -> id != 1;
        ask("1,2", "Fire", WAIT);
        rig.start();
        air.runSeconds(3);
        rig.kill();
        rig.start();
        air.runSeconds(22);
        assertThat(screen(2)).hasSize(1);
    }

    @Test
    void aCrashLoopFloodsNoChannel() {
        air.hears = id -> false;
        rig.queue("1", "a");
        for (int start = 0; start < 30; start++) {
            rig.start();
            air.runSeconds(2);
            rig.kill();
        }
        assertThat(air.sent).hasSize(4);
    }
}
