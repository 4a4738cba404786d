package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilesTest {
    @TempDir
    Path home;

    private String file(String content, Charset charset) throws IOException {
        return Files.write(Files.createTempFile(home, "list", ""), content.getBytes(charset))
                .toString();
    }

    private Run send(String content, String... more) throws IOException {
        return Run.in(
                home,
                Stream.concat(Stream.of("send", "--dry-run", "--json", "--file", file(content, UTF_8)), Stream.of(more))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "to,text\n101,\"Café; 5, €\"\ntg:9,Süd",
                "\uFEFFNight shift;\r\n\r\nRadio ID;Message\r\n101.0;\"Café; 5, €\"\r\n;\r\nTG:9;Süd\r\n",
                "sep=;\rName;MESSAGE;radio_id;\rAl;\"Café; 5, €\";101,0;\rBo;Süd;tg:9;\r",
                "Shift 3, north\n\tTarget\tText\n\t101\tCafé; 5, €\n\t tg:9\u00A0\tSüd\n",
                "101\tCafé; 5, €\ntg:9\tSüd\n",
                "# who\n101, \"Café; 5, €\"\ntg:9, Süd\n",
                "id,to,text\n1,101,\"Café; 5, €\"\nid,to,text\n2,tg:9,Süd\n",
                "{\"to\": 101.0, \"text\": \"Café; 5, €\"}\n\n{\"to\": 9, \"group\": true, \"Message\": \"Süd\"}\n",
                "[\n {\"target\": \"101\", \"to\": 5, \"text\": \"Café; 5, €\"},\n {\"to\": \"tg:9\", \"text\": \"Süd\"}\n]"
            })
    void everySavedFormReadsLikeTheCleanOne(String content) throws IOException {
        for (Charset charset : List.of(UTF_8, UTF_16)) {
            String name = file(charset.equals(UTF_8) ? content : content.replace("\uFEFF", ""), charset);
            Run run = Run.in(home, "send", "--dry-run", "--json", "--file", name);
            assertThat(run.columns("target", "text")).as(run.err()).containsExactly("101 Café; 5, €", "tg:9 Süd");
        }
    }

    @Test
    void aTextThatReadsLikeAColumnNameIsNoHeader() throws IOException {
        assertThat(send("1,ID\n2,To\n").columns("to", "text")).containsExactly("1 ID", "2 To");
    }

    @Test
    void theCommonTextServesRowsWithoutTheirOwn() throws IOException {
        assertThat(send("1\n2-3\n1\n", "Hi").columns("to", "text")).containsExactly("1 Hi", "2 Hi", "3 Hi");
        assertThat(send("to,text,subject\n1,,S\n2,\"a\r\nb\"\n", "Hi").columns("text", "subject"))
                .containsExactly("Hi S", "a\nb -");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "to,text/101,\"a/b\"//1O3,c|line 5: '1O3'",
                "to,text/101,Hello, world|line 2: 'world'",
                "101,Hello, world|may be part of the text",
                "101,102,103|several numbers",
                "to,text/\"1,234\",a|formatted number",
                "to;text/1.000;a|formatted number",
                "to,text/1.23E+06,a|formatted number",
                "to,text/1,a/2,\"b|line 3: a quote",
                "to,text,message/1,a,b|both",
                "to,text/,a|no target",
                "to/1|no text",
                "DMR ID,Radio,text/1,2,a|both 'DMR ID' and 'Radio'",
                "Number,ID,text/1,2,a|both 'Number' and 'ID'",
                "to,call type,text/1,Funk,a|'Funk'",
                "to,text|no targets",
                "to,text/# 1,a|line 2",
                "to,text,/1,Hello, world|'world'",
                "to,text/1,#REF!|has no value",
                "{\"to\":1,\"text\":\"a\"}/{\"to\":2,|line 2: this is not JSON",
                "{\"to\":1,\"text\":\"a\"}/{\"to\":2,\"text\":\"b|it ends in the middle of a row",
                "to,text/1-60000,a/1-60000,b|100,000"
            })
    void aDoubtfulFileSendsNothing(String content, String cause) throws IOException {
        send(content.replace('/', '\n')).assertRefused(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ID,Name,DMR ID/1,Anna,5101|5101",
                "ID,Radio,Shift/1,5101,early|5101",
                "Radio,To/Gate,5101|5101",
                "Name,Radio ID,Call Type/Dispatch,9,Group Call|tg:9",
                "to;group/9;WAHR|tg:9",
                "target,to,group/tg:9,9,true|tg:9",
                "to,group/101,Night shift|101",
                "101  # North gate, east|101",
                "101\t# North gate|101",
                "tg-9 #ops|tg:9",
                "{\"to\": 9, \"type\": \"group\"}|tg:9",
                "{\"to\": 9, \"talkgroup\": true}|tg:9",
                "{\"id\": 1, \"DMR ID\": 9, \"call_type\": \"Group Call\"}|tg:9",
                "{\"target\": \"9\", \"group\": true}|tg:9"
            })
    void aListReachesWhomItMeans(String content, String target) throws IOException {
        assertThat(send(content.replace('/', '\n'), "Evacuate").columns("target"))
                .containsExactly(target);
    }

    @Test
    void aTextThatNoRowUsesIsRefused() throws IOException {
        send("101,Anna Berg\n", "Evacuate").assertRefused("'Evacuate' would go to nobody", "to,name");
        send("to,text\n101,Own\n", "Evacuate").assertRefused("'Evacuate' would go to nobody");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"grop | true | group", "txet | \"Own\" | text", "subjcet | \"S\" | subject"})
    void aMistypedKeyIsRefused(String key, String value, String meant) throws IOException {
        send("{\"to\":8,\"shift\":1}\n{\"to\":9,\"" + key + "\":" + value + "}", "Hi")
                .assertRefused("line 2", key, "'" + meant + "'");
    }

    @Test
    void aKilledRunIsNotTakenForAWholeOne() throws IOException {
        String done = "{\"target\":\"1\",\"status\":\"delivered\",\"text\":\"a\",\"total\":4}\n";
        String failed = "{\"target\":\"2\",\"status\":\"unconfirmed\",\"text\":\"a\",\"seq\":7,\"total\":4}\n";
        Run run = send(done + failed);
        assertThat(run.columns("to")).containsExactly("2");
        assertThat(run.code() + run.err()).startsWith("1").contains("lacks 2 messages", "--file LIST --except");
        assertThat(send(failed).code()).isZero();
        assertThat(send("1,a\n1,a\n2,a\n3,a\n", "--except", file(done + failed, UTF_8))
                        .columns("to", "seq", "total"))
                .containsExactly("1 - 3", "2 7 3", "3 - 3");
        assertThat(send("1,a\n", "--except", file("", UTF_8)).columns("to")).containsExactly("1");
    }

    @Test
    void anEarlierRunResumesAsFirstAsked() throws IOException {
        String rows = """
                {"target":"1","to":1,"status":"delivered","text":"a"}
                {"target":"tg:2","to":2,"group":true,"status":"sent","text":"a"}
                {"target":"pc:3","to":3,"status":"unconfirmed","text":"%s","subject":"S","seq":9,"format":"motorola","service":"priority","attempts":3}
                {"target":"4","to":4,"status":"rejected","text":"b","seq":9,"ack_requested":false,"attempts":1}
                {"target":"5","to":5,"status":"not_sent","text":"c","format":"dmr-standard","attempts":0}
                """.formatted("x".repeat(200));
        Run run = send(rows);
        assertThat(run.columns("target", "subject", "seq", "format", "service", "ack_requested"))
                .containsExactly("pc:3 S 9 motorola priority -", "4 - - motorola - false", "5 - - dmr-standard - -");
        assertThat(send(run.out()).out()).isEqualTo(run.out());
        assertThat(send(rows.lines().findFirst().orElseThrow()).code()).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,id\n\"Gate, north\",101\nDispatch,tg:9\n",
                "Gate, north;101\nDispatch;9;Group Call\n",
                "101\tGate, north\n9\tDispatch\tgroup\n",
                "\"No.\",\"Radio ID\",\"Callsign\",\"Name\",\"Call Type\"\r\n\"1\",\"101\",\"\",\"Gate, north\",\"Private Call\"\r\n\"2\",\"9\",\"\",\"Dispatch\",\"Group Call\"\r\n",
                "Contact Name,Call Type,Call ID\n\"Gate, north\",2,101\nDispatch,1,9\n"
            })
    void contactsMakeNamesTargets(String content) throws IOException {
        Run run = send("GATE, north\tHi\ndispatch\tHi\n", "--contacts", file(content, UTF_8));
        assertThat(run.columns("target", "name")).as(run.err()).containsExactly("101 Gate, north", "tg:9 Dispatch");
    }

    @Test
    void anUnknownOrDoubleNameIsRefused() throws IOException {
        String contacts = file("Name,ID\nGate,1\nGate,2\n", UTF_8);
        send("Gate", "Hi", "--contacts", contacts).assertRefused("several contacts");
        send("Gaet", "Hi", "--contacts", contacts).assertRefused("'Gaet'");
    }

    @Test
    void aTranslatedExportLendsItsNamesAndRefusesWhatItCannotTell() throws IOException {
        String contacts = file("""
            ContactName,MDCCalls-AU_CALLLSTID,DigitalCalls-DU_CALLLSTID,DigitalCalls-DU_CALLTYPE
            Kontaktname,MDC-Ruf-ID,Digitale Rufe - Ruf-ID,Digitale Rufe - Ruftyp
            Analog,1A2B,,
            Hof,,9,Gruppenruf
            Piha,,10,Ryhmäpuhelu
            """, UTF_8);
        assertThat(send("Hof\ntg:10", "Hi", "--contacts", contacts).columns("target", "name"))
                .containsExactly("tg:9 Hof", "tg:10 Piha");
        send("Piha", "Hi", "--contacts", contacts).assertRefused("'Piha'", "Ryhmäpuhelu", "line 5");
    }

    @Test
    void aListOfIdsHasNoCallTypes() throws IOException {
        String contacts = file("1000101,XX1AAA,\"Al\" Junior,Berg,Town\n1000102,XX1BBB,Group,Lee,Town\n", UTF_8);
        assertThat(send("xx1aaa\nxx1bbb", "Hi", "--contacts", contacts).columns("target"))
                .containsExactly("1000101", "1000102");
    }

    @Test
    void aCharsetIsNamedForTablesAndStandardInputButNotForJson() throws IOException {
        var polish = Charset.forName("windows-1250");
        String list = file("to,text\n101,Pożar\n", polish);

        Run.in(home, "send", "--dry-run", "--file", list).assertRefused("line 2", "CSV UTF-8", "--charset");
        assertThat(Run.in(home, "send", "--dry-run", "--json", "--charset", "cp1250", "--file", list)
                        .columns("text"))
                .containsExactly("Pożar");
        assertThat(send("{\"to\":1,\"text\":\"Pożar\"}", "--charset", "cp1250").columns("text"))
                .containsExactly("Pożar");
        assertThat(piped("Pożar".getBytes(polish), "--charset=cp1250").columns("text"))
                .containsExactly("Pożar");
        assertThat(piped("Pożar".getBytes(polish), "--queue").columns("text")).containsExactly("Po\uFFFDar");
        piped("Pożar".getBytes(polish), "--no-ack").assertRefused("standard input, line 1");
    }

    private Run piped(byte[] input, String option) {
        return Run.in(home, Map.of(), input, "send", "--dry-run", "--json", option, "101");
    }

    @Test
    void eachRowFillsInTheTypedText() throws IOException {
        String plan = "Radio ID,Name,Next job\n101,Gate,Valve {Name}\n102,Shop,$1 \\\n102,Shop,Lathe\n102,Shop,Lathe\n";

        assertThat(send(plan, "{{{name}}}: {NEXT JOB}").columns("to", "text"))
                .containsExactly("101 {Gate}: Valve {Name}", "102 {Shop}: $1 \\", "102 {Shop}: Lathe");
        assertThat(send("{\"to\":1,\"next\":\"Bay 4\"}", "Go to {Next}").columns("text"))
                .containsExactly("Go to Bay 4");
        assertThat(send("to,text\n1,Fire\n", "Urgent: {text}").columns("text")).containsExactly("Urgent: Fire");
        assertThat(send(plan, "--subject", "{Name}", "Hi").columns("subject")).containsExactly("Gate", "Shop");
        send(plan, "Today: {Jbo}").assertRefused("'Jbo'", "'Radio ID', 'Name', 'Next job'");
        send("101\n", "Hi {Name}").assertRefused("no header");
    }

    @Test
    void aListWithoutIdsFindsItsPeopleInTheContacts() throws IOException {
        String contacts = file("Name,ID\nGate,101\n12,102\n", UTF_8);

        assertThat(send("Plan\nName;Job\n12;Lathe\ngate;Barrier\n", "{Job}", "--contacts", contacts)
                        .columns("to", "text"))
                .containsExactly("102 Lathe", "101 Barrier");
        send("Name,Job\nGate,a\n13,b\n", "{Job}", "--contacts", contacts).assertRefused("line 3", "'13' is no name");
        send("Name,Job\nGate,a\n", "{Job}").assertRefused("--contacts");
    }

    @Test
    void aNameWithAHashIsNotCutToAnother() throws IOException {
        String contacts = file("Name,ID\nCrane,101\nCrane #2,102\n", UTF_8);

        assertThat(send("Crane #2\nCrane  # the old one\n", "Hi", "--contacts", contacts)
                        .columns("to"))
                .containsExactly("102", "101");
        send("Crane #3\n", "Hi", "--contacts", contacts).assertRefused("'Crane #3'");
    }

    @Test
    void aRowPastItsLimitIsRefused() throws IOException {
        send("to,text\n1,a\n2,\"" + "b\n".repeat(600_000)).assertRefused("line 3", "1 MiB");
    }
}
