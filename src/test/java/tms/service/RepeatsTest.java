package tms.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.FakeClock;
import tms.protocol.Text;

class RepeatsTest {
    private static final Text TEXT = new Text(0, true, "", "", "Hi");

    private final FakeClock clock = new FakeClock();
    private final Repeats repeats = new Repeats(clock);

    @Test
    void aRepeatIsTheSameSenderNumberAndTextWithinMinutes() {
        repeats.of(1, TEXT).markHandled();
        assertThat(repeats.of(2, TEXT).handled()).isFalse();
        assertThat(repeats.of(1, new Text(0, true, "", "", "Ho")).handled()).isFalse();
        assertThat(repeats.of(1, TEXT).handled()).isTrue();
        clock.advance(Duration.ofMinutes(6));
        assertThat(repeats.of(1, TEXT).handled()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"true, 19", "false, 5"})
    void theSameWordsAreNewWhenTheirNumberComesRound(boolean ack, int numbers) {
        for (int i = 0; i < 40; i++) {
            Repeats.Entry entry = repeats.of(1, new Text(i % numbers, ack, "", "", "Hi"));
            assertThat(entry.handled()).isFalse();
            entry.markHandled();
        }
    }
}
