package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.Bytes;
import tms.FakeClock;
import tms.link.Via;
import tms.protocol.Airtime;
import tms.protocol.Network;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.cache.LastHeardStore;
import tms.station.cache.SlotCache;
import tms.system.StateFolder;

class StateTest {
    private static final int RADIO = 0x0C0004D2;
    private static final Text TEXT = new Text(0, true, "", "", "Hi");

    @TempDir
    Path folder;

    /** Each call stands for another run. */
    private int assign(int address, Text text, Request.Numbering numbering) {
        return numbers().assign(address, request(text, numbering), seq -> false);
    }

    private SlotCache store() {
        return new SlotCache(new StateFolder(folder));
    }

    private SequenceAllocator numbers() {
        return new SequenceAllocator(store(), new Random(1));
    }

    private static Request request(Text text, Request.Numbering numbering) {
        return new Request(Target.radio(1234), text, Service.NORMAL, Via.ANY, numbering, FakeAir.POLICY);
    }

    /** The clocks of a run that starts at a time. */
    private static Clocks at(Instant now) {
        return new Clocks(InstantSource.fixed(now), InstantSource.fixed(now));
    }

    @Property(seed = "22", tries = 30)
    void aRadioWithOneLastNumberHidesNothingWhateverItsTalkgroups(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 11) int groups) {
        var random = new Random(seed);
        var numbers = new SequenceAllocator(new SlotCache(null), random);
        int member = random.nextInt(1 << groups);
        int last = -1;
        for (int i = 0; i < 500; i++) {
            int group = random.nextInt(1 + random.nextInt(groups + 1));
            int seq = numbers.assign(
                    group == groups ? RADIO : 0xE1000001 + group,
                    request(TEXT, Request.Numbering.NEXT),
                    taken -> false);
            assertThat(seq).isBetween(group == groups ? 0 : 20, group == groups ? 19 : 31);
            if (group == groups || (member >> group & 1) != 0) {
                assertThat(seq).isNotEqualTo(last);
                last = seq;
            }
        }
    }

    @Test
    void aKeptTextHasItsNumberToItselfAcrossRuns() {
        Request stored = request(TEXT, Request.Numbering.NEXT);
        int seq = numbers().assignStored(RADIO, stored, 77, taken -> false);
        List<Integer> others = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            others.add(assign(RADIO, TEXT, Request.Numbering.NEXT));
            numbers().acknowledged(RADIO, others.get(i));
        }
        assertThat(others).doesNotContain(seq);
        assertThat(numbers().assignStored(RADIO, stored, 77, taken -> false)).isEqualTo(seq);
    }

    @Test
    void aStoredTextsRetryDoesNotSetTheCountBack() {
        Request stored = request(TEXT.withSeq(3), Request.Numbering.RESUMED);
        assertThat(numbers().assignStored(RADIO, stored, 77, taken -> false)).isEqualTo(3);
        IntStream.range(0, 5).forEach(i -> assign(RADIO, TEXT, Request.Numbering.NEXT));
        numbers().assignStored(RADIO, stored, 77, taken -> false);

        assertThat(assign(RADIO, TEXT, Request.Numbering.NEXT)).isEqualTo(9);
    }

    @Test
    void aStoredTextThatWasOvertakenGetsANewNumber() {
        Request stored = request(TEXT.withSeq(3), Request.Numbering.RESUMED);
        numbers().assignStored(RADIO, stored, 77, taken -> false);
        numbers().assignStored(RADIO, request(TEXT, Request.Numbering.NEXT), 78, taken -> false);

        assertThat(numbers().assignStored(RADIO, stored, 77, taken -> false)).isEqualTo(5);
    }

    @Test
    void whereRadiosWereHeardOutlastsTheRunAndAnUnreadableFileHidesNoOther() throws IOException {
        var clock = new FakeClock();
        var lastHeard = new LastHeardStore(store(), clock);
        assertThat(lastHeard.heard(Network.DEFAULT, Target.radio(70_000), 5, null))
                .isTrue();
        assertThat(lastHeard.heard(Network.DEFAULT, Target.radio(70_000), 5, null))
                .isFalse();
        lastHeard.heard(Network.DEFAULT, Target.parse("pc:7"), 5, true);
        clock.advance(Duration.ofSeconds(9));
        lastHeard.heard(Network.DEFAULT, Target.radio(7), 6, null);
        Files.createDirectory(folder.resolve("heard-12.0.4.0"));
        List<String> warnings = new ArrayList<>();
        List<LastHeardStore.LastHeard> all =
                LastHeardStore.list(new StateFolder(folder), Network.DEFAULT, warnings::add);
        assertThat(warnings).singleElement().asString().endsWith("heard-12.0.4.0: it is not a plain file");
        assertThat(all)
                .containsExactly(
                        new LastHeardStore.LastHeard(Target.radio(7), FakeClock.START.plusSeconds(9), 6, true),
                        new LastHeardStore.LastHeard(Target.radio(70_000), FakeClock.START, 5, null));
    }

    @Test
    void numbersCountPerDestinationAcrossRuns() {
        assign(RADIO, TEXT.withSeq(18), Request.Numbering.FIXED);
        assign(RADIO + 1, TEXT.withSeq(5), Request.Numbering.FIXED);
        assertThat(Stream.of(RADIO, RADIO, RADIO + 1).map(radio -> assign(radio, TEXT, Request.Numbering.NEXT)))
                .containsExactly(19, 0, 6);
    }

    @Test
    void aResumedTextKeepsItsNumberOnlyWhileItIsTheLatest() {
        assign(RADIO, TEXT.withSeq(7), Request.Numbering.FIXED);
        assertThat(assign(RADIO, TEXT.withSeq(7), Request.Numbering.RESUMED)).isEqualTo(7);
        assign(RADIO, new Text(7, true, "", "", "Another, 32 texts later"), Request.Numbering.FIXED);
        assertThat(assign(RADIO, TEXT.withSeq(7), Request.Numbering.RESUMED)).isEqualTo(8);
    }

    @Test
    void theStoredFormatIsStable() throws IOException {
        Files.write(folder.resolve("seq-12.0.0.0"), Bytes.of("000000000000000000000000 000000000000ff07 6862b7b8"));
        assertThat(assign(0x0C000001, TEXT, Request.Numbering.NEXT)).isEqualTo(8);
    }

    @Test
    void damagedOrUnwritableStateStillCounts() throws IOException {
        Files.writeString(folder.resolve("seq-12.0.4.0"), "junk".repeat(1000));
        assertThat(assign(RADIO, TEXT, Request.Numbering.NEXT)).isEqualTo(new Random(1).nextInt(20));
        Files.createDirectories(folder.resolve("seq-12.0.0.0"));
        SequenceAllocator numbers = numbers();
        Request next = request(TEXT, Request.Numbering.NEXT);
        int first = numbers.assign(0x0C000001, next, seq -> false);
        assertThat(numbers.assign(0x0C000001, next, seq -> false)).isEqualTo((first + 1) % 20);
        assertThat(numbers.takeFault()).isEqualTo(folder.resolve("seq-12.0.0.0") + " (it is not a plain file)");
    }

    @Test
    void pacingHoldsAcrossRunsAndSurvivesAClockSetBack() {
        Instant now = FakeClock.START;
        for (int run = 0; run < 10; run++) {
            var pacer = new Pacer(store(), "pace", at(now));
            now = run == 0 ? now : pacer.nextStart(25, true);
            pacer.transmitted(now, Airtime.flight(14), 25);
        }
        assertThat(Duration.between(now, new Pacer(store(), "pace", at(now)).nextStart(25, true))
                        .toMillis())
                .isBetween(2140L, 2170L);
        assertThat(new Pacer(store(), "pace", at(Instant.EPOCH)).nextStart(100, true))
                .isBefore(Instant.ofEpochSecond(7));
    }

    @Property(seed = "13")
    void noStretchExceedsTheDutyByMoreThanTenDatagrams(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 100) int duty) {
        var random = new Random(seed);
        var pacer = new Pacer(new SlotCache(null), "", at(FakeClock.START));
        long[] starts = new long[80];
        long[] flights = new long[80];
        Instant now = FakeClock.START;
        for (int i = 0; i < starts.length; i++) {
            Instant wanted = now.plusMillis(random.nextInt(20) == 0 ? random.nextInt(60_000) : 0);
            now = wanted.isAfter(pacer.nextStart(duty, true)) ? wanted : pacer.nextStart(duty, true);
            int size = 10 + random.nextInt(280);
            pacer.transmitted(now, Airtime.flight(size), duty);
            starts[i] = now.toEpochMilli();
            flights[i] = Airtime.flight(size).toMillis();
            assertThat(i == 0 || starts[i] - starts[i - 1] >= flights[i - 1]).isTrue();
            long airtime = 0;
            for (int from = i - 1; from >= 0; from--) {
                airtime += flights[from];
                assertThat(airtime
                                <= (starts[i] - starts[from]) * duty / 100
                                        + 10 * Airtime.flight(290).toMillis())
                        .isTrue();
            }
        }
    }

    @Test
    void thePaceIsStoredByTheCalendarEvenIfThatHasBeenStepped() {
        Instant stepped = FakeClock.START.plus(Duration.ofDays(2));
        var clocks = new Clocks(InstantSource.fixed(FakeClock.START), InstantSource.fixed(stepped));
        new Pacer(store(), "pace", clocks).transmitted(FakeClock.START, Duration.ofSeconds(2), 100);

        assertThat(new Pacer(store(), "pace", at(stepped)).nextStart(100, true)).isEqualTo(stepped.plusMillis(2001));
        assertThat(new Pacer(store(), "pace", clocks).nextStart(100, true)).isEqualTo(FakeClock.START.plusMillis(2001));
    }
}
