package tms.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tms.Bytes;
import tms.protocol.Service;
import tms.protocol.UdpPacket;

class DecodePositionsTest {
    private static final String SENTENCE = "$GPRMC,015820.000,A,4041.3550,N,07402.6700,W,12.50,87.00,230626,,,A";
    private static final String LRRP = "0d0f22040000001166457cca2601a1b285";
    private static final String HYTERA_REPORT =
            "08d0030030000000210a00083e413231313531303235313032364e333532312e363337384531333834332e3634313634332e3132368f03";
    private static final String PROSE = "These are some words.\nAnd these are more of them.\n";

    @TempDir
    Path home;

    private Run decode(String input, String... options) {
        String[] args =
                Stream.concat(Stream.of("decode", "--json"), Stream.of(options)).toArray(String[]::new);
        return Run.in(home, Map.of(), input.getBytes(UTF_8), args);
    }

    static List<JsonNode> vectors() throws IOException {
        return Run.rows(Files.readString(Path.of("src/test/resources/vectors/positions.jsonl")));
    }

    /** In a vector, null wants a key left out, and true wants any text. */
    @ParameterizedTest
    @MethodSource("vectors")
    void eachVectorGivesItsRow(JsonNode vector) {
        String input = vector.get("hex").valueStream().map(JsonNode::asText).collect(Collectors.joining("\n"));
        for (Run run :
                List.of(decode(input), decode(input, "--as", vector.get("layer").asText()))) {
            assertThat(run.code()).isZero();
            assertThat(Run.rows(run.out())).hasSize(1);
            JsonNode row = Run.rows(run.out()).get(0);
            vector.get("expect").properties().forEach(wanted -> assertValue(row, wanted.getKey(), wanted.getValue()));
            assertThat(row.get("type")).isNotIn(vector.path("absent"));
        }
        assertThat(decode(input, "--explain").code()).isZero();
    }

    private static void assertValue(JsonNode row, String key, JsonNode wanted) {
        if (wanted.isNull() || wanted.isBoolean()) {
            assertThat(row.has(key)).as(key).isEqualTo(wanted.asBoolean());
        } else if (wanted.isNumber()) {
            double tolerance = key.equals("latitude") || key.equals("longitude") ? 1e-5 : 0.06;
            assertThat(row.get(key).asDouble()).as(key).isCloseTo(wanted.asDouble(), within(tolerance));
        } else {
            assertThat(row.get(key)).as(key).isEqualTo(wanted);
        }
    }

    @Test
    void bareBytesNeedEvidenceOrMustStandAlone() {
        String unknownToken = "0d1022040000001166457cca2601a1b2857d";
        String noId = "0d0966457cca2601a1b285";

        assertThat(decode(PROSE + "rx " + LRRP).columns("latitude")).containsExactly("48.85837");
        assertThat(decode("0001005f5f" + LRRP).columns("latitude")).containsExactly("48.85837");
        for (String doubtful : List.of(unknownToken, noId, SENTENCE)) {
            assertThat(decode(doubtful).columns("type")).containsExactly("position");
            assertThat(decode(PROSE + doubtful).out()).isEmpty();
        }
        assertThat(decode(LRRP.substring(0, 24)).columns("error"))
                .singleElement()
                .asString()
                .contains("LRRP length");
        assertThat(decode("0b0722040000000138").columns("type", "name"))
                .containsExactly("other location start accepted");
    }

    @Test
    void aSentencesWrongChecksumIsAnErrorUnlessAnotherVouchesForIt() {
        byte[] wrong = (SENTENCE + "*00\r\n").getBytes(US_ASCII);
        byte[] packet = new UdpPacket(0x0C000001, 10110, 0x0D000002, 10110, wrong).encode(1, Service.NORMAL);

        assertThat(decode(PROSE + SENTENCE + "*7A\r\n").columns("longitude")).containsExactly("-74.0445");
        assertThat(decode(SENTENCE + "*00").columns("type")).containsExactly("error");
        assertThat(decode(Bytes.hex(packet)).columns("type", "warning"))
                .singleElement()
                .asString()
                .startsWith("position its own checksum");
        Arrays.fill(packet, 26, 28, (byte) 0);
        assertThat(decode(Bytes.hex(packet)).columns("type")).containsExactly("error");
    }

    @Test
    void theFactorysPlaceIsDoubtedAndNoFixIsNoError() {
        Run factory = decode("$GNRMC,000000.000,A,3412.7300,N,10850.0000,E,0.00,121.00,,,,A");
        assertThat(factory.columns("fix_time", "warning"))
                .singleElement()
                .asString()
                .startsWith("- this is the place");
        for (String sentence : List.of("$GPRMC,,V,,,,,,,,,,N", "$GPRMC,,A,0000.0000,N,00000.0000,E,,,,,")) {
            assertThat(decode(sentence).columns("type", "latitude")).containsExactly("position -");
            assertThat(decode(sentence).code()).isZero();
        }
        assertThat(decode(SENTENCE.replace("4041", "9041")).columns("type")).containsExactly("error");
    }

    @Test
    void hyterasFrameHasAChecksumAndItsRequestsAreNoPositions() {
        assertThat(decode("7e040000201000000043ffff" + HYTERA_REPORT).columns("from", "heading"))
                .containsExactly("2110 126");
        assertThat(decode(HYTERA_REPORT.replace("8f03", "8e03")).columns("type"))
                .containsExactly("error");
        assertThat(decode("08a0010008000000010a00083d3903").columns("type", "to"))
                .containsExactly("other 2109");
        assertThat(decode("08a002000a000000010a00083d00063003").columns("type", "error"))
                .containsExactly("position no fix (code 6)");
    }

    @ParameterizedTest
    @CsvSource({"1841, position -", "e7be, position -", "be7e, position it has a TYT's", "1842, other its CRC-16"})
    void aUdtPositionHasEachMakersCrc(String crc, String start) {
        Run run = decode("00050007d000083c001a7f73\n30087978304985c41d2c" + crc);

        assertThat(run.columns("type", "warning")).singleElement().asString().startsWith(start);
    }
}
