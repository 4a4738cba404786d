package tms.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    private static final Clock CLOCK = Clock.fixed(Instant.parse("2026-03-10T09:00:00Z"), ZoneOffset.ofHours(1));

    @ParameterizedTest
    @CsvSource({"20s, PT20S", "0.5s, PT0.5S", "1h30m, PT1H30M", "1.5h, PT1H30M", "1w, PT168H", "1d2h3m4s, PT26H3M4S"})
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
    void onlyATimeOutTakesABareNumber() {
        assertThatThrownBy(() -> Times.duration().parse("8")).hasMessage("'8' needs a unit; write 8s, 8m, 8h or 8d");
        assertThatThrownBy(() -> Times.durationOrOff().parse("1.5")).hasMessageContaining("needs a unit");
        assertThatThrownBy(() -> Times.since(CLOCK).parse("8")).hasMessageContaining("needs a unit");
        assertThat(Times.durationOrOff().parse("0")).isZero();
        assertThat(Times.seconds().parse("0.5")).isEqualTo(Duration.ofMillis(500));
    }

    @ParameterizedTest
    @CsvSource({"60, PT1M", "3600, PT1H", "59,", "1,", "0,", "8s, PT8S"})
    void forAnAlarmOnlyALargeBareNumberIsSeconds(String text, @Nullable Duration duration) {
        assertThat(Times.duration().parseForAlarm(text)).isEqualTo(duration);
    }

    @Test
    void aRetentionIsNeverReadAsMinutes() {
        Values.Kind<Duration> retention = Times.retention(Duration.ofDays(90));

        assertThatThrownBy(() -> retention.parse("6m")).hasMessageEndingWith("write 180d or 360s");
        assertThatThrownBy(() -> retention.parseForAlarm("90")).hasMessageContaining("needs a unit");
        assertThat(retention.parse("1h30m")).isEqualTo(Duration.ofMinutes(90));
        assertThat(retention.parse("On")).isEqualTo(Duration.ofDays(90));
        assertThat(retention.parse("off")).isZero();
    }
}
