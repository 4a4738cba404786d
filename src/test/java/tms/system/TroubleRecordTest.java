package tms.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TroubleRecordTest {
    @TempDir
    Path folder;

    private MachineClock.Reading now =
            new MachineClock.Reading(Instant.parse("2026-03-01T12:00:00Z"), "boot", Duration.ofHours(5));

    private TroubleRecord record() {
        return new TroubleRecord(new StateFolder(folder), () -> now);
    }

    private void pass(Duration calendar, Duration uptime) {
        now = new MachineClock.Reading(
                now.calendar().plus(calendar), now.bootId(), now.uptime().plus(uptime));
    }

    private List<String> recent() {
        return record().recent().stream()
                .map(entry -> entry.kind() + " " + entry.count() + " " + entry.message())
                .toList();
    }

    @Test
    void eachKindKeepsItsLatestFailureForAnHourOfUptime() {
        record().add(Trouble.REFUSED_ALARM, "first");
        record().add(Trouble.LOST_TARGET, "other");
        pass(Duration.ofMinutes(30), Duration.ofMinutes(30));
        record().add(Trouble.REFUSED_ALARM, "second\nline");
        pass(Duration.ofDays(400), Duration.ofMinutes(29));
        assertThat(recent()).containsExactly("REFUSED_ALARM 2 second line", "LOST_TARGET 1 other");

        pass(Duration.ZERO, Duration.ofMinutes(2));
        assertThat(recent()).containsExactly("REFUSED_ALARM 2 second line");
        pass(Duration.ZERO, Duration.ofMinutes(30));
        assertThat(recent()).isEmpty();
    }

    @Test
    void afterARestartTheCalendarCounts() {
        record().add(Trouble.STORE, "damaged");

        now = new MachineClock.Reading(now.calendar().plusSeconds(600), "next", Duration.ofSeconds(9));
        assertThat(recent()).hasSize(1);
        pass(Duration.ofHours(1), Duration.ofHours(1));
        assertThat(recent()).isEmpty();
    }

    @Test
    void aReservedFileNeedsNoMoreRoom() throws IOException {
        record().reserve();
        long size = Files.size(folder.resolve("trouble"));

        for (Trouble kind : Trouble.values()) {
            record().add(kind, "\u20ac".repeat(5000));
        }

        assertThat(folder.resolve("trouble")).hasSize(size);
        assertThat(recent()).hasSameSizeAs(Trouble.values());
    }

    @Test
    void aProcessRemembersWhatItCannotWrite() throws IOException {
        Files.createDirectory(folder.resolve("trouble"));

        record().add(Trouble.REFUSED_ALARM, "lost");

        assertThat(recent()).containsExactly("REFUSED_ALARM 1 lost");
    }

    @Test
    void aSpoiltFileIsWrittenOver() throws IOException {
        Files.writeString(folder.resolve("trouble"), "STORE\nx\n".repeat(9000));
        assertThat(recent()).isEmpty();

        record().add(Trouble.STORE, "locked");

        assertThat(recent()).containsExactly("STORE 1 locked");
    }
}
