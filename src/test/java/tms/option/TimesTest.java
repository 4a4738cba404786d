package tms.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    private static final Clock CLOCK = Clock.fixed(Instant.parse("2026-03-10T09:00:00Z"), ZoneOffset.ofHours(1));

    @ParameterizedTest
    @CsvSource({"20, PT20S", "0.5, PT0.5S", "1h30m, PT1H30M", "1.5h, PT1H30M", "1w, PT168H", "1d2h3m4s, PT26H3M4S"})
    void aDurationMayHaveSeveralUnits(String text, Duration duration) {
        assertThat(Times.duration().parse(text)).isEqualTo(duration);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "0", "h", "1h30", "1h-30m", "5ms", "NaN", "1f", "99999w", "soon"})
    void whatIsUnclearIsRefused(String text) {
        assertThatThrownBy(() -> Times.duration().parse(text)).hasMessageContaining("is not a time");
    }

    @ParameterizedTest
    @CsvSource({
        "today, 03-09T23:00",
        "Yesterday, 03-08T23:00",
        "yesterday 14:00, 03-09T13:00",
        "8:30, 03-10T07:30",
        "14:00, 03-09T13:00",
        "1w, 03-03T09:00",
        "2026-03-01 06:00, 03-01T05:00"
    })
    void aStartIsNeverInTheFuture(String text, String utc) {
        assertThat(Times.since(CLOCK).parse(text)).isEqualTo("2026-" + utc + ":00Z");
    }

    @Test
    void anEndMayBeLaterToday() {
        assertThat(Times.until(CLOCK).parse("14:00")).isEqualTo("2026-03-10T13:00:00Z");
    }

    @Test
    void onlyALongTimeWarnsOfABareNumber() {
        assertThat(Times.duration().warning("8")).startsWith("a bare 8 means 8 seconds");
        assertThat(Times.duration().warning("8s")).isNull();
        assertThat(Times.durationOrOff().warning("0")).isNull();
        assertThat(Times.seconds().warning("8")).isNull();
    }
}
