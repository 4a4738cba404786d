package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tms.FakeClock;
import tms.link.Arrival;
import tms.link.Via;
import tms.protocol.Airtime;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;

class StationsTest {
    private static final SendPolicy ONCE = new SendPolicy(Duration.ofSeconds(5), 0, 100, false, false);

    private final FakeAir air = new FakeAir(2);

    private long add(String target, String text) {
        return air.add(FakeAir.request(target, text, Service.NORMAL, ONCE));
    }

    @Test
    void aRadioIsFoundRememberedAndFollowedWithinOneTry() {
        air.channel = id -> 1;
        long found = add("1", "found");
        add("1", "remembered");
        air.run();
        air.channel = id -> 0;
        long followed = add("1", "followed");
        air.run();
        assertThat(air.stationsUsed()).containsExactly(0, 1, 1, 1, 0);
        assertThat(List.of(
                        air.outcomes.get(found).station(),
                        air.outcomes.get(followed).station()))
                .containsExactly(FakeAir.SECOND, FakeAir.FIRST);
        assertThat(air.sent.get(0).pdu()).isEqualTo(air.sent.get(1).pdu());
    }

    @Test
    void aPingFindsItsRadioForTheTextAfterIt() {
        air.channel = id -> 1;
        air.add(new Request(Target.radio(1), null, Via.ANY, ONCE));
        air.run();
        add("1", "a");
        air.run();
        assertThat(air.stationsUsed()).containsExactly(0, 1, 1);
    }

    @Test
    void aRadioOfAStationThatIsDownIsSoughtElsewhereAndThenHeld() {
        air.speak(1);
        air.stations.get(0).unplugged = true;
        long id = add("1", "a");
        air.runFor(Duration.ofSeconds(50));
        assertThat(air.outcomes).isEmpty();
        air.stations.get(0).unplugged = false;
        air.run();
        assertThat(air.stationsUsed()).containsExactly(1, 0);
        air.assertOutcome(id, Outcome.Status.DELIVERED, 2);
    }

    @Test
    void aTryWhoseLastStationIsUnpluggedAtTheLastMomentEndsOnce() {
        air.hears = id -> id != 1;
        long id = add("1", "a");
        air.scheduler.step();
        unplugTheSecondStationJustBeforeItsTurn();
        air.run();
        air.assertOutcome(id, Outcome.Status.UNCONFIRMED, 1);
    }

    @Test
    void aRefusedTryWhoseLastStationIsUnpluggedAtTheLastMomentKeepsItsPause() {
        air.add("1", "a");
        air.scheduler.step();
        air.arrive(new Arrival.Refusal(12 << 24 | 1, 4007, new byte[0], FakeAir.FIRST, "busy", true));
        unplugTheSecondStationJustBeforeItsTurn();
        assertThat(air.scheduler.endWaits()).isEqualTo(air.clock.instant().plusSeconds(4));
    }

    /** The scheduler has looked at its links and is serving the first station, so it finds out only as it transmits. */
    private void unplugTheSecondStationJustBeforeItsTurn() {
        air.clock.advanceTo(air.clock.instant().plusSeconds(30));
        air.onSend = transmission -> air.stations.get(1).unplugged = true;
        add("2", "on the first station");
        air.scheduler.step();
    }

    @Test
    void aHeldTextGoesAsSoonAsItsRadioIsHeardWhereItWasSought() {
        air.speak(1);
        air.stations.get(0).unplugged = true;
        long id = add("1", "a");
        air.runFor(Duration.ofSeconds(20));
        air.channel = radio -> 1;
        air.speak(1);
        air.run();
        air.assertOutcome(id, Outcome.Status.DELIVERED, 2);
    }

    @Test
    void aTextThatAsksForNoAnswerGoesEverywhereOnlyWhileItsRadioIsUnknown() {
        var request = new Request(Target.radio(1), new PlainText("a"), Via.ANY, ONCE);
        long id = air.add(request);
        air.run();
        air.channel = radio -> 1;
        air.speak(1);
        air.add(request);
        air.run();
        assertThat(air.stationsUsed()).containsExactly(0, 1, 1);
        air.assertOutcome(id, Outcome.Status.SENT, 2);
    }

    @Test
    void aTalkgroupTextIsSentOnlyIfEveryStationTookIt() {
        long sent = add("tg:9", "a");
        air.run();
        air.stations.get(1).refusing = true;
        long refused = add("tg:9", "b");
        air.run();
        air.assertOutcome(sent, Outcome.Status.SENT, 2);
        assertThat(air.sent.get(0).pdu()).isEqualTo(air.sent.get(1).pdu());
        assertThat(air.outcomes.get(refused).error()).isEqualTo("the control station 192.168.20.1: busy");
    }

    @Test
    void aTalkgroupTextWaitsAMinuteForAStationWithoutHoldingUpTheOther() {
        air.stations.get(1).unplugged = true;
        var stream = new SendPolicy(null, 2, 100, true, false);
        long first = air.add(FakeAir.request("tg:9", "a", Service.NORMAL, stream));
        air.runFor(Duration.ofSeconds(30));
        long second = air.add(FakeAir.request("tg:9", "b", Service.NORMAL, stream));
        air.runFor(Duration.ofSeconds(40));
        air.stations.get(1).unplugged = false;
        air.run();
        assertThat(air.seconds()).containsExactly(0L, 30L, 70L);
        assertThat(air.outcomes.get(first))
                .extracting(Outcome::status, Outcome::station)
                .containsExactly(Outcome.Status.UNREACHABLE, FakeAir.SECOND);
        air.assertOutcome(second, Outcome.Status.SENT, 2);
    }

    @Test
    void theNextOwnerOfThePortCallsATalkgroupOnlyWhereItHasNotBeenCalled() {
        long id = air.user.add(
                FakeAir.request("tg:9", "a", Service.NORMAL, ONCE),
                new Progress(1, 0, 25, 1, -1, FakeClock.START, Instant.EPOCH));
        air.run();
        assertThat(List.of(air.stationsUsed(), air.lastSeq())).containsExactly(List.of(1), 25);
        air.assertOutcome(id, Outcome.Status.SENT, 2);
    }

    @Test
    void capacityPlusTakesWhicheverIsFreeAndCallsATalkgroupOnce() {
        var trunked = new SendPolicy(Duration.ofSeconds(5), 0, 100, false, true);
        Stream.of("1", "2", "3", "tg:9").forEach(to -> air.add(FakeAir.request(to, "a", Service.NORMAL, trunked)));
        air.run();
        assertThat(air.stationsUsed()).containsExactly(0, 1, 0, 1);
    }

    @Test
    void aBroadcastTakesNoLongerThanItsBusiestStationNeeds() {
        var site = new FakeAir(4);
        int[] channels = new Random(4).ints(1001, 0, 4).toArray();
        site.channel = id -> channels[id];
        IntStream.rangeClosed(1, 1000).forEach(site::speak);
        IntStream.rangeClosed(1, 1000).forEach(id -> site.add(FakeAir.request("" + id, "Hi", Service.NORMAL, ONCE)));
        site.run();
        long busiest = IntStream.range(0, 4)
                .map(i -> Collections.frequency(site.stationsUsed(), i))
                .max()
                .orElseThrow();
        assertThat(site.sent).hasSize(1000);
        assertThat(site.outcomes.values()).allMatch(outcome -> outcome.status() == Outcome.Status.DELIVERED);
        assertThat(Duration.between(FakeClock.START, site.clock.instant()).toMillis())
                .isLessThanOrEqualTo(
                        Math.round(1.05 * busiest * Airtime.flight(14).toMillis()));
    }
}
