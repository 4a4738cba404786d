package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class HotspotIT {
    @TempDir
    Path home;

    private Shell shell;
    private String master;

    @BeforeEach
    void open() throws IOException {
        shell = new Shell(home);
        shell.environment.put("TMS_PASSWORD", "hunter2");
        master = "--master 127.0.0.1:" + shell.port + " --id 1000001 --login-id 100000102 --callsign N0CALL ";
    }

    @AfterEach
    void close() {
        shell.close();
    }

    @Test
    void oneTmsLogsInToAnotherAndABotAnswers() throws Exception {
        Shell.Job bot = shell.start(
                        "listen --json --hotspot 127.0.0.1:" + shell.port + " --id 1000900 --count 1 --reply"
                                + " --exec \"sh -c 'echo \\$(cat) \\${TMS_PASSWORD:-hidden}'\"")
                .awaitError("Listening");
        Shell.Job radio = shell.start("listen --json --count 1 " + master).awaitError("the link is up");
        assertThat(shell.tms("doctor --json " + master).columns("check", "detail"))
                .contains("login stands, in a running tms");
        assertThat(shell.script("TMS_PASSWORD= \"$TMS\" send --json " + master + "1000900 Süd")
                        .finish()
                        .columns("status"))
                .containsExactly("delivered");
        assertThat(radio.finish().columns("from", "to", "text")).containsExactly("1000900 1000001 Süd hidden");
        assertThat(bot.finish().err()).contains("reply: 1000001  delivered");
    }

    @Test
    void aWrongPasswordIsNamedOnBothSidesAndShownOnNeither() throws Exception {
        Shell.Job listener = shell.start("listen --hotspot 127.0.0.1:" + shell.port + " --id 1000900")
                .awaitError("Listening");
        Path key = Files.writeString(Files.createTempFile(home, "key", ""), "\uFEFFswordfish\r\nmore");
        Run run = shell.tms("send -v --json --password-file " + key + " " + master + "1000900 Hi");
        assertThat(run.code() + run.columns("status").toString() + run.err())
                .startsWith("3[not_sent]")
                .contains("refuses the password")
                .doesNotContain("swordfish");
        listener.awaitError("its password is wrong");
    }
}
