package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigTest {
    @TempDir
    Path home;

    private Path configure(String... lines) throws IOException {
        return Files.write(
                Files.createDirectories(home.resolve(".config/tms")).resolve("tms.properties"), List.of(lines));
    }

    @Test
    void eachSettingSaysWhereItCameFromAndNoSecretIsShown() throws IOException {
        Path file = configure(
                "# the site",
                "CAI=13",
                "history=\"30d\"  # a month",
                "listen.exec=notify --password hunter2",
                "template.door={event}");

        Run run = Run.in(
                home,
                Map.of("TMS_RETRIES", "4", "TMS_PASSWORD", "hunter2"),
                new byte[0],
                "config",
                "--json",
                "--duty",
                "50%");

        assertThat(run.columns("key", "value", "source"))
                .contains(
                        "cai 13 cai in " + file + ", line 2",
                        "history 30d history in " + file + ", line 3",
                        "retries 4 TMS_RETRIES",
                        "duty 50% the command line",
                        "late-after 10m default",
                        "listen.exec notify ... listen.exec in " + file + ", line 4",
                        "template.door {event} template.door in " + file + ", line 5",
                        "password (not shown) TMS_PASSWORD",
                        "user-file " + file + " found");
        assertThat(run.out() + run.err()).doesNotContain("hunter2");
        assertThat(run.code()).isZero();
    }

    @Test
    void aWrongValueIsShownWithTheOthers() throws IOException {
        configure("duty=much", "history=on");

        Run run = Run.in(home, "config");

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.out()).containsPattern("\nhistory +90d ");
        assertThat(run.err()).contains("line 1", "'much'");
    }

    @Test
    void quotesAndCommentsStayWhereTheValueIsValidWithThem() throws IOException {
        Files.writeString(
                configure(
                                "send.subject=Pump #3",
                                "contacts=\"my fleet.csv\" # all",
                                "retries='1' ; once",
                                "cai=14",
                                "CAI=13")
                        .resolveSibling("my fleet.csv"),
                "Name,ID\nGate,101\n");

        assertThat(Run.in(home, "send", "--dry-run", "--json", "gate", "Hi").columns("to", "subject"))
                .containsExactly("101 Pump #3");
        assertThat(Run.in(home, "id2ip", "1").out()).isEqualTo("14.0.0.1\n");
    }

    @Test
    void aBareNumberWarnsAndKeepsItsMeaning() throws IOException {
        configure("history=90");

        assertThat(Run.in(home, "send", "--dry-run", "--queue", "--expires", "8", "1", "Hi")
                        .err())
                .contains("line 1: a bare 90 means 90 seconds", "--expires: a bare 8 means 8 seconds");
    }

    @Test
    void askPingAndLocateTakeTheListsOfSend() throws IOException {
        String list = Files.writeString(home.resolve("list.csv"), "Name,Radio\nB,102\nA,101\n")
                .toString();

        assertThat(Run.in(home, "ping", "--sim", "--no-pace", "--json", "--file", list)
                        .columns("to"))
                .containsExactly("102", "101");
        assertThat(Run.in(home, "locate", "--dry-run", "--json", "--file", list).columns("to"))
                .containsExactly("102", "101");
        assertThat(Run.in(home, "ask", "--dry-run", "--json", "--file", list, "Pump")
                        .columns("to"))
                .containsExactly("102", "101");
    }
}
