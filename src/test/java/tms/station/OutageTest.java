package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import tms.FakeClock;
import tms.protocol.Service;
import tms.protocol.Target;

class OutageTest {
    private static final SendPolicy STREAM = new SendPolicy(null, 0, 25, true, false);

    private final FakeAir air = new FakeAir(1);
    private final FakeStation station = air.stations.get(0);

    @Test
    void aListGivesUpAfterAMinuteDown() {
        air.hears = id -> false;
        long tried = air.add("1", "a");
        long behind = air.add("1", "b");
        air.runFor(Duration.ofSeconds(5));
        station.unplugged = true;
        air.runFor(Duration.ofSeconds(59));
        assertThat(air.outcomes).isEmpty();
        assertThat(air.user.told).containsExactly("the link is down; no route");
        air.runFor(Duration.ofSeconds(2));
        air.assertOutcome(tried, Outcome.Status.UNCONFIRMED, 1);
        assertThat(air.outcomes.get(behind))
                .isEqualTo(new Outcome(
                        Outcome.Status.NOT_SENT, null, 0, Duration.ZERO, 0, "gave up after 60 s; no route", true));
    }

    @Test
    void aStreamWaitsForEverAndASilenceOfTheLinksMakingCostsNoTry() {
        long first = air.add(FakeAir.request("1", "a", Service.NORMAL, STREAM));
        long second = air.add(FakeAir.request("1", "b", Service.NORMAL, STREAM));
        air.runFor(Duration.ofMillis(100));
        station.unplugged = true;
        air.runFor(Duration.ofHours(1));
        station.unplugged = false;
        air.run();
        air.assertOutcome(first, Outcome.Status.DELIVERED, 2);
        air.assertOutcome(second, Outcome.Status.DELIVERED, 1);
        assertThat(air.screens.get(1)).containsExactly("a", "b");
        assertThat(air.user.told).last().isEqualTo("the link is up, after 1 h 0 min");
    }

    @Test
    void aTalkgroupTextWhoseCableIsPulledDuringItsWaitGoesAgain() {
        long id = air.add("tg:9", "a");
        air.runFor(Duration.ofMillis(100));
        station.unplugged = true;
        air.runSeconds(10);
        assertThat(air.outcomes).isEmpty();
        station.unplugged = false;
        air.run();

        air.assertOutcome(id, Outcome.Status.SENT, 2);
        assertThat(air.user.linkStates).containsExactly(true, false, true);
    }

    @Test
    void aTargetWithNoRouteIsWarnedOfOnceAndGivenUpAfterAMinuteWithoutHoldingUpOthers() {
        station.unroutable.add(Target.parse("pc:1"));
        long blocked = air.add("pc:1", "a");
        long other = air.add("2", "b");
        air.runSeconds(59);
        assertThat(air.outcomes).containsOnlyKeys(other);
        air.runSeconds(3);

        assertThat(air.outcomes.get(blocked))
                .isEqualTo(new Outcome(Outcome.Status.NOT_SENT, null, 0, Duration.ZERO, 0, "no route", true));
        assertThat(air.user.told).containsExactly("no route");
    }

    @Test
    void aTargetWithNoRouteOnOneStationGoesByAnother() {
        var site = new FakeAir(2);
        site.channel = id -> 1;
        site.stations.get(0).unroutable.add(Target.radio(1));
        long id = site.add("1", "a");
        site.run();

        site.assertOutcome(id, Outcome.Status.DELIVERED, 1);
    }

    @Test
    void aSendThatFailsIsNoTransmission() {
        station.sendFault = "no buffer";
        long id = air.add("1", "a");
        air.run();

        assertThat(air.outcomes.get(id))
                .isEqualTo(new Outcome(Outcome.Status.NOT_SENT, null, 0, Duration.ZERO, 0, "no buffer", true));
    }

    @Test
    void textsThatAwaitAHotspotsProofHoldUpNoneAndGoAgainInOrderIfItWasDead() {
        station.proofDelay = Duration.ofSeconds(20);
        station.dead = true;
        List.of("a", "b", "c").forEach(text -> air.add("tg:9", text));
        air.runSeconds(5);
        station.dead = false;
        assertThat(air.sent).hasSize(3);
        air.runSeconds(30);
        assertThat(air.outcomes).isEmpty();
        air.run();

        assertThat(station.groupScreens).containsExactly("a", "b", "c");
        air.assertOutcome(3, Outcome.Status.SENT, 2);
    }

    @Test
    void aHotspotsTransmissionThatAnEarlierOwnerCouldNotProveGoesAgain() {
        station.proofDelay = Duration.ofSeconds(5);
        var progress = new Progress(1, 0, 25, 1, 0, FakeClock.START, FakeClock.START.plusSeconds(2));
        long id = air.user.add(FakeAir.request("tg:9", "a", Service.NORMAL, STREAM), progress);
        air.run();

        air.assertOutcome(id, Outcome.Status.SENT, 2);
    }

    @Test
    void aListBehindAStreamsTextStillGivesUp() {
        air.hears = id -> false;
        air.add(FakeAir.request("1", "a", Service.NORMAL, STREAM));
        air.runFor(Duration.ofSeconds(1));
        FakeAir.User list = air.new User();
        list.add("1", "b");
        station.unplugged = true;
        air.run();
        assertThat(air.outcomes).isEmpty();
        assertThat(list.outcomes.get(1L).status()).isEqualTo(Outcome.Status.NOT_SENT);
    }

    /**
     * A thousand radios, a fifth of them off, with loss, cables that come and go, busy stations, and radios that roam.
     */
    @Property(seed = "21", tries = 40)
    @Tag("large")
    void aBadDayLosesNothingAndShowsNothingTwice(@ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int stations) {
        var random = new Random(seed);
        var day = new FakeAir(stations);
        Set<Integer> off = random.ints(1, 1001).distinct().limit(200).boxed().collect(Collectors.toSet());
        int[] channels = random.ints(1001, 0, stations).toArray();
        int outageSteps = 5 + random.nextInt(40);
        day.channel = id -> channels[id];
        day.hears = id -> !off.contains(id) && random.nextInt(10) > 0;
        day.isHeard = id -> random.nextInt(10) > 0;
        IntStream.rangeClosed(1, 500).forEach(day::speak);
        day.everySecond = () -> {
            channels[1 + random.nextInt(1000)] = random.nextInt(stations);
            for (FakeStation one : day.stations) {
                one.unplugged = one.unplugged ? random.nextInt(outageSteps) > 0 : random.nextInt(600) == 0;
                one.refusing = one.refusing ? random.nextInt(6) > 0 : random.nextInt(120) == 0;
            }
        };
        var policy = new SendPolicy(null, 2, 25, random.nextBoolean(), false);
        Map<Long, String> texts = new HashMap<>();
        for (int i = 0; i < 1500; i++) {
            String text = (1 + i % 1000) + " " + i;
            texts.put(day.add(FakeAir.request("" + (1 + i % 1000), text, Service.NORMAL, policy)), text);
        }
        day.run();

        Set<String> transmitted = new HashSet<>(day.texts());
        List<String> shown = day.screens.values().stream().flatMap(List::stream).toList();
        Set<String> distinct = new HashSet<>(shown);
        assertThat(day.outcomes.keySet()).isEqualTo(texts.keySet());
        assertThat(shown).hasSameSizeAs(distinct);
        day.outcomes.forEach((id, outcome) -> {
            assertThat(outcome.status() != Outcome.Status.DELIVERED || distinct.contains(texts.get(id)))
                    .isTrue();
            assertThat(outcome.status() == Outcome.Status.NOT_SENT).isEqualTo(!transmitted.contains(texts.get(id)));
        });
        assertThat(day.mostBuffered).isLessThanOrEqualTo(1);
        assertThat(distinct.size()).isGreaterThan(policy.stream() ? 1100 : 0);
    }
}
