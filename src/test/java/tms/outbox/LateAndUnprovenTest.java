package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import tms.history.History;
import tms.history.HistoryFilter;
import tms.link.Via;
import tms.protocol.Network;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.FakeAir;
import tms.station.Request;

/** Texts that go out late, and texts for radios that cannot acknowledge. */
class LateAndUnprovenTest extends DispatchSite {
    private static final String TIME = "\\d\\d:\\d\\d ";

    @Test
    void aLateTextSaysWhenItWasRaisedWithTheDateOfAnotherDay() {
        rig.queue(config, FakeAir.request("1", "Old", Service.NORMAL, rig.policy), Duration.ofDays(3));
        air.clock.advance(Duration.ofHours(30));
        rig.queue("1", "Late");
        air.clock.advance(Duration.ofMinutes(2));
        rig.queue("1", "In time");
        air.clock.advance(Duration.ofMinutes(4));
        rig.start();
        air.runSeconds(30);
        assertThat(String.join("|", screen(1)))
                .matches("202\\d-\\d\\d-\\d\\d " + TIME + "Old\\|" + TIME + "Late\\|In time");
    }

    @Test
    void aStepOfTheDateMakesNothingLateAndChangesNoRecordedTime() throws IOException {
        rig.history = OutboxRig.DAY;
        long id = rig.queue("1", "Now");
        Instant queued = rig.text(id).times().queued();
        air.machine.step(Duration.ofHours(9));
        rig.start();
        air.runSeconds(30);
        air.machine.step(Duration.ofHours(1));
        assertThat(screen(1)).containsExactly("Now");
        assertThat(rig.text(id).times().queued()).isEqualTo(queued);
        List<Instant> times = new ArrayList<>();
        new History(rig.store)
                .list(
                        new HistoryFilter(Network.DEFAULT, Set.of(), Instant.EPOCH, HistoryFilter.NO_END, "", 0),
                        entry -> times.add(entry.time()));
        assertThat(times).containsExactly(queued);
    }

    @Test
    void aTextThatBecomesLateWhileItsLinkIsDownIsStampedToo() {
        rig.start();
        air.stations.get(0).unplugged = true;
        rig.queue("1", "Evacuate");
        air.runSeconds(600);
        air.stations.get(0).unplugged = false;
        air.runSeconds(60);
        assertThat(screen(1)).singleElement().asString().matches(TIME + "Evacuate");
    }

    @Test
    void aStampThatDoesNotFitGoesFirstAndCutsNoWords() {
        String full = "x".repeat(138);
        rig.queue("1", full);
        air.clock.advance(Duration.ofMinutes(6));
        rig.start();
        air.runSeconds(30);
        assertThat(String.join("|", screen(1))).matches(TIME + "is when the next text was raised\\|" + full);
    }

    private long queueWithoutAck(String words, Duration life) {
        return rig.queue(
                config, new Request(Target.radio(1), new Text(0, false, "", "", words), Via.ANY, rig.policy), life);
    }

    @Test
    void aTextThatCannotBeAcknowledgedIsSentOnceItsRadioAnswersAPing() {
        rig.start();
        long id = queueWithoutAck("Fire", OutboxRig.DAY);
        air.runSeconds(100);
        air.speak(1);
        air.runSeconds(30);
        assertThat(air.texts()).containsExactly("Fire");
        assertThat(rig.text(id).status()).isEqualTo(TextStatus.SENT);
    }

    @Test
    void otherwiseItGoesOnceMoreWhenTheRadioIsHeardAndHoldsNothingUp() {
        air.hears = radio -> false;
        rig.start();
        long first = queueWithoutAck("Fire", OutboxRig.DAY);
        long brief = queueWithoutAck("Doorbell", Duration.ofSeconds(50));
        air.runSeconds(40);
        assertThat(air.texts()).containsExactly("Fire", "Doorbell");
        assertThat(rig.text(first).waits()).isTrue();
        air.runSeconds(40);
        air.hears = radio -> true;
        for (int i = 0; i < 2; i++) {
            air.speak(1);
            air.runSeconds(70);
        }
        assertThat(screen(1)).containsExactly("Fire");
        assertThat(List.of(rig.text(first).status(), rig.text(brief).status())).containsOnly(TextStatus.SENT);
    }

    @Test
    void withTheHistoryOffAFinishedTextsWordsAreErasedWithinADay() {
        rig.start();
        long id = rig.queue("1", "Private");
        air.runSeconds(10);
        air.clock.advance(Duration.ofHours(23));
        air.runSeconds(10);
        assertThat(((Text) rig.text(id).pdu()).body()).isEmpty();
    }
}
