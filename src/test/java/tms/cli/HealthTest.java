package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import tms.store.Sqlite;
import tms.store.Store;
import tms.system.StateFolder;

/** Health is red whenever an alarm is lost, or would be. */
class HealthTest extends HttpSite {
    private StateFolder folder() {
        return new StateFolder(home.resolve(".local/state/tms"));
    }

    private List<String> problems() throws Exception {
        return Run.rows(tms("status --json").out()).get(0).findValuesAsText("kind");
    }

    private void awaitHealth(String kind) throws Exception {
        Shell.await(() -> callWithoutToken("GET /v1/health", "").body().contains("\"problems\":[" + kind + "]"));
        assertThat(callWithoutToken("GET /v1/health", "").status()).isEqualTo(kind.isEmpty() ? 200 : 503);
    }

    private Connection connect() throws Exception {
        return Sqlite.open(folder().resolve(Store.FILE).toRealPath().toString(), Duration.ofSeconds(10));
    }

    @Test
    void aTextThatExpiresIsAProblemEvenIfNothingRunsAndACancelledOneIsNone() throws Exception {
        tms("send --queue 3 Lunch");
        tms("outbox cancel 1");
        assertThat(problems()).isEmpty();

        tms("send --queue --expires 0.01s 2 Pump");

        Shell.await(() -> problems().equals(List.of("lost_text")));
        serve("");
        awaitHealth("\"lost_text\"");
        assertThat(call("GET /metrics", "").body()).contains("tms_problems{kind=\"lost_text\"} 1");
    }

    @Test
    void aLockedStoreIsAProblemForAsLongAsItLasts() throws Exception {
        tms("send --queue 3 Lunch");
        tms("outbox cancel 1");
        serve("");

        try (Connection other = connect();
                Statement statement = other.createStatement()) {
            statement.execute("BEGIN IMMEDIATE");
            awaitHealth("\"store\"");
            Shell.await(() -> problems().equals(List.of("store")));
        }

        awaitHealth("");
    }

    @Test
    void damageToTheFirstPageOfAnyTableOrIndexIsAProblem() throws Exception {
        tms("send --queue 3 Lunch");
        tms("outbox cancel 1");
        List<Integer> offsets = new ArrayList<>();
        try (Connection connection = connect();
                Statement statement = connection.createStatement();
                ResultSet pages = statement.executeQuery(
                        "SELECT (rootpage - 1) * page_size FROM sqlite_master, pragma_page_size WHERE rootpage")) {
            while (pages.next()) {
                offsets.add(pages.getInt(1));
            }
        }
        Path file = folder().resolve(Store.FILE);
        byte[] sound = Files.readAllBytes(file);

        assertThat(offsets).hasSizeGreaterThan(20);
        for (int offset : offsets) {
            byte[] damaged = sound.clone();
            Arrays.fill(damaged, offset, offset + 512, (byte) 0xA5);
            Files.write(file, damaged);
            assertThat(problems()).as("at %d", offset).containsExactly("store");
        }

        serve("");
        awaitHealth("\"store\"");
    }

    @Test
    void aRowThatHoldsTheOutboxUpIsAProblemThoughThePagesAreSound() throws Exception {
        tms("send --queue 3 Lunch");
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.execute("UPDATE scopes SET stations = 'nowhere'");
        }

        serve("");

        awaitHealth("\"store\"");
    }

    @Test
    void theSettingsThatAServiceGoesWithoutAreAProblemUntilItIsRestarted() throws Exception {
        Path file = Files.writeString(
                Files.createDirectories(home.resolve(".config/tms")).resolve("tms.properties"), "histroy=90d\n");
        serve("");
        assertThat(problems()).containsExactly("configuration");

        Files.delete(file);
        awaitHealth("\"configuration\"");
        assertThat(problems()).containsExactly("configuration");

        listener.stop();
        assertThat(problems()).isEmpty();
    }
}
