package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.Bytes;
import tms.air.Air;
import tms.air.Call;
import tms.air.Packetizer;
import tms.decode.capture.Pcap;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Text;
import tms.protocol.UdpPacket;

/** What people paste into {@code decode}. */
class PastesTest {
    private static final String WORDS = "Tür 4 isn't shut? > x";
    private static final byte[] PDU = new Text(8, true, "", "", WORDS).encode();
    private static final byte[] IP = new UdpPacket(0x0C000065, 4007, 0x0C000066, 4007, PDU).encode(1, Service.NORMAL);

    @TempDir
    Path home;

    private static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    private static String each(byte[] bytes, String format, String separator) {
        return IntStream.range(0, bytes.length)
                .mapToObj(at -> format.formatted(bytes[at] & 255))
                .collect(Collectors.joining(separator));
    }

    private static String escaped(byte[] bytes, String format) {
        return IntStream.range(0, bytes.length)
                .map(at -> bytes[at] & 255)
                .mapToObj(b -> Character.isLetter(b) && b < 128 ? Character.toString(b) : format.formatted(b))
                .collect(Collectors.joining());
    }

    private static String dump(byte[] bytes, String offset, String word) {
        ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        var dump = new StringBuilder();
        for (int at = 0; at < bytes.length; at += 2) {
            dump.append(at % 16 == 0 ? "\n" + offset.formatted(at) : "").append(word.formatted(words.getChar(at) + 0));
        }
        return dump.substring(1) + "\n" + offset.formatted(bytes.length);
    }

    static Stream<String> notations() {
        return Stream.of(PDU, IP)
                .flatMap(bytes -> Stream.of(
                        "Data: " + hex(bytes),
                        "data=" + hex(bytes),
                        hex(bytes) + " ; the gate",
                        hex(bytes) + " // the gate",
                        "payload (54 bytes): " + each(bytes, "%02X", " "),
                        "<Buffer " + each(bytes, "%02x", " ") + ">",
                        "{\"type\":\"Buffer\",\"data\":[" + each(bytes, "%d", ",") + "]}",
                        "Uint8Array(54) [ " + each(bytes, "%d", ", ") + " ]",
                        "[" + each(bytes, "'0x%x'", ", ") + "]",
                        "bytearray(b'" + escaped(bytes, "\\x%02x") + "')",
                        "b" + escaped(bytes, "\\x%02x"),
                        "b‘" + escaped(bytes, "\\x%02x") + "’",
                        "bytes.fromhex('" + hex(bytes) + "')",
                        Arrays.toString(bytes),
                        "new byte[] {" + each(bytes, "(byte) 0x%02x", ", ") + "};",
                        "[]byte{" + each(bytes, "0x%x", ", ") + "}",
                        "[" + each(bytes, "%x", ", ") + "]",
                        each(bytes, "%02X", "-"),
                        each(bytes, "%x", " "),
                        each(bytes, "%x", ":"),
                        each(bytes, "%02Xh", " "),
                        each(bytes, "$%02X", " "),
                        each(bytes, "<%02X>", ""),
                        each(bytes, "%02x", " ").replaceAll("\\b[89a-f]", "ffffff$0"),
                        each(bytes, "\\\\x%02x", ""),
                        "<" + hex(bytes).replaceAll(".{8}(?=.)", "$0 ") + ">",
                        "0x5555a0 <packet>:\t"
                                + each(bytes, "0x%02x", "\t").replaceAll("(0x..\t){8}", "$0\n0x5555a8:\t"),
                        Base64.getMimeEncoder().encodeToString(bytes),
                        each(bytes, "%d", " "),
                        "54 bytes: " + each(bytes, "%d", " "),
                        each(bytes, "%03o", " "),
                        "\"" + escaped(bytes, "\\%03o") + "\"",
                        "sendto(3, \"" + escaped(bytes, "\\%o") + "\", 54, 0)",
                        "\"" + escaped(bytes, "\\u%04x") + "\"",
                        escaped(bytes, "%%%02X"),
                        Base64.getEncoder().encodeToString(bytes),
                        Base64.getUrlEncoder().withoutPadding().encodeToString(bytes),
                        "{\"payload\": \"" + Base64.getEncoder().encodeToString(bytes) + "\"}",
                        dump(bytes, "%07o", " %06o"),
                        dump(bytes, "%07x", " %04x")));
    }

    private Run piped(String paste, String... options) {
        return Run.in(
                home,
                Map.of(),
                (paste + "\n").getBytes(UTF_8),
                Stream.concat(Stream.of("decode", "--json"), Stream.of(options)).toArray(String[]::new));
    }

    private Run typed(String... words) {
        return Run.in(
                home,
                Stream.concat(Stream.of("decode", "--json"), Stream.of(words)).toArray(String[]::new));
    }

    @ParameterizedTest
    @MethodSource("notations")
    void eachNotationIsReadWhicheverWayItComes(String paste) {
        assertThat(piped(paste).columns("text")).as("piped: %s", paste).containsExactly(WORDS);
        assertThat(typed(paste).columns("text")).as("quoted: %s", paste).containsExactly(WORDS);
        assertThat(typed(paste.split("\\s+")).columns("text"))
                .as("in words: %s", paste)
                .containsExactly(WORDS);
    }

    @Test
    void aWrappedDmrStandardTextIsNotCutAtItsFirstLine() {
        String paste = each(new PlainText("Gate 4 is open, pump off").encode(), "%d", " ")
                .replaceAll("(\\d+ ){16}", "$0\n");

        assertThat(piped(paste).columns("text")).containsExactly("Gate 4 is open, pump off");
    }

    @Test
    void itSaysWhichReadingItTook() {
        assertThat(piped("0 3 159 0 8"))
                .extracting(run -> run.columns("type", "seq"), Run::err)
                .containsExactly(List.of("ack 8"), "tms: read as decimal numbers\n");
        assertThat(piped(hex(PDU)).err()).isEmpty();
    }

    @Test
    void wrappedBase64IsJoinedAlsoIfItIsACapture() {
        assertThat(piped(Base64.getMimeEncoder().encodeToString(IP)).columns("text"))
                .containsExactly(WORDS);
        assertThat(piped(Base64.getMimeEncoder().encodeToString(Pcap.of(List.of(IP, IP))))
                        .columns("text"))
                .containsExactly(WORDS, WORDS);
    }

    @Test
    void escapesWithoutTheirBackslashesGetAdvice() {
        assertThat(typed("bx00x0cxe0x00x88x04rx00nx00Hx00ix00").err()).contains("in quotes");
    }

    @Test
    void severalFramesAreSeveralArguments() {
        assertThat(typed(
                                "bytearray(b'\\x00\\x12\\xe0\\x00\\x88\\x04\\r\\x00\\n\\x00a\\x00",
                                "\\x00b\\x00",
                                "\\x00c\\x00')")
                        .columns("text"))
                .containsExactly("a b c");
        assertThat(typed("000d000a48006900", "000d000a59006f00", "00 03 9f 00 08")
                        .columns("type"))
                .containsExactly("text", "text", "ack");
    }

    @ParameterizedTest
    @ValueSource(strings = {"capture", "capture.pcap", "logs/Data", "2026-03-01.log", "dead.log.1", "my capture.txt"})
    void aNameThatIsNotThereIsAMissingFile(String name) {
        Run run = typed(name, hex(PDU));

        assertThat(typed(name).code()).isEqualTo(3);
        assertThat(typed(name).err()).contains(name);
        assertThat(run.columns("text")).containsExactly(WORDS);
    }

    @Test
    void aFolderIsReadWithItsSubfolders() throws IOException {
        Path file = Files.write(
                Files.createDirectories(home.resolve("logs/march")).resolve("one.pcap"), Pcap.of(List.of(IP)));
        Files.writeString(home.resolve("logs/notes.txt"), "Nothing here\n");
        Files.createSymbolicLink(home.resolve("logs/loop"), home.resolve("logs"));

        Run run = typed(home.resolve("logs").toString());

        assertThat(run.columns("text", "file")).containsExactly(WORDS + " " + file);
        assertThat(List.of(run.code(), run.err())).containsExactly(0, "");
    }

    static Stream<String> cutPastes() {
        byte[] cut = Arrays.copyOf(PDU, 28);
        List<String> blocks = Packetizer.blocks(new Call(1, 2, false), IP, 0).stream()
                .map(block -> hex(block.bytes()))
                .toList();
        return Stream.of(
                hex(cut),
                hex(cut) + "7",
                "Data: " + hex(cut) + "…",
                "<Buffer " + each(cut, "%02x", " ") + " ... 24 more bytes>",
                "b'" + escaped(cut, "\\x%02x"),
                Base64.getEncoder().encodeToString(cut),
                hex(Arrays.copyOf(IP, 56)),
                hex(Arrays.copyOfRange(IP, 20, 56)),
                hex(Pcap.of(List.of(Arrays.copyOf(IP, 56)))),
                hex(Arrays.copyOf(new PlainText(WORDS).encode(), 23)),
                String.join("\n", blocks.subList(0, 6)),
                blocks.get(0) + "\n" + String.join("\n", blocks.subList(2, blocks.size())));
    }

    @ParameterizedTest
    @MethodSource("cutPastes")
    void aCutPacketIsAnErrorThatShowsItsWords(String paste) {
        Run run = piped(paste);

        assertThat(run.code()).isEqualTo(1);
        assertThat(run.columns("type", "text", "partial_text"))
                .as(paste)
                .singleElement()
                .asString()
                .startsWith("error - ")
                .contains("r 4 isn");
        assertThat(Run.in(home, "decode", paste).out()).contains("incomplete text: ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', textBlock = """
        M: 2026-03-01 14:05:00.120 DMR Slot 2, received RF data header from 1 to 2, 4 blocks ^ FileLevel=1
        M: 2026-03-01 14:05:00.120 DMR Slot 2, received RF voice header from 1 to TG 9       ^ voice only
        14:05:31 Sync: +DMR  [slot1]  slot2  | Color Code=03 | R12U                          ^ with -Z
        14:05:00.120000 IP 12.0.4.210.4007 > 192.168.10.2.4007: UDP, length 32               ^ with -x
        1 0.000000 12.0.4.210 192.168.10.2 UDP 60 4007 4007 Len=32                           ^ tshark with -x
        '# 000ce00088040d000a0048006900'                                                     ^ behind #
        d4c3b2a1020004000000000000000000ffff000065000000                                     ^ no packets
        """)
    void findingNothingNamesTheCauseAndTheCure(String paste, String advice) {
        Run run = piped(paste);

        assertThat(run.code()).isEqualTo(1);
        assertThat(run.err()).contains(advice);
    }

    @Test
    void otherHexIsNotCountedAsAHotspotsPackets() {
        assertThat(piped("mode 41\nid: " + hex("DMR radio list".getBytes(UTF_8)))
                        .err())
                .doesNotContain("packet of");
    }

    @Test
    void aUdpHeaderARefusedRegistrationAndLocationRequestsAreKnown() {
        assertThat(typed(hex(Arrays.copyOfRange(IP, 20, IP.length))).columns("text", "port"))
                .containsExactly(WORDS + " 4007");
        assertThat(typed("0002ff00").columns("type", "negative")).containsExactly("ars_ack true");
        assertThat(typed(
                                "090e220400000001515462573431822c",
                                "0f06220400000001",
                                "0b0722040000000138",
                                "0b082204000000013716")
                        .columns("name"))
                .containsExactly(
                        "location start",
                        "location stop",
                        "location start accepted",
                        "location start refused: its earlier reports are still running (code 0x16)");
        assertThat(typed("--explain", "090e220400000001515462573431822c").columns("name", "meaning"))
                .contains("request ID token at offset 2", "interval token at offset 13", "interval in seconds 300");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "12.0.0.101\t12.0.0.1\t%s|101 1",
                "7 12.0.0.101 4007 %s|101 -",
                "sent to 12.0.0.1: %s|- 1",
                "12.0.0.1 <- 12.0.0.101 got %s|101 1",
                "via 12.0.0.5 %s|- -"
            })
    void theAddressesOnALineAreItsParties(String line, String parties) {
        assertThat(piped(line.formatted(hex(PDU))).columns("from", "to")).containsExactly(parties);
    }

    @Test
    void aDmrStandardTextIsReadAfterALabelAndInARowOfFields() {
        assertThat(piped("Data: 000d000a48006900").columns("text")).containsExactly("Hi");
        assertThat(piped("12.0.0.1\t12.0.0.2\t000d000a48006900\n".repeat(20), "--from", "1")
                        .columns("text"))
                .hasSize(20)
                .containsOnly("Hi");
    }

    @Test
    void theBurstsInOurOwnLogAreRead() {
        String log = Run.in(home, "encode", "--layer", "dmrd", "1", "Hi")
                .out()
                .replaceAll(
                        "(?m)^(?=.)",
                        "12:00:00.000 DEBUG tms.link.homebrew.HomebrewTransport - burst in from /127.0.0.1:62031: ");

        assertThat(piped(log).columns("text")).containsExactly("Hi");
    }

    @Test
    void aControlCharacterDoesNotHideATextInALog() {
        String line = "rx " + hex(new Text(1, true, "", "", "Alarm\7").encode()) + "\n";

        assertThat(piped("start\n" + line + "end").columns("text")).containsExactly("Alarm\7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pdu", "tms", "dmr-standard", "udp", "ip", "blocks", "bursts", "dmrd"})
    void encodeAndDecodeUseTheSameWordsForLayers(String layer) {
        assertThat(piped(Run.in(home, "encode", "--layer", layer, "1", "Hi").out(), "--as", layer)
                        .columns("text"))
                .containsExactly("Hi");
    }

    @Test
    void randomBase64AndNumbersHoldNoText() {
        var random = new Random(1);
        byte[] noise = new byte[600_000];
        random.nextBytes(noise);
        String numbers = random.ints(200_000, 0, 40)
                .mapToObj(n -> n == 0 ? "\n" : n % 4 * n % 32 + " ")
                .collect(Collectors.joining());

        assertThat(piped(Base64.getMimeEncoder().encodeToString(noise)).out()).isEmpty();
        assertThat(piped(numbers).out()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 18, 24})
    void confirmedBlocksWithNoHeaderArePutTogetherInAnyOrder(int size) {
        byte[] compressed = Bytes.of("0001006262" + hex(PDU));
        for (byte[] packet : List.of(IP, compressed)) {
            List<String> blocks = new ArrayList<>(Air.transmission(packet, 4, size, true, 8).stream()
                    .skip(1)
                    .map(PastesTest::hex)
                    .toList());
            assertThat(piped(String.join("\n", blocks)).columns("text")).containsExactly(WORDS);

            Collections.swap(blocks, 1, 2);
            assertThat(piped(String.join("\n", blocks)).columns("text")).containsExactly(WORDS);

            blocks.remove(1);
            assertThat(piped(String.join("\n", blocks)).columns("type")).containsExactly("error");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"encode 101 102 Hi", "page --dry-run 1234 1235 Hi"})
    void aSecondTargetIsNotTakenForText(String command) {
        assertThat(Run.in(home, command.split(" ")).err()).contains("may belong to the targets");
    }
}
