package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Drives {@code chat} through a terminal, which util-linux's {@code script} provides. */
@EnabledOnOs(OS.LINUX)
class ChatIT {
    @TempDir
    Path home;

    private Shell shell;
    private Shell.Job chat;

    @BeforeEach
    void start() throws Exception {
        shell = new Shell(home);
        Files.writeString(home.resolve("fleet.csv"), "Name,ID\nNorth gate,101\nPump,102\nPump house,103\n");
        shell.environment.putAll(
                Map.of("TERM", "xterm", "TMS_CONTACTS", "fleet.csv", "TMS_SIM", "true", "TMS_NO_PACE", "true"));
        chat = shell.script("exec script -qefc 'stty cols 120 rows 24; \"$TMS\" chat 101' /dev/null");
        await("101 (North gate)> ");
    }

    @AfterEach
    void stop() {
        shell.close();
    }

    private void type(String keys) throws IOException {
        chat.process().getOutputStream().write(keys.getBytes(UTF_8));
        chat.process().getOutputStream().flush();
    }

    private void await(String shown) throws Exception {
        Shell.await(() -> Files.readString(chat.out()).contains(shown));
    }

    /** What the simulated radios have shown, once the chat has been left. */
    private List<String> leave() throws Exception {
        type("\u0004");
        Run run = chat.finish();
        assertThat(run.code()).as(run.out()).isZero();
        return Pattern.compile("\\[sim] (\\d+ shows: .*)")
                .matcher(run.out())
                .results()
                .map(line -> line.group(1))
                .toList();
    }

    @Test
    void anArrivingTextChangesNeitherTheLineNorWhoGetsIt() throws Exception {
        type("Come to ");
        await("Come to");
        shell.tms("sim say 102 \"$(printf 'Van \\033[2Jis here')\"");
        await("from 102 (Pump)  Van \\u001b[2Jis here");
        type("the gate!\r@nor\tCopy \"a\\b\r");

        assertThat(leave()).containsExactly("101 shows: Come to the gate!", "101 shows: Copy \"a\\b");
        assertThat(Files.readString(chat.out()))
                .contains("\u0007", "to 101 (North gate)  delivered")
                .doesNotContain("\u001B[2Jis");
    }

    @Test
    void aLineGoesToNobodyAfterATurnThatFails() throws Exception {
        type("@Pump house is on fire\rRun\r/stat\r@Pump: house is on fire\r");

        assertThat(leave()).containsExactly("102 shows: house is on fire");
        assertThat(Files.readString(chat.out()))
                .contains("@Pump: or @Pump house:", "nobody> ", "'/stat' is no command");
    }

    @Test
    void anAlarmIsShownAndTaken() throws Exception {
        shell.tms("ask --queue 102 'Pump 3 stopped'");
        await("102 shows: Pump 3 stopped");
        type("/status\r/answer 100 By voice\r");
        await("ended: answered");

        leave();
        assertThat(Files.readString(chat.out())).contains("alarm #100", "Questions");
        assertThat(shell.tms("ask --list --all --json").columns("status", "answer"))
                .containsExactly("answered By voice");
    }

    @Test
    void withoutATerminalItPointsElsewhere() throws Exception {
        shell.tms("chat 101").assertRefused("send --lines", "listen");
    }
}
