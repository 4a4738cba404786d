package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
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
        dryRun("--contacts", file(CONTACTS + "Yard,7,,,,\n"), "Yard", "Hi")
                .assertRefused("'Yard' is both a contact and a team");
    }

    @Test
    void aContactThatIsNotUnderstoodSpoilsOnlyItselfAndItsTeam() throws IOException {
        String contacts =
                file("Name,ID,Format,Acks,Teams\nA,1,,,\"x;\u00A0y\"\nB,2,Hitera,,y\nC,3,,maybe\nSpare,,,,x\nE,1O5\n");

        assertThat(dryRun("--contacts", contacts, "A,x", "Hi").columns("target"))
                .containsExactly("1");
        dryRun("--contacts", contacts, "B", "Hi").assertRefused("line 3: the Format 'Hitera'");
        dryRun("--contacts", contacts, "y", "Hi").assertRefused("a member of 'y'", "line 3");
        dryRun("--contacts", contacts, "C", "Hi").assertRefused("line 4: Acks is 'maybe'");
        dryRun("--contacts", contacts, "Spare", "Hi").assertRefused("line 5: the row has no ID");
        dryRun("--contacts", contacts, "E", "Hi").assertRefused("line 6: '1O5'");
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

    @Test
    void aTargetIsNotTakenForTheText() throws IOException {
        dryRun("tg:1", "tg:2", "Muster", "at", "6")
                .assertRefused("--dry-run", " tg:1,tg:2 'Muster at 6'", " tg:1 -- 'tg:2 Muster at 6'");
        dryRun("tg:1,", "102,", "103", "Muster").assertRefused(" tg:1,radio:102,103 Muster");
        dryRun("101", ",", "102", "Muster").assertRefused(" 101,102 Muster");
        dryRun("--file", file("101\n"), "102", "Muster").assertRefused("add it to the file");
        Run.in(home, "ask", "--sim", "101", "102", "Fire").assertRefused("tms ask --sim 101,102 Fire");
        assertThat(dryRun("101", "--", "tg:2", "is", "back").columns("text")).containsExactly("tg:2 is back");
        assertThat(dryRun("101", "tg:2 is down").columns("text")).containsExactly("tg:2 is down");
        assertThat(dryRun("101", "2").columns("text")).containsExactly("2");
        assertThat(dryRun("101", "10.5", "bar").columns("text")).containsExactly("10.5 bar");
    }

    @Test
    void aNameIsNotTakenForTheText() throws IOException {
        String contacts = file("Name,ID,Teams\nPump,1,\nPump house,2,fitters\n$(x) y,3,\n");

        dryRun("--contacts", contacts, "Pump", "house", "Close now")
                .assertRefused(" 'Pump house' 'Close now'", " Pump -- 'house Close now'");
        dryRun("--contacts", contacts, "7,Pump", "house").assertRefused(" '7,Pump house'");
        dryRun("--contacts", contacts, "7", "fitters", "$(x)", "y", "Muster")
                .assertRefused(" '7,fitters,$(x) y' Muster");
        assertThat(dryRun("--contacts", contacts, "Pump", "--", "house").columns("to", "text"))
                .containsExactly("1 house");
    }

    @Test
    void aControlStationIsSentNoAllCallUnlessItIsTyped() throws IOException {
        String contacts = file("Name,ID,Call Type\nEveryone,16777215,All Call\n");

        dryRun("--contacts", contacts, "Everyone", "Hi").assertRefused("All Call", "tg:16777215");
        dryRun("--file", contacts, "Hi").assertRefused("All Call");
        assertThat(dryRun("--contacts", contacts, "tg:16777215", "Hi").columns("name"))
                .containsExactly("Everyone");
        assertThat(dryRun("--contacts", contacts, "--hotspot", "127.0.0.1:62031", "--id", "7", "Everyone", "Hi")
                        .columns("target"))
                .containsExactly("tg:16777215");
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
        dryRun("--simulate", "101", "Hi").assertRefused("--sim");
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
