package tms.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tms.MemoryFolders;
import tms.outbox.OutboxRig;
import tms.protocol.Service;
import tms.station.FakeAir;
import tms.system.MachineClock;
import tms.system.Platform;

class StoredClockTest {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final Duration TWO_DAYS = Duration.ofDays(2);

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private OutboxRig rig;
    private FakeAir air;

    @BeforeEach
    void open() {
        rig = new OutboxRig(folder, 1, 1);
        air = rig.air;
        air.hears = id -> false;
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    private Duration lifeLeft(long id) {
        Instant expires = rig.text(id).times().expires();
        return Duration.between(air.machine.read().calendar(), expires);
    }

    @ParameterizedTest
    @ValueSource(longs = {172_800, -172_800, 20, -20})
    void withinOneBootAStepChangesNoAgeAndNoWait(long stepSeconds) {
        long id = rig.queue("1", "a", Service.NORMAL, Duration.ofSeconds(200));
        rig.start();
        air.runSeconds(30);
        air.machine.step(Duration.ofSeconds(stepSeconds));
        assertThat(lifeLeft(id)).isEqualTo(Duration.ofSeconds(170));
        air.runSeconds(600);

        assertThat(air.seconds()).containsExactly(0L, 60L, 180L);
        assertThat(rig.statuses()).containsExactly("expired");
    }

    @Test
    void aStepBackRevivesNothing() {
        rig.queue("1", "a", Service.NORMAL, Duration.ofSeconds(1));
        air.runSeconds(2);
        air.machine.step(TWO_DAYS.negated());

        assertThat(rig.statuses()).containsExactly("expired");
    }

    @Test
    void afterARebootTheCalendarCountsTheTimeThatTheMachineWasOff() {
        long id = rig.queue("1", "a", Service.NORMAL, Duration.ofDays(3));
        air.clock.advance(TWO_DAYS);
        air.machine.reboot();
        air.machine.step(TWO_DAYS.negated()); // a Raspberry Pi starts with the time at which it stopped
        assertThat(lifeLeft(id)).isEqualTo(Duration.ofDays(3));
        air.machine.step(TWO_DAYS);

        assertThat(lifeLeft(id)).isEqualTo(Duration.ofDays(1));
    }

    @Test
    void aTextFromTheFutureIsTakenAsNewAndThenSurvivesTheStepToTheRightDate() {
        long id = rig.queue("1", "a", Service.NORMAL, HOUR);
        air.machine.reboot();
        air.machine.step(Duration.ofDays(-20_000));
        assertThat(lifeLeft(id)).isEqualTo(HOUR);
        air.runSeconds(60);
        air.machine.step(Duration.ofDays(20_000));

        assertThat(lifeLeft(id)).isEqualTo(HOUR.minusSeconds(60));
    }

    @Test
    void withoutAnUptimeATryInTheFutureIsTakenAsNow() {
        air.machine.linux = false;
        long id = rig.queue("1", "a", Service.NORMAL, HOUR);
        rig.start();
        air.runSeconds(90); // tried at 0 and at 60 s, and next due at 180 s
        air.machine.step(TWO_DAYS.negated());
        assertThat(lifeLeft(id)).isEqualTo(HOUR.minusSeconds(60));
        air.runSeconds(130);

        assertThat(air.seconds()).containsExactly(0L, 60L, 210L);
    }

    @Test
    void theSystemsClockTellsAnUptimeThatMovesWithTheCalendar() throws InterruptedException {
        assumeTrue(Platform.current() == Platform.LINUX);
        MachineClock clock = MachineClock.system();
        MachineClock.Reading before = clock.read();
        Thread.sleep(50);

        assertThat(before.bootId()).hasSize(36);
        assertThat(clock.read().since(before)).isGreaterThanOrEqualTo(Duration.ofMillis(40));
    }
}
