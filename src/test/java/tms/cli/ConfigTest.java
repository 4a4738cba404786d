package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
                                "CAI=13",
                                "; cai=15",
                                "cai =\u00A014")
                        .resolveSibling("my fleet.csv"),
                "Name,ID\nGate,101\n");

        assertThat(Run.in(home, "send", "--dry-run", "--json", "gate", "Hi").columns("to", "subject"))
                .containsExactly("101 Pump #3");
        assertThat(Run.in(home, "id2ip", "1").out()).isEqualTo("14.0.0.1\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    dry_run=true     | did you mean dry-run?
    TMS_DRY_RUN=1    | did you mean dry-run?
    --sim            | did you mean sim?
    test=yes         | did you mean sim?
    cia=13           | did you mean cai?
    histroy=90d      | did you mean history?
    sned.timeout=5   | did you mean send.timeout?
    ask.wiat=5m      | did you mean ask.wait?
    exec=/bin/true   | did you mean listen.exec?
    templat.door={a} | did you mean template.door?
    cai\u00A0=13 | no-break space
    colour=red       | 'tms config' lists the keys
    history=90       | '90' needs a unit
    history=6m       | months or minutes
    """)
    void aMistakeEndsACommandAndIsReportedByThoseThatLook(String line, String advice) throws IOException {
        configure("# the site", line);

        Run send = Run.in(home, "send", "--dry-run", "101", "Hi");
        Run config = Run.in(home, "config");
        Run status = Run.in(home, "status");
        Run doctor = Run.in(home, "doctor", "--sim");

        assertThat(List.of(send.code(), config.code(), status.code(), doctor.code()))
                .containsExactly(2, 2, 1, 3);
        assertThat(List.of(send.err(), config.err(), status.out(), doctor.out()))
                .allSatisfy(text -> assertThat(text).contains("line 2", advice));
        assertThat(send.out()).isEmpty();
        assertThat(config.out()).contains("max-length");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "histroy=90d",
                "history=90",
                "duty=much",
                "send.dry_run=1",
                "listen.from=nobody",
                "listen.reply=true",
                "listen.exec=/no/such/hook",
                "local-port=0"
            })
    void aListenerGoesOnWithoutAWrongSetting(String line) throws IOException {
        configure(line);

        Run listen = Run.in(home, "listen", "--sim", "--timeout", "0.01");

        assertThat(listen.code()).isZero();
        assertThat(listen.err()).contains("going on without", "line 1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dry_run=true",
                "dry run=true",
                "simm=1",
                "simulate=true",
                "dry-run=ture",
                "listen.dry-run=true",
                "lisen.sim=1"
            })
    void aListenerStopsForWhatMayMeanATrial(String line) throws IOException {
        configure(line);

        assertThat(Run.in(home, "listen", "--sim", "--timeout", "0.01").code()).isEqualTo(2);
    }

    @Test
    void whatKeepsTheServiceFromStartingOrFromItsHotspotIsAProblem() throws IOException {
        Path token = Files.writeString(
                configure("http-token-file=token", "hotspot=55555").resolveSibling("token"), "secret");
        token.toFile().setReadable(true, false);

        for (String command : List.of("status", "config")) {
            Run run = Run.in(home, command);
            assertThat(run.out() + run.err()).contains("chmod o= " + token, "--id");
            assertThat(run.code()).isPositive();
        }
    }

    @Test
    void aWrongSettingGivesWayToTheOneBeneathIt() throws IOException {
        configure("cai=13");

        Run run = Run.in(home, Map.of("TMS_CAI", "x"), new byte[0], "config", "--json");

        assertThat(run.columns("key", "value", "error"))
                .contains("cai 13 TMS_CAI: 'x' is not a whole number from 1 to 127");
    }

    @Test
    void quotesAroundAWholeTextAreNoPartOfIt() throws IOException {
        configure("send.subject=\"Pump #3\"");

        assertThat(Run.in(home, "send", "--dry-run", "--json", "101", "Hi").columns("subject"))
                .containsExactly("Pump #3");
    }

    @Test
    void aStateFolderInQuotesIsNoFolderWithQuotes() throws IOException {
        configure("state=\"" + home.resolve("my state") + "\" # shared");

        assertThat(Run.in(home, "config", "--json").columns("key", "value"))
                .contains("state " + home.resolve("my state"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    --urgent   | Did you mean --service? See
    --retry    | Did you mean --retries? See
    --contcats | Did you mean --contacts? See
    --dryrun   | For a trial
    --colour   | See 'tms send --help'
    -x         | See 'tms send --help'
    """)
    void anOptionIsSuggestedOnlyIfItIsNear(String option, String advice) {
        assertThat(Run.in(home, "send", "--dry-run", option, "101", "Hi").err()).contains("\n" + advice);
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
