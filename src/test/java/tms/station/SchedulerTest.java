package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.FakeClock;
import tms.link.Arrival;
import tms.protocol.Ack;
import tms.protocol.Airtime;
import tms.protocol.IcmpError;
import tms.protocol.Service;
import tms.station.Outcome.Status;

class SchedulerTest {
    private static final Duration MOMENT = Duration.ofSeconds(3);

    private final FakeAir air = new FakeAir(null);

    private void assertOutcome(long id, Status status, int attempts) {
        assertThat(air.outcomes.get(id))
                .extracting(Outcome::status, Outcome::attempts)
                .containsExactly(status, attempts);
    }

    @Property(seed = "12", tries = 10)
    void aThousandRadiosOverALossyChannel(@ForAll long seed) {
        var random = new Random(seed);
        var lossy = new FakeAir(null);
        Set<Integer> off = random.ints(1, 1001).distinct().limit(200).boxed().collect(Collectors.toSet());
        lossy.hears = id -> !off.contains(id) && random.nextInt(10) > 0;
        lossy.isHeard = id -> random.nextInt(10) > 0;
        IntStream.rangeClosed(1, 1000).forEach(id -> lossy.add(Integer.toString(id), "Muster at 6"));
        lossy.run();

        assertThat(lossy.outcomes).hasSize(1000);
        lossy.outcomes.forEach((id, outcome) -> assertThat(
                        outcome.status() == Status.UNCONFIRMED || lossy.screens.containsKey(id.intValue()))
                .isTrue());
        assertThat(lossy.outcomes.values().stream()
                        .filter(outcome -> outcome.status() == Status.DELIVERED)
                        .count())
                .isBetween(780L, 800L);
        assertThat(lossy.screens.values()).allMatch(texts -> texts.size() == 1);
        assertThat(lossy.mostBuffered).isEqualTo(1);
        int size = lossy.sent.get(0).size();
        long allowed =
                Math.round(1.05 * 4 * lossy.sent.size() * Airtime.flight(size).toMillis())
                        + 3 * Airtime.retryWait(size).toMillis();
        assertThat(Duration.between(FakeClock.START, lossy.clock.instant()))
                .isLessThanOrEqualTo(Duration.ofMillis(allowed));
    }

    @Test
    void silenceIsRetriedWithTheSameNumberAndEndsUnconfirmed() {
        air.isHeard = id -> false;
        long id = air.add("1234", "Hi");
        air.run();
        assertOutcome(id, Status.UNCONFIRMED, 3);
        assertThat(air.outcomes.get(id).elapsed())
                .isEqualTo(Airtime.retryWait(14).multipliedBy(3));
        assertThat(air.screens.get(1234)).containsExactly("Hi");
    }

    @Test
    void onlyThatRadioWithThatNumberConfirms() {
        air.hears = id -> false;
        long id = air.add("pc:1234", "Hi");
        air.runFor(MOMENT);
        air.receive("12.0.0.77", new Ack(air.lastSeq(), false));
        air.receive("10.0.4.210", new Ack(air.lastSeq(), false));
        air.receive("12.0.4.210", new Ack(air.lastSeq() + 1, false));
        air.receive("12.0.4.210", new Ack(null, false));
        assertThat(air.outcomes).isEmpty();
        air.receive("12.0.4.210", new Ack(air.lastSeq(), false));
        assertOutcome(id, Status.DELIVERED, 1);
    }

    @Test
    void aNegativeAcknowledgementIsNotRetried() {
        air.hears = id -> false;
        long id = air.add("1234", "Hi");
        air.runFor(MOMENT);
        air.receive("12.0.4.210", new Ack(air.lastSeq(), true));
        air.run();
        assertOutcome(id, Status.REJECTED, 1);
    }

    @Test
    void icmpEndsEachWaitAndTheLastGivesItsMeaning() {
        air.hears = id -> false;
        long id = air.add("1234", "Hi");
        for (int i = 0; i < 3; i++) {
            air.runFor(MOMENT);
            air.scheduler.accept(new Arrival.Bounce(0x0C0004D2, 4007, new IcmpError(3, 0)));
        }
        assertOutcome(id, Status.UNREACHABLE, 3);
        assertThat(air.outcomes.get(id).error()).contains("no PC is attached");
    }

    @Test
    void textsToOneRadioKeepTheirOrderAndHoldUpNoOther() {
        air.hears = id -> id != 1;
        air.add("1", "a");
        air.add("1", "b");
        long group = air.add("tg:1", "c");
        air.run();
        assertThat(air.texts()).containsExactly("a", "c", "a", "a", "b", "b", "b");
        assertOutcome(group, Status.SENT, 1);
    }

    @ParameterizedTest
    @CsvSource({"false, 30", "true, 3"})
    void aListRetriesLastAndAStreamAtOnce(boolean stream, int place) {
        air.hears = id -> id != 1;
        var policy = new Policy(Duration.ofMillis(1500), 1, 100, stream);
        IntStream.rangeClosed(1, 30).forEach(id -> air.add(FakeAir.request("" + id, "" + id, Service.NORMAL, policy)));
        air.run();
        assertThat(air.texts().lastIndexOf("1")).isEqualTo(place);
    }

    @Test
    void anUrgentTextPassesABroadcastAndATextThatWaitsForTheSameRadio() {
        air.hears = id -> false;
        IntStream.rangeClosed(1, 20).forEach(id -> air.add("" + id, "routine"));
        air.runFor(MOMENT);
        int before = air.sent.size();
        air.hears = id -> true;
        air.add(FakeAir.request("1", "alarm", Service.PRIORITY, FakeAir.POLICY));
        air.run();
        assertThat(air.texts().get(before)).isEqualTo("alarm");
        assertThat(air.screens.get(1)).containsExactly("alarm", "routine");
    }

    @Test
    void commandsTakeTurns() {
        IntStream.rangeClosed(1, 20).forEach(id -> air.add("" + id, "list"));
        air.scheduler.add(
                new FakeAir(null), 1, FakeAir.request("99", "single", Service.NORMAL, FakeAir.POLICY), Progress.NONE);
        air.run();
        assertThat(air.texts().indexOf("single")).isEqualTo(1);
    }

    @Test
    void cancellingAndAPulledCableGiveHonestOutcomes() {
        air.hears = id -> false;
        long tried = air.add("1", "a");
        long untouched = air.add("1", "b");
        air.runFor(MOMENT);
        air.scheduler.cancel(air);
        air.unplugged = true;
        long failed = air.add("2", "c");
        air.run();
        assertOutcome(tried, Status.UNCONFIRMED, 1);
        assertOutcome(untouched, Status.NOT_SENT, 0);
        assertThat(air.outcomes.get(failed))
                .isEqualTo(new Outcome(Status.NOT_SENT, null, 0, Duration.ZERO, "no route", true));
    }

    @Test
    void aRequestFromAnEarlierOwnerKeepsItsNumberAndItsWait() {
        var progress = new Progress(1, 9, FakeClock.START, FakeClock.START.plusSeconds(7));
        air.scheduler.add(air, 1, FakeAir.request("1", "a", Service.NORMAL, FakeAir.POLICY), progress);
        air.run();
        assertOutcome(1, Status.DELIVERED, 2);
        assertThat(air.sent).singleElement().extracting(FakeAir.Sent::time).isEqualTo(progress.deadline());
        assertThat(air.lastSeq()).isEqualTo(9);
    }

    @Test
    void aRadioThatMissed31TextsStillShowsTheNext() {
        for (int i = 0; i <= 32; i++) {
            boolean inRange = i % 32 == 0;
            air.hears = id -> inRange;
            air.add("1", "text " + i);
            air.run();
        }
        assertThat(air.screens.get(1)).containsExactly("text 0", "text 32");
    }

    @Test
    void aHundredThousandMessagesEachGetAnOutcome() {
        IntStream.range(0, 100_000).forEach(i -> air.add("" + (1 + i % 2 * i), "Hi"));
        air.run();
        assertThat(air.outcomes.values().stream()
                        .filter(outcome -> outcome.status() == Status.DELIVERED)
                        .count())
                .isEqualTo(100_000);
    }
}
