package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.FakeClock;
import tms.link.Arrival;
import tms.link.Via;
import tms.protocol.Ack;
import tms.protocol.Airtime;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Outcome.Status;

class SchedulerTest {
    private static final Duration MOMENT = Duration.ofSeconds(3);

    private final FakeAir air = new FakeAir(1);

    @Property(seed = "12", tries = 10)
    void aThousandRadiosOverALossyChannel(@ForAll long seed) {
        var random = new Random(seed);
        var lossy = new FakeAir(1);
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
        int size = lossy.sent.get(0).pdu().encode().length;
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
        air.assertOutcome(id, Status.UNCONFIRMED, 3);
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

        assertThat(air.outcomes).isEmpty();
        air.receive("12.0.4.210", new Ack(air.lastSeq(), false));
        air.assertOutcome(id, Status.DELIVERED, 1);
    }

    @Test
    void aNegativeAcknowledgementIsNotRetried() {
        air.hears = id -> false;
        long id = air.add("1234", "Hi");
        air.runFor(MOMENT);
        air.receive("12.0.4.210", new Ack(air.lastSeq(), true));
        air.run();
        air.assertOutcome(id, Status.REJECTED, 1);
    }

    @Test
    void anAcknowledgementWithoutANumberCountsOnlyWhereItCanMeanOneThing() {
        air.hears = id -> false;
        long announcement = air.add(
                new Request(Target.radio(1), new Availability(Availability.Capability.FULL), Via.ANY, FakeAir.POLICY));
        air.runFor(MOMENT);
        long text = air.add("1", "a");
        long passed = air.add("2", "b");
        air.runFor(MOMENT);
        air.add(FakeAir.request("2", "c", Service.PRIORITY, FakeAir.POLICY));
        air.runFor(MOMENT);
        air.receive("12.0.0.2", new Ack(null, false));
        air.receive("12.0.0.1", new Ack(null, false));
        assertThat(air.outcomes).containsOnlyKeys(announcement).doesNotContainKey(passed);
        air.receive("12.0.0.1", new Ack(null, false));
        air.assertOutcome(text, Status.DELIVERED, 1);
    }

    @Test
    void aRefusalEndsEachWaitAndTheLastGivesItsMeaning() {
        air.hears = id -> false;
        long id = air.add("1234", "Hi");
        for (int i = 0; i < 3; i++) {
            air.runFor(MOMENT);
            air.scheduler.accept(new Arrival.Refusal(0x0C0004D2, 4007, new byte[0], 0, "no PC is attached", false));
        }
        air.assertOutcome(id, Status.UNREACHABLE, 3);
        assertThat(air.outcomes.get(id).error()).contains("no PC is attached");
    }

    @Test
    void aBusyStationIsBackedOffFromButNeverForLongerThanTheTimeout() {
        air.stations.get(0).refusing = true;
        long id = air.add(
                FakeAir.request("1", "a", Service.NORMAL, new SendPolicy(Duration.ofSeconds(10), 4, 25, false, false)));
        air.run();
        assertThat(air.seconds()).containsExactly(0L, 4L, 12L, 22L, 32L);
        air.assertOutcome(id, Status.UNREACHABLE, 5);
    }

    @Test
    void aRefusalThatQuotesAnEarlierTextFailsNoOther() {
        air.hears = id -> false;
        var once = new SendPolicy(MOMENT, 0, 25, false, false);
        air.add(FakeAir.request("1", "a", Service.NORMAL, once));
        long second = air.add(FakeAir.request("1", "a", Service.NORMAL, once));
        air.runFor(MOMENT.plusSeconds(1));
        assertThat(air.scheduler.accept(new Arrival.Refusal(
                        0x0C000001, 4007, air.sent.get(0).pdu().encode(), 0, "late", true)))
                .isFalse();
        air.scheduler.accept(new Arrival.Refusal(
                0x0C000001, 4007, Arrays.copyOf(air.sent.get(1).pdu().encode(), 6), 0, "now", true));
        assertThat(air.outcomes.get(second).error()).isEqualTo("now");
    }

    @ParameterizedTest
    @CsvSource({"25, UNREACHABLE, 3", "0, SENT, 1"})
    void aTalkgroupTextWaitsForARefusalUnlessUnpaced(int duty, Status status, int attempts) {
        air.stations.get(0).refusing = true;
        long id = air.add(FakeAir.request("tg:9", "a", Service.NORMAL, new SendPolicy(null, 2, duty, false, false)));
        air.run();
        air.assertOutcome(id, status, attempts);
    }

    @Test
    void textsToOneRadioKeepTheirOrderAndHoldUpNoOther() {
        air.hears = id -> id != 1;
        air.add("1", "a");
        air.add("1", "b");
        long group = air.add("tg:1", "c");
        air.run();
        assertThat(air.texts()).containsExactly("a", "c", "a", "a", "b", "b", "b");
        air.assertOutcome(group, Status.SENT, 1);
    }

    @ParameterizedTest
    @CsvSource({"false, 30", "true, 3"})
    void aListRetriesLastAndAStreamAtOnce(boolean stream, int place) {
        air.hears = id -> id != 1;
        var policy = new SendPolicy(Duration.ofMillis(1500), 1, 100, stream, false);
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
    void anAnnouncementGoesBehindTextsThatCameAfterIt() {
        air.add(new Request(
                Target.radio(9), new Availability(Availability.Capability.LIMITED), Via.ANY, FakeAir.POLICY));
        air.add("1", "first");
        air.new User().add("2", "second");
        air.run();
        assertThat(air.sent.get(2).pdu()).isInstanceOf(Availability.class);
    }

    @Test
    void commandsTakeTurns() {
        IntStream.rangeClosed(1, 20).forEach(id -> air.add("" + id, "list"));
        air.new User().add("99", "single");
        air.run();
        assertThat(air.texts().indexOf("single")).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"tg:9", "7"})
    void commandsTakeTurnsAtOneTargetToo(String target) {
        IntStream.range(0, 20).forEach(i -> air.add(target, "backlog"));
        air.runFor(Duration.ofMillis(100));
        air.new User().add(target, "single");
        air.run();
        assertThat(air.texts().indexOf("single")).isEqualTo(1);
    }

    @Test
    void aSingleTextDoesNotWaitForAListToReachItsRadioOrToRetryIt() {
        air.hears = id -> id != 1;
        IntStream.rangeClosed(1, 200).forEach(id -> air.add("" + id, "list"));
        air.runFor(MOMENT);
        FakeAir.User other = air.new User();
        other.add("200", "to the last");
        other.add("1", "to the silent one");
        air.run();
        assertThat(air.texts().indexOf("to the last")).isLessThan(10);
        assertThat(air.texts().indexOf("to the silent one")).isLessThan(50);
    }

    @Test
    void cancellingGivesHonestOutcomes() {
        air.hears = id -> false;
        long tried = air.add("1", "a");
        long untouched = air.add("1", "b");
        air.runFor(MOMENT);
        air.scheduler.withdrawAll(air.user.state);
        air.assertOutcome(tried, Status.UNCONFIRMED, 1);
        air.assertOutcome(untouched, Status.NOT_SENT, 0);
    }

    @Test
    void aRequestFromAnEarlierOwnerKeepsItsNumberAndItsWait() {
        var progress = new Progress(1, 0, 9, 1, 0, FakeClock.START, FakeClock.START.plusSeconds(7));
        air.user.add(FakeAir.request("1", "a", Service.NORMAL, FakeAir.POLICY), progress);
        air.run();
        air.assertOutcome(1, Status.DELIVERED, 2);
        assertThat(air.sent).singleElement().extracting(FakeAir.Sent::time).isEqualTo(progress.deadline());
        assertThat(air.lastSeq()).isEqualTo(9);
    }

    @Test
    void aRadioThatMissedARoundOfNumbersStillShowsTheNext() {
        for (int answered = 0; answered <= 1; answered++) {
            for (int unanswered = 0; unanswered <= 3; unanswered++) {
                for (int unheard = 12; unheard <= 40; unheard++) {
                    assertShownAfterAbsence(answered, unanswered, unheard);
                }
            }
        }
    }

    /** The radio acknowledges some texts, shows some more without an answer, and misses the rest. */
    private static void assertShownAfterAbsence(int answered, int unanswered, int unheard) {
        var site = new FakeAir(1);
        int last = answered + unanswered + unheard;
        site.hears = id -> site.sent.size() <= answered + unanswered || site.sent.size() > last;
        site.isHeard = id -> site.sent.size() <= answered || site.sent.size() > last;
        for (int i = 0; i <= last; i++) {
            site.add(FakeAir.request("1", "text " + i, Service.NORMAL, new SendPolicy(null, 0, 100, false, false)));
        }
        site.run();

        assertThat(site.screens.get(1)).hasSize(answered + unanswered + 1).endsWith("text " + last);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void numbersStayConsecutiveForARadioThatAnswersOrIsNeverAsked(boolean asked) {
        IntStream.range(0, 45)
                .forEach(i -> air.add(
                        new Request(Target.radio(1), new Text(0, asked, "", "", "a"), Via.ANY, FakeAir.POLICY)));
        air.run();

        int first = air.numbers().get(0);
        assertThat(air.numbers())
                .isEqualTo(IntStream.range(first, first + 45)
                        .map(n -> n % 20)
                        .boxed()
                        .toList());
    }

    @Test
    void aTalkgroupTextThatIsGivenUpDuringItsWaitIsOnlyUnconfirmed() {
        long id = air.add("tg:9", "a");
        air.runFor(Duration.ofMillis(100));
        air.scheduler.withdraw(air.user.state, id);

        air.assertOutcome(id, Status.UNCONFIRMED, 1);
    }

    @ParameterizedTest
    @CsvSource({"200, 1", "250, 0"})
    void aRefusalThatComesAfterSentIsReportedForAsLongAsAStationMayHoldAText(int seconds, int reports) {
        FakeStation station = air.stations.get(0);
        station.refusing = true;
        station.quotes = true;
        station.refusalDelay = Duration.ofSeconds(seconds);
        air.add("tg:9", "refused");
        air.runFor(MOMENT);
        station.refusing = false;
        air.add("tg:9", "taken");
        air.add("tg:8", "refused");
        air.run();

        assertThat(air.user.told).isEqualTo(Collections.nCopies(reports, "request 1 to tg:9 was refused late: busy"));
    }

    @Test
    void aRadioThatSwitchesOffIsNotAnnouncedAsHeard() {
        air.receive("13.0.0.7", new PlainText("Hi"));
        air.receive("12.0.0.8", Ars.of(Ars.Kind.DEREGISTER));
        air.receive("10.0.0.9", new PlainText("Hi"));
        air.receive("225.0.0.9", new PlainText("Hi"));

        assertThat(air.user.heard).containsExactly(Target.radio(7));
    }

    @Test
    void aQueryAndAnEchoAreEachAnsweredOnlyByTheirOwnKind() {
        long query = air.add(new Request(Target.radio(1), Ars.of(Ars.Kind.QUERY), Via.ANY, FakeAir.POLICY));
        air.hears = id -> id == 1;
        long echo = air.add(new Request(Target.radio(2), null, Via.ANY, FakeAir.POLICY));
        air.runFor(MOMENT);
        air.receive("12.0.0.2", Ars.of(Ars.Kind.PRESENT));
        assertThat(air.scheduler.accept(new Arrival.EchoReply(0x0C000002, 99))).isFalse();
        assertThat(air.scheduler.awaitsAnswers()).isTrue();
        assertThat(air.scheduler.accept(new Arrival.EchoReply(0x0C000002, 1))).isTrue();

        air.assertOutcome(query, Status.DELIVERED, 1);
        air.assertOutcome(echo, Status.DELIVERED, 1);
        assertThat(air.scheduler.awaitsAnswers()).isFalse();
    }

    @Test
    @Tag("large")
    void aHundredThousandMessagesEachGetAnOutcome() {
        IntStream.range(0, 100_000).forEach(i -> air.add("" + (1 + i % 2 * i), "Hi"));
        air.run();
        assertThat(air.outcomes.values().stream()
                        .filter(outcome -> outcome.status() == Status.DELIVERED)
                        .count())
                .isEqualTo(100_000);
    }
}
