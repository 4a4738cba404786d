package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.alarm.Alarm;
import tms.sharing.DeliverySettings;
import tms.station.FakeStation;

class TiedLinesTest extends DispatchSite {

    private static final Duration WAIT = Duration.ofMinutes(4);

    private void post(String target, String text) {
        var alarm =
                new Alarm(text, text.contains("pump") ? "pump" : null, text.startsWith("OK"), text.endsWith("!"), null);
        rig.raise(config, target, alarm, null, OutboxRig.options(OutboxRig.DAY));
    }

    @Test
    void anUrgentAllClearDoesNotPassItsAlarm() {
        post("1", "Down");
        post("1", "OK!");
        rig.start();
        air.runSeconds(60);

        assertThat(screen(1)).containsExactly("Down", "OK!");
    }

    @Test
    void whatWaitedWithAQuestionKeepsItsPlaceAfterwards() {
        post("1", "OK");
        long question = ask("1", "Gate", WAIT);
        post("1", "Down");
        rig.cancel(1);
        rig.cancelQuestion(question);
        post("1", "OK again");
        rig.work = DeliverySettings.Work.TEXTS;
        rig.start();
        air.runSeconds(60);

        assertThat(screen(1)).containsExactly("Down", "OK again");
    }

    @Test
    void onceTheAllClearHasGoneWhatIsUrgentGoesFirstAgain() {
        post("1", "OK");
        post("1", "Lunch");
        post("1", "Fire!");
        rig.start();
        air.runSeconds(60);

        assertThat(screen(1)).containsExactly("OK", "Fire!", "Lunch");
    }

    @Test
    void anAllClearDoesNotDependOnAQuestionThatHasEnded() {
        post("1", "OK");
        rig.cancelQuestion(ask("1", "Gate", WAIT));
        rig.work = DeliverySettings.Work.TEXTS;
        rig.start();
        air.runSeconds(60);

        assertThat(screen(1)).containsExactly("OK");
    }

    @Test
    void aCommandThatOnlyAsksSendsTheAllClearAheadOfItsQuestion() {
        post("1", "OK");
        ask("1", "Gate", WAIT);
        rig.work = DeliverySettings.Work.QUESTIONS;
        rig.start();
        air.runSeconds(60);

        assertThat(screen(1)).containsExactly("OK", "Gate. Reply OK #100");
    }

    @Test
    void aQuestionDoesNotSitOutTheAllClearsPause() {
        air.hears = id -> false;
        rig.start();
        post("1", "OK");
        air.runSeconds(3600);
        air.hears = id -> true;
        ask("1", "Gate", WAIT);
        air.runSeconds(20);

        assertThat(screen(1)).hasSize(2).endsWith("Gate. Reply OK #100");
    }

    @Test
    void furtherTextsDoNotShortenThatPause() {
        air.hears = id -> false;
        rig.start();
        post("1", "OK");
        ask("1", "Gate", Duration.ofHours(2));
        air.runSeconds(3600);
        air.sent.clear();
        for (int i = 0; i < 10; i++) {
            post("1", "Down " + i);
            air.runSeconds(10);
        }

        assertThat(air.sent).hasSizeLessThanOrEqualTo(1);
    }

    /** The station takes what waits, and says only 12 s later that it has dropped the last of it. */
    private void refuseLate(String lastWords, int nextAfterSeconds, String next) {
        FakeStation station = air.stations.get(0);
        station.quotes = true;
        station.refusalDelay = Duration.ofSeconds(12);
        air.onSend = sent -> station.refusing = sent.text().endsWith(lastWords);
        rig.start();
        air.runSeconds(nextAfterSeconds);
        air.onSend = sent -> station.refusing = false;
        post("tg:9", next);
        air.runSeconds(120);
    }

    @ParameterizedTest
    @CsvSource({"Down, OK, OK/Down/OK", "OK, Down, Down/OK/Down", "Lunch, Down, Down/Lunch"})
    void aTextThatIsRefusedLateIsNotTheLastWordWhereAnAllClearWas(String refused, String next, String shown) {
        post("tg:9", refused);
        refuseLate(refused, 5, next);

        assertThat(air.stations.get(0).groupScreens).containsExactly(shown.split("/"));
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 14})
    void aSummaryThatGoesAgainQuotesNothingThatIsOutOfDate(int allClearAfterSeconds) {
        rig.foldAfter = 1;
        post("tg:9", "Lunch");
        post("tg:9", "No pump");
        refuseLate("No pump", allClearAfterSeconds, "OK pump");

        assertThat(air.stations.get(0).groupScreens).endsWith("1 more text", "OK pump");
    }

    @Test
    void eachStationKeepsATalkgroupsAllClearInPlace() throws IOException {
        rig.close();
        rig = new OutboxRig(folder, 2, 1);
        air = rig.air;
        air.stations.get(1).unplugged = true;
        rig.start();
        post("tg:9", "Down");
        post("tg:9", "OK");
        air.runSeconds(10);
        post("tg:9", "Down!");
        air.runSeconds(10);
        air.stations.get(1).unplugged = false;
        air.runSeconds(120);

        assertThat(air.stations)
                .allSatisfy(station -> assertThat(station.groupScreens).containsExactly("Down", "OK", "Down!"));
    }
}
