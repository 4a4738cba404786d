package tms.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tms.outbox.DispatchSite;
import tms.outbox.OutboxRig;
import tms.outbox.QueueOptions;
import tms.protocol.Service;
import tms.station.FakeAir;

class PlainAlarmTest extends DispatchSite {

    private Receipt.Fate post(String key, String text, boolean resolved, boolean urgent) {
        var options = new QueueOptions(OutboxRig.DAY, key, false, null, 138, true, party -> null);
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
        rig.coolDown = Duration.ofMinutes(10);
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
        rig.coolDown = Duration.ofMinutes(10);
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

    private void postLiving(String text, Duration life) {
        rig.raise(config, "1", Alarm.of(text), null, OutboxRig.options(life));
    }

    @Test
    void aSummaryFollowsTheTextsThatItStandsFor() {
        rig.foldAfter = 1;
        post(null, "First");
        post(null, "Second");
        post("pump", "Down");
        postLiving("Doorbell", Duration.ofSeconds(3));
        post(null, "Third");
        postLiving("Doorbell again", Duration.ofSeconds(3));
        post("pump", "Down", false, true);
        rig.start();
        air.runSeconds(60);
        assertThat(screen(1)).containsExactly("Down", "First", "2 more texts. Newest: Third");
    }

    @Test
    void aFoldedAllClearDoesNotFollowTheNextAlarm() {
        rig.foldAfter = 1;
        post(null, "First");
        post("pump", "Down");
        assertThat(post("pump", "OK", true, false)).isEqualTo(Receipt.Fate.FOLDED);
        post("pump", "Down", false, true);
        rig.start();
        air.runSeconds(60);
        assertThat(screen(1)).containsExactly("Down", "First");
    }

    @Test
    void anAlarmThatFiresAgainAfterItsAllClearIsNotFolded() {
        rig.foldAfter = 1;
        rig.start();
        post("pump", "Down");
        post("pump", "OK", true, false);
        rig.kill();
        post(null, "Waits");
        assertThat(post("pump", "Down")).isEqualTo(Receipt.Fate.QUEUED);
    }

    @Test
    void aTextThatNobodyGotStartsNoCoolDown() {
        rig.coolDown = Duration.ofHours(1);
        postLiving("Down", Duration.ofSeconds(3));
        air.runSeconds(5);
        rig.start();
        assertThat(post(null, "Down")).isEqualTo(Receipt.Fate.QUEUED);
    }

    @Test
    void anAllClearWithoutAKeyEndsCoolDownsAndIsNeverOvertaken() {
        rig.coolDown = Duration.ofHours(1);
        post(null, "Down");
        post(null, "OK", true, false);
        post(null, "Down");
        post(null, "Fire", false, true);
        ask("1", "Gate", Duration.ofMinutes(5));
        rig.start();
        air.runSeconds(60);
        assertThat(screen(1)).containsExactly("Down", "OK", "Fire", "Gate. Reply OK #100", "Down");
    }

    @Test
    void aKeyedTextIsShownAgainButAMereRepeatOnlyAsAReminder() {
        rig.start();
        post("door", "Door open");
        post("door", "Door open");
        var alerts = new AlertSet(List.of(new AlertSet.Alert("a", Instant.EPOCH, true, "Down")), 0, "");
        for (int minutes : new int[] {1, 240, 1}) {
            rig.raise(
                    config,
                    "1",
                    new Alarm("Down", "pump", false, false, alerts),
                    null,
                    OutboxRig.options(OutboxRig.DAY));
            air.runSeconds(60 * minutes);
        }
        assertThat(screen(1)).containsExactly("Door open", "Door open", "Down", "Down");
    }

    @Test
    void aTextOfAListIsEndedByItsKey() throws IOException {
        var options = new QueueOptions(OutboxRig.DAY, "pump", false, null, 138, true, party -> null);
        rig.add(
                config,
                List.of(
                        List.of(FakeAir.request("1", "Down", Service.NORMAL, rig.policy)),
                        List.of(FakeAir.request("2", "Down", Service.NORMAL, rig.policy))),
                options);
        post("pump", "OK", true, false);
        rig.start();
        air.runSeconds(60);
        assertThat(List.of(screen(1), screen(2))).containsExactly(List.of("OK"), List.of("Down"));
    }
}
