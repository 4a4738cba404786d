package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class RehearsalTest extends LoopbackSite {
    @Test
    void aRehearsalRemembersAndTouchesNothingReal() throws Exception {
        tms("send --queue 2 The_real_one");
        Background service = start("listen --sim --no-pace").awaitError("Listening");
        tms("ask --sim --queue 101,102 Pump_stopped");
        service.awaitError("101  delivered");
        assertThat(tms("sim show 101").out()).contains("Pump stopped. Reply OK #100");

        tms("sim say 101 OK_going");
        Shell.await(() -> tms("ask --sim --list --all --json").columns("status").contains("answered"));

        assertThat(tms("history --sim --question 100").out()).containsSubsequence("Pump stopped", "101", "OK going");
        assertThat(tms("history --sim --search pump --json").columns("text")).contains("OK going");
        assertThat(tms("outbox --sim --all").out()).doesNotContain("real one");
        assertThat(tms("status --sim").out()).startsWith("[sim] ").contains("running");
        assertThat(service.stop().out()).contains("[sim] 101 shows: Pump stopped");
        assertThat(tms("outbox --json").columns("text", "status")).containsExactly("The real one queued");
        assertThat(tms("ask --list --all").out()).isEmpty();
        assertThat(radio.receive(1)).isNull();
    }

    @Test
    void itLeavesTheConfiguredHttpPortToTheRealService() throws Exception {
        Files.writeString(
                Files.createDirectories(home.resolve(".config/tms")).resolve("tms.properties"), "http=8080\n");

        assertThat(tms("listen --sim --timeout 0.01").err())
                .contains("left to the real service")
                .doesNotContain("http://");
    }

    @Test
    void itsDoctorSaysNothingOfTheRealRadios() throws Exception {
        assertThat(tms("doctor --sim").out())
                .contains("Verdict: the simulation can run")
                .doesNotContain("can send");
    }

    @Test
    void listingsLineUpAndSaySoOnATerminalIfTheyAreEmpty() throws Exception {
        assertThat(start("outbox --sim", "", "12").finish().err()).contains("Nothing waits");
        assertThat(tms("outbox --sim").err()).doesNotContain("Nothing waits");

        tms("send --sim --queue 1,7654321 Hi");

        assertThat(tms("outbox --sim").out().lines().map(line -> line.indexOf("queued")))
                .containsExactly(15, 15);
    }
}
