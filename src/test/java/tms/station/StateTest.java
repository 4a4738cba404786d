package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.Bytes;
import tms.FakeClock;
import tms.protocol.Airtime;
import tms.protocol.Text;
import tms.service.Repeats;

class StateTest {
    private static final int RADIO = 0x0C0004D2;
    private static final Text TEXT = new Text(0, true, "", "", "Hi");

    @TempDir
    Path folder;

    /** Each call stands for another run. */
    private int assign(int address, Text text, Request.Numbering numbering) {
        return new Numbers(new Store(folder), new Random(1)).assign(address, text, numbering, seq -> false);
    }

    @Test
    void numbersCountPerDestinationAcrossRuns() {
        assign(RADIO, TEXT.withSeq(30), Request.Numbering.FIXED);
        assign(RADIO + 1, TEXT.withSeq(5), Request.Numbering.FIXED);
        assertThat(Stream.of(RADIO, RADIO, RADIO + 1).map(radio -> assign(radio, TEXT, Request.Numbering.NEXT)))
                .containsExactly(31, 0, 6);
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
        assertThat(assign(RADIO, TEXT, Request.Numbering.NEXT)).isEqualTo(new Random(1).nextInt(32));
        var numbers = new Numbers(new Store(folder.resolve("missing")), new Random(1));
        int first = numbers.assign(RADIO, TEXT, Request.Numbering.NEXT, seq -> false);
        assertThat(numbers.assign(RADIO, TEXT, Request.Numbering.NEXT, seq -> false))
                .isEqualTo((first + 1) % 32);
    }

    @Test
    void pacingHoldsAcrossRunsAndSurvivesAClockSetBack() {
        Instant now = FakeClock.START;
        for (int run = 0; run < 10; run++) {
            var pacer = new Pacer(new Store(folder), "pace", now);
            now = run == 0 ? now : pacer.nextStart(25);
            pacer.transmitted(now, 14, 25);
        }
        assertThat(Duration.between(now, new Pacer(new Store(folder), "pace", now).nextStart(25))
                        .toMillis())
                .isBetween(2140L, 2170L);
        assertThat(new Pacer(new Store(folder), "pace", Instant.EPOCH).nextStart(100))
                .isBefore(Instant.ofEpochSecond(7));
    }

    @Property(seed = "13")
    void noStretchExceedsTheDutyByMoreThanTenDatagrams(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 100) int duty) {
        var random = new Random(seed);
        var pacer = new Pacer(new Store(null), "", FakeClock.START);
        long[] starts = new long[80];
        long[] flights = new long[80];
        Instant now = FakeClock.START;
        for (int i = 0; i < starts.length; i++) {
            Instant wanted = now.plusMillis(random.nextInt(20) == 0 ? random.nextInt(60_000) : 0);
            now = wanted.isAfter(pacer.nextStart(duty)) ? wanted : pacer.nextStart(duty);
            int size = 10 + random.nextInt(280);
            pacer.transmitted(now, size, duty);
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
    void aRepeatIsTheSameSenderNumberAndTextWithinMinutes() {
        var clock = new FakeClock();
        var repeats = new Repeats(clock);
        repeats.of(RADIO, TEXT).markHandled();
        assertThat(repeats.of(RADIO + 1, TEXT).handled()).isFalse();
        assertThat(repeats.of(RADIO, new Text(0, true, "", "", "Ho")).handled()).isFalse();
        assertThat(repeats.of(RADIO, TEXT).handled()).isTrue();
        clock.advance(Duration.ofMinutes(6));
        for (int i = 0; i < 40; i++) {
            Repeats.Entry entry = repeats.of(RADIO, TEXT.withSeq(i % 32));
            assertThat(entry.handled()).isFalse();
            entry.markHandled();
        }
    }
}
