package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class OutboxIT {
    @TempDir
    Path home;

    private Shell shell;

    @BeforeEach
    void open() throws IOException {
        shell = new Shell(home);
    }

    @AfterEach
    void close() {
        shell.close();
    }

    private static List<String> wholeLines(Path file) throws IOException {
        String text = Files.readString(file);
        return new Run(0, text.substring(0, text.lastIndexOf('\n') + 1), "").columns("text");
    }

    @Test
    void killingAtAnyMomentLosesNoTextAndShowsNoneTwice() throws Exception {
        var random = new Random(12);
        List<String> reported = new ArrayList<>();
        for (int round = 0; round < 12; round++) {
            Files.write(
                    home.resolve("lines"),
                    IntStream.range(round * 1000, round * 1000 + 60)
                            .mapToObj(n -> "text " + n)
                            .toList());
            Shell.Job sender = shell.start("send --queue --json --lines 2 <lines");
            int rows = random.nextInt(40);
            // The first rounds aim at the making of the file, and the others at a commit.
            while (round < 3
                    ? !Files.exists(home.resolve("state/tms/outbox.db"))
                    : wholeLines(sender.out()).size() < rows) {
                assertThat(sender.process().isAlive() || sender.process().exitValue() == 0)
                        .isTrue();
                Thread.sleep(1);
            }
            LockSupport.parkNanos(random.nextInt(round < 3 ? 60_000_000 : 2_000_000));
            sender.process().destroyForcibly().waitFor();
            reported.addAll(wholeLines(sender.out()));
        }
        List<String> stored = shell.tms("outbox --json").columns("text");
        assertThat(reported).isNotEmpty().isSubsetOf(stored);

        List<String> shown = new CopyOnWriteArrayList<>();
        try (var radio = new LoopbackRadio(2, shell.port)) {
            radio.answerAll(shown::add);
            for (int round = 0; round < 12; round++) {
                int seen = Math.min(stored.size(), shown.size() + 1 + random.nextInt(stored.size() / 20));
                Shell.Job runner = shell.start("outbox run --no-pace");
                Shell.await(() -> shown.size() >= seen);
                LockSupport.parkNanos(random.nextInt(3_000_000));
                runner.process().destroyForcibly().waitFor();
                skipThePause();
            }
            assertThat(shell.tms("outbox run --no-pace").code()).isZero();
        }
        assertThat(shown).isEqualTo(stored);
        assertThat(shell.tms("outbox --all --json").columns("status")).containsOnly("delivered");
    }

    /** A text whose answer a kill has cut off would otherwise wait its minute. */
    private void skipThePause() throws SQLException {
        try (var store = DriverManager.getConnection("jdbc:sqlite:" + home.resolve("state/tms/outbox.db"));
                Statement statement = store.createStatement()) {
            statement.executeUpdate("UPDATE deliveries SET due_ms = 1");
        }
    }

    @Test
    void aListenerDeliversWhatIsQueuedAndLoadsSqliteOnlyThen() throws Exception {
        assertThat(shell.tms("outbox --json")).isEqualTo(new Run(0, "", ""));
        Shell.Job listener = shell.start("listen").awaitError("Listening");
        assertThat(Files.readString(Path.of("/proc/" + listener.process().pid() + "/maps")))
                .doesNotContain("sqlite");
        try (var radio = new LoopbackRadio(2, shell.port)) {
            Run queued = shell.tms("send --queue --json 2 Hi");
            assertThat(queued.columns("status", "id") + queued.err()).isEqualTo("[queued 1]");
            assertThat(radio.acknowledge().body()).isEqualTo("Hi");
            listener.awaitError("outbox: id 1  2  delivered");
        }
    }

    @Test
    void whatWaitsIsWarnedOfAndCanBeTakenBack() throws Exception {
        Run queued = shell.tms("send --queue --json 2-3 Hi | tee rows");
        assertThat(queued.err()).contains("nothing is running");
        assertThat(shell.tms("send --json --file rows").err()).contains("Skipping 2");
        assertThat(shell.tms("doctor --json").columns("check", "status")).contains("outbox warn");
        assertThat(shell.tms("outbox cancel 1 9").code()).isEqualTo(2);
        assertThat(shell.tms("outbox cancel --json --to 3").columns("id", "status"))
                .containsExactly("2 cancelled");
        Run run = shell.tms("outbox run --for 1s");
        assertThat(run.code() + run.err()).startsWith("1").contains("1 text still waits");
    }
}
