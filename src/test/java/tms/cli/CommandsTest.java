package tms.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tms.Bytes;
import tms.cli.help.Reference;
import tms.message.Composer;
import tms.message.Draft;
import tms.message.Format;
import tms.protocol.Target;
import tms.protocol.Text;

class CommandsTest {
    @TempDir
    Path home;

    private Run tms(String line) {
        return Run.in(home, line.split(" "));
    }

    private Run piped(String input, String line) {
        return Run.in(home, Map.of(), input.getBytes(UTF_8), line.split(" "));
    }

    @Test
    void theSimulatorDeliversAndStoresNothing() {
        Run run = tms("send --sim --no-pace --json 1234,tg:9,radio:1234,12.0.4.210 Gate 4");
        assertThat(run.columns("target", "to", "group", "status"))
                .containsExactlyInAnyOrder("1234 1234 false delivered", "tg:9 9 true sent");
        assertThat(run.err()).contains("simulation", "1234 shows: Gate 4", "2 messages: 1 delivered, 1 sent");
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void pingAnnounceListenAndPageRunInTheSimulator() {
        assertThat(tms("ping --sim --no-pace --json --count 2 7").columns("to", "status", "received"))
                .containsExactly("7 online 2");
        assertThat(tms("ping --sim --json --via ars 7").columns("status")).containsExactly("online");
        assertThat(tms("announce --sim --hex --capability full 7").out()).isEqualTo("0003d00003\n");
        assertThat(tms("listen --sim --json --count 1").columns("from", "text")).containsExactly("1234 Gate 4 open");
        assertThat(tms("page --sim --json 8,9 Hi").columns("to", "status")).containsExactly("8 sent", "9 sent");
    }

    @Test
    void aDryRunGivesExactBytesAndAnEstimate() {
        assertThat(tms("send --dry-run --hex --seq 8 1234 Hi").out()).isEqualTo("000ce00088040d000a0048006900\n");
        Run run = tms("send --dry-run --json 1-20 Hi");
        assertThat(run.code()).isZero();
        assertThat(run.err()).contains("20 messages, 10.8 s of airtime, about 27.0 s");
    }

    @Test
    void textIsCleanedAndNeverExpanded() {
        Run run = piped("\uFEFFe\u0301 \uD83D\uDE00\r\nlow  ${HOME} %s\r\n", "send --dry-run --json 1");
        assertThat(run.columns("text")).containsExactly("\u00E9 [grinning face]\nlow  ${HOME} %s");
        assertThat(tms("send --dry-run --json 1 @pom.xml -- -x").columns("text"))
                .containsExactly("@pom.xml -x");
    }

    @Property(seed = "14")
    void splittingLosesNothing(
            @ForAll @Size(min = 1, max = 40)
                    List<@StringLength(min = 1, max = 20) @CharRange(from = 'a', to = 'z') String> words) {
        var composer = new Composer(new Composer.Limits(138, true, 1500, false), warning -> {});
        List<String> parts =
                composer.compose(Target.radio(1), Draft.of(String.join(" ", words), "", Format.MOTOROLA)).stream()
                        .map(pdu -> ((Text) pdu).body())
                        .toList();
        assertThat(parts).allMatch(part -> part.length() <= 138);
        assertThat(String.join(" ", parts).replaceAll("\\d/" + parts.size() + " ", ""))
                .isEqualTo(String.join(" ", words));
    }

    @Test
    void capacityPlusSplitsToFitTheDatagram() {
        assertThat(tms("send --dry-run --hex --capacity-plus --max-pdu 300 1 " + "x".repeat(138))
                        .out()
                        .lines()
                        .map(hex -> hex.length() / 2 + 28))
                .containsExactly(300, 68);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sned|Did you mean 'send'",
                "send --dry-run --timout 1 1 a|Did you mean --timeout",
                "send --dry-run 1|empty",
                "send --dry-run --hotspot 55555 1 a|--id",
                "send --dry-run --hotspot 55555 --id 1 pc:1 a|'pc:1' cannot be reached",
                "send --dry-run --hotspot 55555 --id 1 12.0.0.1 a|cannot be reached",
                "send --dry-run --hotspot 55555 --id 1 --any-route 1 a|--any-route means nothing",
                "send --dry-run --hotspot 55555 --id 1 --cai 127 1 a|--cai 127 stays",
                "send --dry-run --master localhost --id 1 1 a|--login-id",
                "send --dry-run --slot 1 1 a|without --hotspot",
                "send --hotspot 127.0.0.1:55555 --id 1 1 a|needs a password",
                "send --dry-run --to 1 a|TARGETS",
                "send --dry-run --sim-off 1 1 a|add --sim",
                "send --dry-run --station 1.2.3 1 a|--station: '1.2.3'",
                "send --dry-run 0 a|from 1 to 16777215",
                "send --dry-run 9-1 a|'9-1' is not a range",
                "send --dry-run 1-100001 a|100,000",
                "send --dry-run --seq 32 1 a|--seq: '32'",
                "send --dry-run --timeout NaN 1 a|--timeout",
                "send --dry-run --no-split --max-length 3 1 abcd|4 characters",
                "send --dry-run --max-length 7 1 abcdefghijklmnopqrstuvwxyz0123456789|ten parts",
                "send --dry-run --capacity-plus tg:255 a|254",
                "send --dry-run --format dmr-standard --subject s 1 a|no subject",
                "send --dry-run --cai 127 pc:1 a|--cai 127",
                "send --dry-run --cai 127 10.0.0.1 a|--cai 127",
                "ping --sim tg:9|talkgroup",
                "listen --sim --reply|--exec",
                "listen --sim --exec /no/such|not a program",
                "ip2id 10.0.0.1|--cai",
                "page --dry-run 8,7 a|'7' is not a capcode",
                "page --dry-run --crc nope 8 a|modbus"
            })
    void badInputIsRefusedWithItsCause(String line, String cause) {
        tms(line).assertRefused(cause);
    }

    @Test
    void aStreamGoesOnAfterABadLine() {
        Run run = piped("one\r\n\n" + "x".repeat(2000) + "\ntwo", "send --sim --no-pace --json --lines 1");
        assertThat(run.columns("text", "status")).containsExactly("one delivered", "two delivered");
        assertThat(run.err()).contains("line 3 was not sent");
        assertThat(run.code()).isEqualTo(1);
    }

    @Test
    void addressesComeFromArgumentsOrInput() {
        assertThat(tms("id2ip 1234 TG:1-2").out()).isEqualTo("12.0.4.210\n225.0.0.1\n225.0.0.2\n");
        assertThat(piped("\uFEFF12.00.04.210\r\n\r\n13.0.0.1 225.0.0.9", "ip2id")
                        .out())
                .isEqualTo("1234\npc:1\ntg:9\n");
    }

    @Test
    void flagsBeatVariablesWhichBeatTheConfiguration() throws IOException {
        Path file = Files.createDirectories(home.resolve(".config/tms")).resolve("tms.properties");
        Files.writeString(file, "cai = 20 \r\nid2ip.group-cai=230\r\nsend.retries=many\r\n", UTF_16);
        Run run = tms("id2ip 1 tg:1");
        assertThat(run.out()).isEqualTo("20.0.0.1\n230.0.0.1\n");

        assertThat(Run.in(home, Map.of("TMS_CAI", "30"), new byte[0], "id2ip", "1")
                        .out())
                .isEqualTo("30.0.0.1\n");
        assertThat(Run.in(home, Map.of("TMS_CAI", "30"), new byte[0], "id2ip", "--cai=40", "1")
                        .out())
                .isEqualTo("40.0.0.1\n");
        tms("send --dry-run 1 a").assertRefused("send.retries in " + file, "'many'");
    }

    @Test
    void oneHexArgumentIsExplained() {
        assertThat(tms("decode 000ce00088040d000a0048006900").out())
                .containsPattern("size +00 0c ")
                .containsPattern("text +48 00 69 00 +Hi");
        assertThat(tms("decode 00 03 bf 00 01").out()).isEqualTo("ack  seq 1\n");
    }

    @Test
    void decodeSaysWhatItSawAndKnowsPages() {
        assertThat(piped("only words\n", "decode"))
                .satisfies(run ->
                        assertThat(run.code() + run.err()).startsWith("1").contains("--as LAYER", "--explain"));
        assertThat(tms("decode missing.pcap").code()).isEqualTo(3);
        assertThat(piped(tms("page --dry-run --hex 1234 Hi").out(), "decode --json")
                        .columns("type", "to", "text"))
                .containsExactly("page 1234 Hi");
    }

    @Test
    void textFromARadioCannotDriveTheTerminal() {
        String hex = Bytes.hex(new Text(1, true, "", "", "a\u001B[2J\u009B\u202E\u200F\nb").encode());
        assertThat(piped(hex, "decode").out()).isEqualTo("text  seq 1  a\\u001b[2J\\u009b\\u202e\\u200f\\nb\n");
        assertThat(piped(hex, "decode --json").out()).contains("\"a\\u001B[2J\\u009b\\u202e\\u200f\\nb\"");
    }

    @ParameterizedTest
    @EnumSource(Subcommand.class)
    void helpFitsTheScreenAndHelpAllHasEveryOption(Subcommand command) {
        String help = tms(command.word() + " --help").out();
        assertThat(help.lines()).hasSizeLessThanOrEqualTo(30).allMatch(line -> line.length() <= 80);
        assertThat(help).containsPattern("\nExamples:\n(  .*tms .*\n){1,2}More: .*--help-all.*man");
        String all = tms(command.word() + " --help-all").out();
        assertThat(all).contains(command.model().spec().optionsMap().keySet());
        assertThat(all.lines()).allMatch(line -> line.length() <= 80);
    }

    @Test
    void theOverviewFitsTheScreenAndNamesEveryCommand() {
        String help = tms("--help").out();
        assertThat(help).contains(Subcommand.names()).contains("Send and receive:");
        assertThat(help.lines()).hasSizeLessThanOrEqualTo(30).allMatch(line -> line.length() <= 80);
    }

    @ParameterizedTest
    @CsvSource({"bash, tms.bash", "zsh, _tms", "fish, tms.fish"})
    void completionsAreCurrent(String shell, String file) {
        assertThat(Path.of("completions", file))
                .as("regenerate as docs/architecture.md says")
                .hasContent(tms("completion " + shell).out());
    }

    @Test
    void theReferenceIsCurrent() {
        assertThat(Path.of("docs/commands.md"))
                .as("regenerate as docs/architecture.md says")
                .hasContent(Reference.of(Subcommand.models()));
    }

    @Test
    void aQuotedTextMayStartWithADash() {
        assertThat(Run.in(home, "send", "--dry-run", "--json", "--subject", "-h s", "--address=a b", "1", "-5 degrees")
                        .columns("text", "subject", "address"))
                .containsExactly("-5 degrees -h s a b");
    }

    @Test
    void aStreamSendsALineWithStrayBytesAsBestItCan() {
        Run run = Run.in(
                home,
                Map.of(),
                "ALARM \0pump\nK\u00FChler\nK\u00C3\u00BChler \u00B0C\n".getBytes(ISO_8859_1),
                "send",
                "--dry-run",
                "--json",
                "--lines",
                "tg:9");
        assertThat(run.columns("text")).containsExactly("ALARM pump", "K\uFFFDhler", "Kühler \uFFFDC");
        assertThat(run.code()).isZero();
    }

    @Test
    void theFieldTableFitsEightyColumns() {
        String bursts = tms("encode --layer bursts --subject S 1 " + "word ".repeat(20) + "x".repeat(30))
                .out();
        assertThat(piped(bursts, "decode --explain").out().lines().filter(line -> line.startsWith("  ")))
                .isNotEmpty()
                .allMatch(line -> line.length() <= 80);
    }

    @ParameterizedTest
    @CsvSource({
        "000ca00000040d000a0048006900, text Hi -",
        "00086000880448006900, text Hi -",
        "0002ff01, ars_ack - true",
        "0002b701, ars_ack - -",
        "0002f702, ars_ack - true",
        "0010f5000234320935353530303031313100, ars_register - -"
    })
    void whatOthersSendIsRead(String hex, String event) {
        assertThat(tms("decode --json " + hex).columns("type", "text", "negative"))
                .containsExactly(event);
    }

    @Test
    void aPageIsReadWhateverItsIgnoredFieldsHold() {
        String hex = Bytes.hex("\u00010000\u0002P0001234FA00Z\n~!809Hi\u0003\u00040000".getBytes(ISO_8859_1));
        assertThat(tms("decode --json " + hex).columns("type", "channel", "text"))
                .containsExactly("page 0 Hi");
    }

    @Test
    void aHotspotInTheConfigurationYieldsToWhatIsTypedAndLeavesEncodeAlone() throws IOException {
        String encoded = tms("encode --layer dmrd 1 a").out();
        Files.writeString(
                Files.createDirectories(home.resolve(".config/tms")).resolve("tms.properties"),
                "hotspot=55555\nid=1000900\npreambles=1\nslot=1\n");
        assertThat(tms("send --dry-run 1 a").err()).startsWith("Dry run: 1 message, 1.9 s");
        for (String typed : List.of("--sim", "--station 192.168.10.1", "--cai 127")) {
            assertThat(tms("send --dry-run " + typed + " 1 a").err()).startsWith("Dry run: 1 message, 540 ms");
        }
        assertThat(tms("encode --layer dmrd 1 a").out()).isEqualTo(encoded);
    }

    @Test
    void theMachinesConfigurationLiesBeneathTheUsers() throws IOException {
        Files.writeString(
                Files.createDirectories(home.resolve("etc/tms")).resolve("tms.properties"),
                "id2ip.cai=20\ngroup-cai=230\n");
        Files.writeString(Files.createDirectories(home.resolve(".config/tms")).resolve("tms.properties"), "cai=30\n");
        assertThat(tms("id2ip 1 tg:1").out()).isEqualTo("30.0.0.1\n230.0.0.1\n");
    }
}
