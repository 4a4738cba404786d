package tms.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import tms.Bytes;
import tms.air.Block;
import tms.air.Call;
import tms.air.Packetizer;
import tms.decode.dissector.Layer;
import tms.decode.event.Event;

class CorruptionTest {
    private static final Path RESOURCES = Path.of("src/test/resources");

    private static List<Path> files(String folder) throws IOException {
        try (Stream<Path> files = Files.list(RESOURCES.resolve(folder))) {
            return files.sorted().toList();
        }
    }

    private static void assertSurvives(byte[] input, Layer layer) {
        List<Event> events = new ArrayList<>();
        Decoding.decode(new ByteArrayInputStream(input), layer, (name, bytes, meaning) -> {}, events::add);
        assertThat(events.size()).isLessThanOrEqualTo(input.length);
    }

    @Property(seed = "9", tries = 5000)
    void damagedSamplesNeverCrashAReader(@ForAll long seed) throws IOException {
        var random = new Random(seed);
        List<Path> samples = files(random.nextBoolean() ? "samples" : "field");
        byte[] input = Files.readAllBytes(samples.get(random.nextInt(samples.size())));
        for (int damage = random.nextInt(8); damage >= 0; damage--) {
            input[random.nextInt(input.length)] =
                    random.nextBoolean() ? (byte) random.nextInt() : input[random.nextInt(input.length)];
        }
        assertSurvives(Arrays.copyOf(input, random.nextBoolean() ? input.length : random.nextInt(input.length)), null);
    }

    @Property(seed = "10", tries = 2000)
    void anyBytesAsAnyLayerNeverCrashAReader(@ForAll byte[] bytes, @ForAll Layer layer) {
        assertSurvives(bytes, layer);
        assertSurvives(Bytes.hex(bytes).getBytes(US_ASCII), layer);
    }

    @Property(seed = "11", tries = 2000)
    void aDamagedTransmissionIsAnErrorOrTheRightTextWithAWarning(
            @ForAll long seed, @ForAll @IntRange(max = 2) int preambles) {
        var random = new Random(seed);
        List<Block> blocks = Packetizer.blocks(new Call(1234, 77, false), Decoding.IP, preambles);
        blocks.get(preambles + random.nextInt(blocks.size() - preambles)).bytes()[random.nextInt(12)] ^=
                (byte) (1 + random.nextInt(255));
        String input =
                blocks.stream().map(block -> Bytes.hex(block.bytes()) + "\n").collect(Collectors.joining());
        assertThat(Decoding.events(input.getBytes(US_ASCII)))
                .as(input)
                .singleElement()
                .matches(event -> event.body() instanceof Event.Failure
                        || (event.warning() != null && Decoding.said(event).equals(Decoding.TEXT.body())));
    }

    /**
     * Blocks, bursts, the repeaters' packets, UDT, short data and Hytera's texts, with digits changed and lines lost or
     * doubled.
     */
    @Property(seed = "15", tries = 6000)
    void damageToAChecksummedFormNeverGivesAWrongTextWithoutAWarning(@ForAll long seed) throws IOException {
        var random = new Random(seed);
        String name = List.of(
                        "dsdfme-reprint.log",
                        "ras.log",
                        "burst-columns.txt",
                        "udt.hex",
                        "short-8bit.hex",
                        "shifted.hex",
                        "no-header.log",
                        "hytera-ipsc.pcap",
                        "motorola-ipsc.pcap",
                        "hytera-text.pcap",
                        "noise.bin")
                .get(random.nextInt(11));
        byte[] input = Files.readAllBytes(RESOURCES.resolve("field").resolve(name));
        List<String> right = Decoding.said(input);
        boolean binary = name.endsWith(".pcap") || name.endsWith(".bin");
        for (int damage = random.nextInt(3); damage >= 0; damage--) {
            int at = random.nextInt(input.length);
            input[at] = binary
                    ? (byte) random.nextInt()
                    : Character.digit(input[at], 16) < 0
                            ? input[at]
                            : (byte) Character.forDigit(random.nextInt(16), 16);
        }
        if (!binary) {
            List<String> lines =
                    new ArrayList<>(new String(input, ISO_8859_1).lines().toList());
            int at = random.nextInt(lines.size());
            lines.set(at, (lines.get(at) + "\n").repeat(random.nextInt(3)));
            input = String.join("\n", lines).getBytes(ISO_8859_1);
        }
        for (Event event : Decoding.events(input)) {
            if (Decoding.isText(event) && event.warning() == null) {
                assertThat(Decoding.said(event))
                        .as(new String(input, ISO_8859_1))
                        .isIn(right);
            }
        }
    }
}
