package tms.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.FakeClock;
import tms.protocol.Text;

class DuplicateFilterTest {
    private static final Text TEXT = new Text(0, true, "", "", "Hi");

    private final FakeClock clock = new FakeClock();
    private final DuplicateFilter duplicates = new DuplicateFilter(clock);

    @Test
    void aRepeatIsTheSameSenderNumberAndTextWithinMinutes() {
        duplicates.of(1, TEXT).markHandled();
        assertThat(duplicates.of(2, TEXT).handled()).isFalse();
        assertThat(duplicates.of(1, new Text(0, true, "", "", "Ho")).handled()).isFalse();
        assertThat(duplicates.of(1, TEXT).handled()).isTrue();
        clock.advance(Duration.ofMinutes(6));
        assertThat(duplicates.of(1, TEXT).handled()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"true, 19", "false, 5"})
    void theSameWordsAreNewWhenTheirNumberComesRound(boolean ack, int numbers) {
        for (int i = 0; i < 40; i++) {
            DuplicateFilter.Entry entry = duplicates.of(1, new Text(i % numbers, ack, "", "", "Hi"));
            assertThat(entry.handled()).isFalse();
            entry.markHandled();
        }
    }
}
