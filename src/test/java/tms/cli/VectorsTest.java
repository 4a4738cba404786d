package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.Bytes;
import tms.air.Block;
import tms.air.Burst;

class VectorsTest {
    private static final Path RESOURCES = Path.of("src/test/resources");

    @TempDir
    Path home;

    private static List<JsonNode> cases(String file) throws IOException {
        return Run.rows(Files.readString(RESOURCES.resolve(file)));
    }

    static List<JsonNode> rebuilt() throws IOException {
        return cases("vectors/rebuilt.jsonl");
    }

    static List<JsonNode> encoded() throws IOException {
        return cases("vectors/encode.jsonl");
    }

    static List<JsonNode> samples() throws IOException {
        return cases("samples/expected.jsonl");
    }

    static List<JsonNode> field() throws IOException {
        return cases("field/expected.jsonl");
    }

    @ParameterizedTest
    @MethodSource("field")
    void filesFromTheField(JsonNode sample) {
        List<String> args = new ArrayList<>(strings(sample.get("args")));
        args.add(RESOURCES.resolve("field").resolve(sample.get("file").asText()).toString());
        args.addAll(sample.has("input") ? List.of(sample.get("input").asText()) : List.of());
        Run run = Run.in(home, args.toArray(String[]::new));
        sample.get("expect")
                .forEach(wanted -> assertThat(Run.rows(run.out())).anySatisfy(row -> assertHas(row, wanted)));
        assertThat(run.columns("type")).doesNotContain("error");
        assertThat(run.columns("type"))
                .filteredOn("text"::equals)
                .hasSize(sample.path("texts").asInt((int) sample.get("expect")
                        .valueStream()
                        .filter(row -> row.has("text"))
                        .count()));
    }

    @Test
    void whatWasSeenIsSaidWhenNothingIsFound() {
        assertThat(Run.in(
                                home,
                                "decode",
                                RESOURCES.resolve("field/usbpcap.pcapng").toString())
                        .err())
                .contains("link type 249");
        assertThat(Run.in(
                                home,
                                Map.of(),
                                ("01 " + "5a".repeat(33) + "\n").repeat(412).getBytes(UTF_8),
                                "decode")
                        .err())
                .contains("412 voice bursts");
    }

    @Test
    void eventsAreFilteredByTheirParties() {
        String file = RESOURCES.resolve("field/hytera-text.pcap").toString();
        assertThat(Run.in(home, "decode", "--json", "--to", "tg:700", file).columns("from", "format"))
                .containsExactly("1533 hytera");
        assertThat(Run.in(home, "decode", "--json", "--from", "1400-1500", file).columns("to"))
                .containsExactly("1502");
    }

    private static List<String> strings(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    private static void assertHas(JsonNode row, JsonNode wanted) {
        assertThat(row.properties()).containsAll(wanted.properties());
    }

    @ParameterizedTest
    @MethodSource("rebuilt")
    void rebuiltTransmissions(JsonNode vector) {
        byte[] input = String.join("\n", strings(vector.get("hex"))).getBytes(UTF_8);
        for (String layer : List.of("--json", "--as=" + vector.get("layer").asText())) {
            Run run = Run.in(
                    home,
                    Map.of(),
                    input,
                    Stream.of("decode", "--json", layer).distinct().toArray(String[]::new));
            assertThat(Run.rows(run.out())).singleElement().satisfies(row -> assertHas(row, vector.get("expect")));
        }
        assertThat(Run.in(home, Map.of(), input, "decode", "--explain").code()).isZero();
    }

    @Test
    void motorolasHeaderMayTravelAsData() throws IOException {
        JsonNode vector = rebuilt().stream()
                .filter(row -> row.get("id").asText().contains("motorola-header"))
                .findFirst()
                .orElseThrow();
        var lines = new StringJoiner("\n");
        for (String hex : strings(vector.get("hex"))) {
            var block = new Block(lines.length() == 0 ? Block.Kind.HEADER : Block.Kind.DATA, Bytes.of(hex), 0);
            lines.add(Bytes.hex(new Burst(1, block).encode()));
        }
        assertThat(Run.in(home, Map.of(), lines.toString().getBytes(UTF_8), "decode", "--json")
                        .columns("text"))
                .containsExactly("Pump 2 stopped");
    }

    @ParameterizedTest
    @MethodSource("samples")
    void sampleFiles(JsonNode sample) {
        Run run = Run.in(
                home,
                "decode",
                "--json",
                RESOURCES
                        .resolve("samples")
                        .resolve(sample.get("file").asText())
                        .toString());
        List<JsonNode> texts =
                Run.rows(run.out()).stream().filter(row -> row.has("text")).toList();
        assertThat(run.code()).isZero();
        assertThat(texts).zipSatisfy(sample.get("texts").valueStream().toList(), VectorsTest::assertHas);
    }

    @ParameterizedTest
    @MethodSource("encoded")
    void encodeIsBitExact(JsonNode vector) {
        String[] args = Stream.concat(Stream.of("encode"), strings(vector.get("args")).stream())
                .toArray(String[]::new);
        assertThat(Run.in(home, args).out().lines()).containsExactlyElementsOf(strings(vector.get("hex")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ip", "blocks", "bursts", "dmrd", "pcap"})
    void whatIsEncodedDecodes(String layer) {
        byte[] frames = Run.in(
                        home,
                        "encode",
                        "--hex",
                        "--layer",
                        layer,
                        "--from",
                        "257",
                        "--seq",
                        "99",
                        "--subject",
                        "S",
                        "tg:9",
                        "Süd")
                .out()
                .getBytes(UTF_8);
        assertThat(Run.in(home, Map.of(), frames, "decode", "--json")
                        .columns("from", "to", "group", "seq", "subject", "text"))
                .containsExactly("257 9 true 99 S Süd");
    }
}
