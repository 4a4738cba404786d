package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tms.alarm.Question;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.station.FakeAir;
import tms.station.FakeStation;
import tms.station.SendPolicy;

class SilentRadioTest extends DispatchSite {
    private static final int EDGE_RADIOS = Integer.getInteger("tms.seeds", 40);

    private static final Duration WAIT = Duration.ofMinutes(5);

    private List<String> queueTexts(int count) {
        List<String> texts =
                IntStream.range(0, count).mapToObj(i -> "text " + i).toList();
        texts.forEach(text -> rig.queue(config, FakeAir.request("1", text, Service.NORMAL, rig.policy), OutboxRig.DAY));
        return texts;
    }

    private void useHotspot() {
        config = OutboxRig.hotspot();
        air.stations.get(0).proofDelay = Duration.ofSeconds(5);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void allItsTextsGoOutWithinThreeMinutesAndEndUnconfirmed(boolean hasAcknowledged) {
        if (hasAcknowledged) {
            rig.hasAcknowledged(1);
        }
        air.acknowledges = id -> false;
        List<String> texts = queueTexts(10);
        rig.start();
        air.runSeconds(180);
        assertThat(screen(1)).isEqualTo(texts);
        assertThat(rig.statuses()).containsOnly("unconfirmed");
        assertThat(rig.reports)
                .filteredOn(line -> line.contains("Forward to PC"))
                .hasSize(1);
    }

    @Test
    void whileOthersAcknowledgeTheControlStationIsNotBlamed() throws IOException {
        air.acknowledges = id -> id == 2;
        queueTexts(1);
        rig.queue("2", "other");
        rig.start();
        air.runSeconds(180);
        assertThat(new Outbox(rig.store(config)).silence())
                .isEqualTo(new RadioTable.Silence(List.of(Target.radio(1)), false));
        assertThat(String.join("\n", rig.reports))
                .contains("radio 1 answers pings")
                .doesNotContain("Forward to PC");
    }

    @Test
    void oneThatAnswersNoPingButWasJustHeardHoldsNothingUpEither() {
        air.acknowledges = id -> false;
        air.answersPings = id -> false;
        List<String> texts = queueTexts(3);
        rig.start();
        air.runSeconds(1);
        air.speak(1);
        air.runSeconds(180);
        assertThat(screen(1)).isEqualTo(texts);
    }

    @Test
    void onceItIsOffItKeepsItsTextsInOrder() {
        air.acknowledges = id -> false;
        queueTexts(1);
        rig.start();
        air.runSeconds(180);
        air.hears = id -> false;
        rig.queue("1", "a");
        rig.queue("1", "b");
        air.runSeconds(3600);
        assertThat(rig.statuses()).containsExactly("unconfirmed", "queued", "queued");
        air.hears = id -> true;
        air.speak(1);
        air.runSeconds(60);
        assertThat(screen(1)).containsExactly("text 0", "00:03 a", "00:03 b");
    }

    @Test
    void oneThatIsSwitchedOffJustAfterItWasHeardLosesNothing() {
        rig.queue("1", "first");
        rig.start();
        air.runSeconds(5);
        air.hears = id -> false;
        queueTexts(1);
        air.runSeconds(3600);
        assertThat(rig.statuses()).containsExactly("delivered", "queued");
    }

    @Test
    void itsBareOkAnswersItsQuestionButThatOfARadioWhichIsOffDoesNot() {
        air.acknowledges = id -> false;
        air.hears = id -> id == 1;
        long shown = ask("1", "Fire", WAIT);
        long missed = ask("2", "Flood", WAIT);
        rig.start();
        air.runSeconds(5);
        rig.hear(1, "OK");
        air.runSeconds(40);
        rig.hear(2, "OK");
        assertThat(List.of(rig.question(shown).status(), rig.question(missed).status()))
                .containsExactly(Question.Status.ANSWERED, Question.Status.OPEN);
    }

    /** {@code -Dtms.seeds=N} sets the number of radios for each rate. */
    @ParameterizedTest
    @ValueSource(ints = {20, 35, 50, 70})
    void aRadioAtTheEdgeOfCoverageLosesNoText(int lossPercent) {

        var random = new Random(lossPercent);
        air.hears = id -> random.nextInt(100) >= lossPercent;
        air.isHeard = id -> random.nextInt(100) >= lossPercent;
        rig.policy = new SendPolicy(null, 2, SendPolicy.UNPACED, false, false);
        rig.start(config);
        List<Integer> lost = new ArrayList<>();
        for (int radio = 1; radio <= EDGE_RADIOS; radio++) {
            long id =
                    rig.queue(config, FakeAir.request("" + radio, "alarm", Service.NORMAL, rig.policy), OutboxRig.DAY);
            while (rig.text(id).waits()) {
                air.runSeconds(600);
            }
            if (screen(radio).isEmpty()) {
                lost.add(radio);
            }
        }
        assertThat(lost).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 35, 50, 70})
    void throughAHotspotOneAtTheEdgeThatHasAcknowledgedLosesNoTextEither(int lossPercent) {
        config = OutboxRig.hotspot();
        air.stations.get(0).proofDelay = Duration.ofSeconds(2);
        IntStream.rangeClosed(1, EDGE_RADIOS).forEach(rig::hasAcknowledged);

        aRadioAtTheEdgeOfCoverageLosesNoText(lossPercent);
    }

    @Test
    void throughAHotspotAStoredTextOutlastsAHeldSlot() {
        useHotspot();
        air.hears = id -> air.seconds().get(air.sent.size() - 1) > 90;
        queueTexts(1);
        rig.start(config);
        air.runSeconds(600);
        assertThat(air.seconds()).containsExactly(0L, 60L, 180L);
        assertThat(rig.statuses()).containsExactly("delivered");
    }

    @Test
    void aStoredTextWaitsWhileAMastersHotspotsLogInAgain() {
        useHotspot();
        air.stations.get(0).settling = true;
        queueTexts(1);
        rig.start(config);
        air.runSeconds(25);
        assertThat(air.sent).isEmpty();
        air.stations.get(0).settling = false;
        air.runSeconds(10);
        assertThat(rig.statuses()).containsExactly("delivered");
    }

    @Test
    void aHotspotThatHasDiedUnnoticedUsesUpNobodysWait() {
        useHotspot();
        FakeStation hotspot = air.stations.get(0);
        hotspot.dead = true;
        hotspot.proofDelay = Duration.ofSeconds(25);
        ask("1,2", "Fire", Duration.ofSeconds(10));
        rig.start(config);
        air.runSeconds(24);
        hotspot.dead = false;
        air.runSeconds(5);
        assertThat(air.screens).containsOnlyKeys(1);
    }
}
