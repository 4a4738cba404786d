package tms.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.outbox.DispatchSite;
import tms.outbox.OutboxRig;
import tms.protocol.Service;
import tms.station.FakeAir;
import tms.station.FakeStation;
import tms.station.Request;

class SilenceTest extends DispatchSite {
    private static final NewQuestion.Rules RULES = NewQuestion.Rules.of(Expectation.DEFAULT, Duration.ofMinutes(1), 1);

    @BeforeEach
    void start() {
        rig.start();
    }

    private List<String> silence(String words) throws IOException {
        List<String> caught = rig.intake(config).silence(words, Duration.ofMinutes(4));
        air.runSeconds(1);
        return caught;
    }

    private Receipt post(String key, String text, boolean resolved, NewQuestion.Rules rules, String... alerts) {
        var listed = new AlertSet(
                Stream.of(alerts)
                        .map(words -> new AlertSet.Alert(words, Instant.EPOCH, true, words))
                        .toList(),
                0,
                "");
        Receipt receipt = rig.raise(
                config,
                rules == null ? "1" : "1,2",
                new Alarm(text, key, resolved, false, alerts.length == 0 ? null : listed),
                rules,
                OutboxRig.options(OutboxRig.DAY));
        air.runSeconds(5);
        return receipt;
    }

    @ParameterizedTest
    @CsvSource({
        "Pump 3 stopped, true",
        "(PUMP  3), true",
        "Pump 3., true",
        "Pump 30 stopped, false",
        "Pump 3.5 bar, false",
        "Heatpump 3, false"
    })
    void onlyWholeWordsMatch(String text, boolean matches) {
        assertThat(new Silence("pump 3", Instant.EPOCH).isIn(text)).isEqualTo(matches);
    }

    @Test
    void atItsEndWhatStillFiresIsShownAndWhatHasNoKeyIsSummedUp() throws IOException {
        silence("pump 3");
        assertThat(post("a", "Pump 3 stopped", false, null).effect()).isEqualTo(Receipt.Effect.HELD);
        post("b", "Pump 3 leaks", false, null);
        post("b", "Pump 3 OK", true, null);
        post(null, "Pump 3 hums", false, null);
        post(null, "Pump 3 smokes", false, null);
        post("c", "Pump 30 stopped", false, null);
        assertThat(screen(1)).containsExactly("Pump 30 stopped");
        air.runSeconds(260);
        assertThat(screen(1))
                .containsExactly("Pump 30 stopped", "Pump 3 stopped", "2 more texts. Newest: Pump 3 smokes");
    }

    @Test
    void anAlarmIsNotMovedBehindAnAllClearWithoutAKey() throws IOException {
        air.hears = id -> false;
        post(null, "Pump 3 stopped", false, null);
        post(null, "RESOLVED: Pump 3", true, null);
        silence("pump 3");
        air.hears = id -> true;
        air.speak(1);
        air.runSeconds(300);

        assertThat(screen(1)).containsExactly("Pump 3 stopped", "RESOLVED: Pump 3");
    }

    @Test
    void anAllClearThatFitsNoAlarmFollowsWhatWasHeld() throws IOException {
        silence("pump 3");
        post(null, "Pump 3 stopped", false, null);
        var allClear = new Alarm("RESOLVED: Pump 3", "pump 3", true, false, null, true);
        rig.raise(config, "1", allClear, null, OutboxRig.options(OutboxRig.DAY));
        air.runSeconds(300);

        assertThat(screen(1)).containsExactly("RESOLVED: Pump 3", "2 more texts. Newest: RESOLVED: Pump 3");
    }

    @Test
    void aSecondSilenceLeavesAnAllClearBehindItsAlarm() throws IOException {
        air.hears = id -> false;
        silence("pump 3");
        post(null, "Pump 3 stopped", false, null);
        post(null, "RESOLVED: Pump 3", true, null);
        rig.intake(config).endSilence("pump 3");
        silence("pump 3");
        rig.intake(config).endSilence("pump 3");
        air.hears = id -> true;
        air.speak(1);
        air.runSeconds(300);

        assertThat(screen(1)).containsExactly("RESOLVED: Pump 3", "2 more texts. Newest: RESOLVED: Pump 3");
    }

    @Test
    void anAllClearFollowsWhatASilenceHeldEvenIfNothingRanAtItsEnd() throws IOException {
        silence("pump 3");
        post(null, "Pump 3 stopped", false, null);
        post(null, "Pump 3 is hot", false, null);
        rig.kill();
        air.runSeconds(250);
        post(null, "RESOLVED: Pump 3", true, null);

        rig.start();
        air.runSeconds(60);

        assertThat(screen(1)).containsExactly("2 more texts. Newest: Pump 3 is hot", "RESOLVED: Pump 3");
    }

    @Test
    void aListThatIsStoredDuringASilenceStillHoldsNoAlarmUp() throws IOException {
        silence("pump 3");
        List<List<Request>> list = IntStream.rangeClosed(100, 140)
                .mapToObj(radio -> List.of(FakeAir.request("" + radio, "list", Service.NORMAL, rig.policy)))
                .toList();
        rig.add(config, list, OutboxRig.options(OutboxRig.DAY));

        post(null, "Fire", false, null);

        assertThat(air.texts().indexOf("Fire")).isBetween(0, 2);
    }

    @Test
    void theAllClearOfAnAlarmThatWasShownIsNotHeld() throws IOException {
        post("pump", "Down", false, null);
        assertThat(silence("PUMP")).containsExactly("Down");
        post("pump", "Very down", false, null);
        post("pump", "OK", true, null);
        air.runSeconds(300);
        assertThat(screen(1)).containsExactly("Down", "OK");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whoeverMayHaveSeenASummaryGetsTheAllClearOfItsAlarm(boolean restartsFirst) throws IOException {
        rig.kill();
        rig.foldAfter = 1;

        post(null, "Lunch", false, null);
        post("pump", "Down", false, null);
        air.onSend = sent -> rig.disk.full = sent.text().contains("Down");
        rig.start();
        air.runSeconds(10);
        rig.kill();
        air.onSend = sent -> {};
        rig.disk.full = false;
        if (restartsFirst) {
            air.stations.get(0).unplugged = true;
            rig.start();
            air.runSeconds(1);
            rig.kill();
            air.stations.get(0).unplugged = false;
        }
        silence("pump");
        post("pump", "OK", true, null);
        rig.start();
        air.runSeconds(300);

        assertThat(screen(1)).containsExactly("Lunch", "1 more text. Newest: Down", "OK");
    }

    @ParameterizedTest
    @CsvSource({"0, true", "600, false"})
    void aTalkgroupIsOwedItsAllClearForAsLongAsTheLastOneMayBeRefused(int quietSeconds, boolean isRefused)
            throws IOException {
        FakeStation station = air.stations.get(0);
        station.quotes = true;
        station.refusalDelay = Duration.ofSeconds(30);
        tellTalkgroup("Down", false);
        station.refusing = isRefused;
        tellTalkgroup("OK", true);
        station.refusing = false;
        air.runSeconds(quietSeconds);
        silence("pump");
        tellTalkgroup("Down", false);
        tellTalkgroup("OK", true);
        air.runSeconds(300);

        assertThat(station.groupScreens).containsExactly("Down", "OK");
    }

    private void tellTalkgroup(String text, boolean resolved) {
        rig.raise(
                config, "tg:9", new Alarm(text, "pump", resolved, false, null), null, OutboxRig.options(OutboxRig.DAY));
        air.runSeconds(5);
    }

    @Test
    void aGroupIsHeldOnlyIfEachOfItsAlertsIs() throws IOException {
        silence("pump 3");
        assertThat(post("g", "1: Pump 3", false, null, "Pump 3").effect()).isEqualTo(Receipt.Effect.HELD);
        post("g", "2: Pump 3, Fire", false, null, "Pump 3", "Fire");
        air.runSeconds(300);
        assertThat(screen(1)).containsExactly("2: Pump 3, Fire");
    }

    @Test
    void anOpenQuestionStopsAndResumes() throws IOException {
        long id = post(null, "Pump 3 stopped", false, RULES).question().id();
        assertThat(silence("pump 3")).containsExactly("Pump 3 stopped");
        air.runSeconds(200);
        assertThat(screen(2)).isEmpty();
        assertThat(rig.question(id).isSilenced()).isTrue();
        assertThat(rig.intake(config).endSilence("Pump 3")).isTrue();
        air.runSeconds(70);
        assertThat(screen(2)).hasSize(1);
    }

    @Test
    void aQuestionThatCameAndWentIsNeverShownAndARollCallIsNeverHeld() throws IOException {
        silence("pump");
        post("pump", "Down", false, RULES);
        post("pump", "OK", true, RULES);
        post(
                null,
                "Pump on fire",
                false,
                new NewQuestion.Rules(Expectation.DEFAULT, Duration.ofMinutes(1), 1, false, true, null));
        air.runSeconds(300);
        assertThat(screen(1)).containsExactly("Pump on fire. Reply OK #101");
    }
}
