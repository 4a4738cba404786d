package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.Bytes;
import tms.protocol.PlainText;

/** Contacts that know the fleet, and the slips that would reach a wrong recipient. */
class FleetTest extends HttpSite {
    private static final String CONTACTS = """
        Name,Radio ID,Call Type,Format,Acks,Teams
        Workshop,102,Private Call,,,Electrical
        North gate,101,Private Call,,,"Security, Electrical"
        Crane,201,Private Call,,no,Yard
        Forklift,202,Private Call,DMR Standard,,Yard
        Dispatch,9,Group Call,,,
        """;

    private String file(String content) throws IOException {
        return Files.writeString(home.resolve("fleet.csv"), content).toString();
    }

    private Run dryRun(String... words) {
        return Run.in(
                home,
                Stream.concat(Stream.of("send", "--dry-run", "--json"), Stream.of(words))
                        .toArray(String[]::new));
    }

    @Test
    void eachRadioOfAListGetsItsOwnFormatUnlessOneIsTyped() throws IOException {
        String contacts = file(CONTACTS);
        assertThat(dryRun("--contacts", contacts, "--subject", "Hall", "101,yard", "Fire")
                        .columns("to", "format", "ack_requested", "text"))
                .containsExactly("101 motorola - Fire", "201 motorola false Fire", "202 dmr-standard - Hall: Fire");
        assertThat(dryRun("--contacts", contacts, "--format", "motorola", "202", "Fire")
                        .columns("format"))
                .containsExactly("motorola");
    }

    @Test
    void aTeamStandsForItsMembersInTheFilesOrder() throws IOException {
        assertThat(dryRun("--contacts", file(CONTACTS), "ELECTRICAL,Dispatch", "Hi")
                        .columns("target"))
                .containsExactly("102", "101", "tg:9");
        Run hidden = dryRun("--contacts", file(CONTACTS + "Yard,7,,,,\n"), "Yard", "Hi");
        assertThat(hidden.columns("target")).containsExactly("7");
        assertThat(hidden.err()).contains("'Yard' is both a contact and a team");
    }

    @Test
    void anUnknownValueIsWarnedOfWithItsLine() throws IOException {
        Run run = dryRun("--contacts", file("Name,ID,Format,Acks\nA,1,,\nB,2,Hitera,maybe\n"), "B", "Hi");
        assertThat(run.columns("format")).containsExactly("motorola");
        assertThat(run.err()).contains("line 3: the Format 'Hitera'", "line 3: Acks is 'maybe'");
    }

    @Test
    void theContactsCanBeLookedAtAndAMisspeltNameGetsASuggestion() throws IOException {
        String contacts = file(CONTACTS);
        assertThat(Run.in(home, "contacts", "--json", "--contacts", contacts, "yard")
                        .out())
                .isEqualTo("""
        {"name":"Crane","target":"201","to":201,"group":false,"acks":false,"teams":["Yard"]}
        {"name":"Forklift","target":"202","to":202,"group":false,"format":"dmr-standard","acks":true,"teams":["Yard"]}
        """);
        dryRun("--contacts", contacts, "Wrokshop", "Hi").assertRefused("did you mean 'Workshop'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Name,ID,Type/Ops,1,Group|tg:1",
                "Name;Call ID;Contact Type/Ops;1;Group Call|tg:1",
                "talkgroup,name/9,Ops|tg:9",
                "Name,Radio,Talkgroup/Ops,,9|tg:9",
                "Name,Radio,Talkgroup/Ops,101,9|101",
                "ID,Name,Radio/1,Ops,101|101",
                "Name,ID,Group/Ops,9,TRUE|tg:9",
                "Talkgroups;;;/Dest ID;Option;Name;Description/91;0;Ops;TG91|tg:91",
                "ID;Option;Name;Description/91;0;Ops;TG91|tg:91"
            })
    void aFileMeansTheSameAsAListAndAsContacts(String lines, String target) throws IOException {
        String file = file(lines.replace('/', '\n'));
        assertThat(dryRun("--file", file, "Muster").columns("target")).containsExactly(target);
        assertThat(dryRun("--contacts", file, "ops", "Muster").columns("target"))
                .containsExactly(target);
    }

    @Test
    void aListsTypeColumnOfNumbersIsNoCallTypeAndAColumnOfModelsNoId() throws IOException {
        assertThat(dryRun("--file", file("ID,Type\n9,1\n"), "Hi").columns("target"))
                .containsExactly("9");
        assertThat(dryRun("--contacts", file("Name,ID,Radio\nOps,7,DP4800\n"), "ops", "Hi")
                        .columns("target"))
                .containsExactly("7");
    }

    @Test
    void aTalkgroupIsNotTakenForTheText() throws IOException {
        dryRun("tg:1", "tg:2", "Muster", "at", "6").assertRefused("--dry-run", " tg:1,tg:2 'Muster at 6'");
        dryRun("--file", file("101\n"), "tg:9", "Muster").assertRefused("Add it to the file");
        Run.in(home, "ask", "--sim", "101", "tg:2", "Fire").assertRefused("tms ask --sim 101,tg:2 Fire");
        assertThat(dryRun("101", "--", "tg:2", "is", "back").columns("text")).containsExactly("tg:2 is back");
        assertThat(dryRun("101", "tg:2 is down").columns("text")).containsExactly("tg:2 is down");
        assertThat(dryRun("101", "2", "pumps").columns("text")).containsExactly("2 pumps");
        assertThat(dryRun("tg:1,2,3", "Hi").err()).contains("2 and 3 are radios", "tg:2");
    }

    @Test
    void aTrialThatIsAskedForAnywhereTransmitsNothing() throws Exception {
        Path configuration =
                Files.createDirectories(home.resolve(".config/tms")).resolve("tms.properties");
        Files.writeString(configuration, "sim=true\n");
        assertThat(tms("send 2 Trial").err()).contains("[sim] 2 shows: Trial");
        Files.writeString(configuration, "dry-run=true\n");
        assertThat(tms("send 2 Trial").out()).contains("not_sent");
        for (String command : List.of("ping 2", "listen", "outbox run")) {
            tms(command).assertRefused("has no dry run");
        }
        Files.delete(configuration);
        for (String variable : List.of("TMS_SIM", "TMS_DRY_RUN")) {
            Run.in(
                    home,
                    Map.of(variable, "1", "TMS_CAI", "127", "TMS_PORT", "" + port, "TMS_LOCAL_PORT", "0"),
                    new byte[0],
                    "send",
                    "--no-ack",
                    "2",
                    "Trial");
        }
        assertThat(radio.receive(100)).isNull();
    }

    @Test
    void noHintLeadsToARadioThatWasNotMeant() {
        dryRun("--sim-off", "101", "101", "Hi").assertRefused("add --sim");
        dryRun("--group", "9", "Hi").assertRefused("write tg: before its number");
        dryRun("--simulate", "101", "Hi").assertRefused("use --sim");
        assertThat(dryRun("--to", "9", "Hi").err()).contains("TARGETS").doesNotContain("1234");
    }

    @Test
    void aRadioIsNextAddressedInTheFormatAndByteOrderOfItsOwnText() throws Exception {
        Background listener = listen("--count 1");
        radio.send(new PlainText("Here", PlainText.Order.BIG_ENDIAN));
        listener.finish();
        assertThat(tms("send --hex 2 Hi").out()).isEqualTo("00480069\n");
        assertThat(radio.receiveBytes()).isEqualTo(Bytes.of("00480069"));
        tms("send --queue 2 Ho");
        tms("outbox run");
        assertThat(radio.receiveBytes()).isEqualTo(Bytes.of("0048006f"));
        assertThat(tms("send --hex --format dmr-standard 2 Hi").out()).isEqualTo("000d000a48006900\n");
    }

    @Test
    void oneQuestionReachesAMixedTeam() throws Exception {
        serve(" --contacts " + file("Name,ID,Format,Teams\nA,3,,oncall\nB,2,dmr-standard,oncall\n"));
        json("POST /oncall?ask=0.1", "Fire");
        assertThat(radio.receive()).isEqualTo(new PlainText("Fire. Reply OK #100"));
    }

    @Test
    void aServiceFollowsItsContactsAndKeepsTheLastGoodOnes() throws Exception {
        serve(" --contacts " + file("Name,ID\nOps,101\n"));
        assertThat(json("POST /Ops", "One").findValuesAsText("target")).containsExactly("101");
        file("Name,ID\nOps,1002\n");
        assertThat(json("POST /Ops", "Two").findValuesAsText("target")).containsExactly("1002");
        for (String broken : List.of("", "Name,ID\nOps,x\n")) {
            file(broken);
            assertThat(json("POST /Ops", "Three").findValuesAsText("target")).containsExactly("1002");
        }
        listener.awaitError("fleet.csv is broken");
    }
}
