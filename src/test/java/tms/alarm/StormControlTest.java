package tms.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tms.outbox.DispatchSite;
import tms.outbox.OutboxRig;
import tms.outbox.QueueOptions;

class StormControlTest extends DispatchSite {
    private Duration coolDown;

    private Receipt.Fate post(String key, String text, boolean resolved, boolean urgent) {
        var options = new QueueOptions(OutboxRig.DAY, key, false, null, coolDown);
        Receipt receipt = rig.raise(config, "1", new Alarm(text, key, resolved, urgent, null), null, options);
        air.runSeconds(5);
        return receipt.texts().get(0).fate();
    }

    private Receipt.Fate post(String key, String text) {
        return post(key, text, false, false);
    }

    @Test
    void byDefaultEveryAlarmGoes() {
        rig.start();
        post(null, "Down");
        post(null, "Down");

        assertThat(screen(1)).containsExactly("Down", "Down");
    }

    @Test
    void theSameAlarmIsHeldUntilTheCoolDownHasPassed() {
        coolDown = Duration.ofMinutes(10);
        rig.start();
        post(null, "Down");
        assertThat(post(null, "Down")).isEqualTo(Receipt.Fate.HELD);
        post(null, "Very down");
        air.runSeconds(600);
        post(null, "Down");

        assertThat(screen(1)).containsExactly("Down", "Very down", "Down");
    }

    @Test
    void anAllClearEndsTheCoolDown() {
        coolDown = Duration.ofMinutes(10);
        rig.start();
        post("pump", "Down");
        post("pump", "OK", true, false);
        post("pump", "Down");

        assertThat(screen(1)).containsExactly("Down", "OK", "Down");
    }

    @Test
    void aStormIsFoldedIntoOneSummaryWithTheNewest() {
        rig.foldAfter = 2;
        IntStream.rangeClosed(1, 7).forEach(number -> post(null, "Alarm " + number));
        rig.start();
        air.runSeconds(60);

        assertThat(screen(1)).containsExactly("Alarm 1", "Alarm 2", "5 more texts. Newest: Alarm 7");
        assertThat(rig.statuses()).filteredOn("folded"::equals).hasSize(5);
    }

    @Test
    void questionsUrgentTextsAndTheAllClearOfAShownAlarmAreNeverFolded() {
        rig.foldAfter = 1;
        rig.start();
        post("pump", "Down");
        rig.kill();
        post(null, "Waits");

        assertThat(post(null, "Minor")).isEqualTo(Receipt.Fate.FOLDED);
        assertThat(post(null, "Fire", false, true)).isEqualTo(Receipt.Fate.QUEUED);
        assertThat(post("pump", "OK", true, false)).isEqualTo(Receipt.Fate.QUEUED);
        ask("1", "Gate", Duration.ofMinutes(5));
        rig.start();
        air.runSeconds(60);
        assertThat(screen(1)).contains("Fire", "OK", "Gate. Reply OK #100");
    }
}
