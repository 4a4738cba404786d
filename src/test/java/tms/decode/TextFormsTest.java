package tms.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.Bytes;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.air.Packetizer;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.UdpPacket;

class TextFormsTest {
    private static final String BODY = Decoding.TEXT.body();

    private static String hex(byte[] bytes, String separator) {
        return HexFormat.ofDelimiter(separator).formatHex(bytes);
    }

    private static String rows(byte[] bytes, int width, BiFunction<Integer, byte[], String> row) {
        var out = new StringBuilder();
        for (int at = 0; at < bytes.length; at += width) {
            out.append(row.apply(at, Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + width))))
                    .append('\n');
        }
        return out.toString();
    }

    private static String ascii(byte[] bytes) {
        return new String(bytes, ISO_8859_1).replaceAll("[^ -~]", ".");
    }

    private static String words(byte[] bytes) {
        return Bytes.hex(bytes).replaceAll("(....)(?=.)", "$1 ");
    }

    private static String swapped(byte[] bytes) {
        return words(Arrays.copyOf(bytes, (bytes.length + 1) & ~1)).replaceAll("(\\w\\w)(\\w\\w)", "$2$1");
    }

    /** Repeated lines become a star, and the length ends the dump. */
    private static String squeezed(byte[] bytes, String offset, Function<byte[], String> data) {
        return rows(bytes, 16, (at, row) -> offset.formatted(at) + " " + data.apply(row))
                        .replaceAll("(?m)^(\\w+ (.*)\n)(\\w+ \\2\n)+", "$1*\n")
                + offset.formatted(bytes.length) + "\n";
    }

    static Stream<Arguments> forms() {
        Map<String, Function<byte[], String>> forms = new LinkedHashMap<>();
        forms.put("colons", b -> hex(b, ":").toUpperCase(Locale.ROOT) + "\r\n");
        forms.put("0x list", b -> "0x" + hex(b, ", 0x") + "\n");
        forms.put("xxd -p, quoted", b -> rows(b, 30, (at, row) -> "> > " + hex(row, "")));
        forms.put("wrapped, double spaced", b -> rows(b, 16, (at, row) -> hex(row, "-") + "\n"));
        forms.put("wrapped within a byte", b -> Bytes.hex(b).replaceAll("(.{75})", "$1\n") + "\n");
        forms.put("xxd", b -> rows(b, 16, (at, row) -> "%08x: %-39s  %s".formatted(at, words(row), ascii(row))));
        forms.put(
                "xxd without gaps", b -> rows(b, 16, (at, row) -> "%08x: %s %s".formatted(at, words(row), ascii(row))));
        forms.put(
                "hexdump -C",
                b -> squeezed(
                        b,
                        "%08x",
                        row -> " %-48s  |%s|".formatted(hex(row, " ").replaceFirst("^(.{23})", "$1 "), ascii(row))));
        forms.put("hexdump", b -> squeezed(b, "%07x", TextFormsTest::swapped));
        forms.put("od -x", b -> squeezed(b, "%07o", TextFormsTest::swapped));
        forms.put("od -t x1", b -> squeezed(b, "%07o", row -> hex(row, " ")));
        forms.put(
                "tcpdump -x",
                b -> "14:13:20.25 IP 12.0.4.210.4007 > 12.0.0.77.4007: UDP\n"
                        + rows(b, 16, (at, row) -> "\t0x%04x:  %s".formatted(at, words(row))));
        forms.put(
                "Format-Hex",
                b -> "   00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n"
                        + rows(
                                b,
                                16,
                                (at, row) -> "%016X %-47s %s"
                                        .formatted(at, hex(row, " "), ascii(row).replace('.', ' '))));
        forms.put(
                "Python",
                b -> "got bytearray(b'\\x"
                        + hex(b, "\\x").replace("\\x0d", "\\r").replace("\\x41", "A") + "')\n");
        forms.put("Java", b -> "12:00:01.123 [main] DEBUG rx " + Arrays.toString(b) + "\n");
        forms.put(
                "Java, wrapped",
                b -> "byte[] a = {\n"
                        + rows(b, 7, (at, row) -> Arrays.toString(row).replaceAll("[\\[\\]]", "") + ", // 12")
                        + "};\n");
        forms.put("log", b -> "2026-03-02T11:26:58Z \u001B[1mrx\u001B[0m len 32 " + hex(b, " ") + " rssi -80\n");
        forms.put("Unix time", b -> "1700000000 " + hex(b, "") + "\n");
        forms.put(
                "prose",
                b -> "I added a bad face in 2024.\n# 0003bf0001\nHere: " + hex(b, "") + "\nAny idea? 73\n1234\n");
        return forms.entrySet().stream().map(form -> Arguments.of(form.getKey(), form.getValue()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("forms")
    void everyFormCarriesEveryLayer(String name, Function<byte[], String> form) {
        List<Block> blocks = Packetizer.blocks(new Call(1234, 77, false), Decoding.IP, 1);
        List<List<byte[]>> layers = List.of(
                List.of(Decoding.PDU),
                List.of(new PlainText(BODY).encode()),
                List.of(Decoding.IP),
                List.of(Bytes.of(Decoding.ETHERNET + "0800" + Bytes.hex(Decoding.IP))),
                blocks.stream().map(Block::bytes).toList(),
                blocks.stream().map(block -> new Burst(1, block).encode()).toList(),
                blocks.stream()
                        .map(block -> Dmrd.of(0, new Call(1234, 77, false), 1, 2, 1, new Burst(1, block))
                                .encode())
                        .toList());
        for (List<byte[]> frames : layers) {
            String input =
                    frames.stream().map(form).collect(Collectors.joining()).repeat(2);
            // Among other words, nothing says that a DMR Standard text is whole.
            boolean vouchedFor = frames != layers.get(1)
                    || !Set.of("Java", "Java, wrapped", "Python", "log", "Unix time", "prose")
                            .contains(name);
            assertThat(Decoding.said(input)).as(input).isEqualTo(vouchedFor ? List.of(BODY, BODY) : List.of());
        }
    }

    @Test
    void anyWidthOfWrappingReadsAlike() {
        byte[] ethernet = Bytes.of(Decoding.ETHERNET + "0800" + Bytes.hex(Decoding.IP));
        List<byte[]> hotspot = Packetizer.blocks(new Call(1234, 77, false), Decoding.IP, 1).stream()
                .map(block -> Dmrd.of(0, new Call(1234, 77, false), 1, 2, 1, new Burst(1, block))
                        .encode())
                .toList();
        List<String> misread = new ArrayList<>();
        for (List<byte[]> frames : List.of(
                List.of(Decoding.PDU),
                List.of(new PlainText(BODY).encode()),
                List.of(Decoding.IP),
                List.of(ethernet),
                hotspot)) {
            for (int width : IntStream.rangeClosed(6, 80)
                    .filter(width -> width != Dmrd.SHORT_SIZE)
                    .toArray()) {
                String input = frames.stream()
                        .map(frame -> rows(frame, width, (at, row) -> hex(row, "")))
                        .collect(Collectors.joining())
                        .repeat(2);
                if (!Decoding.said(input).equals(List.of(BODY, BODY))) {
                    misread.add(
                            frames.get(0).length + " bytes at " + width + ": " + Decoding.said(input) + "\n" + input);
                }
            }
        }
        assertThat(misread).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void anyEncodingReadsAlike(String charset) {
        assertThat(Decoding.said(("\uFEFF" + hex(Decoding.PDU, "\u00A0") + "\r").getBytes(Charset.forName(charset))))
                .containsExactly(BODY);
    }

    @Test
    void aBadLineIsReportedAndDecodingGoesOn() {
        assertThat(Decoding.said(
                        "0003bf0001\n0040e00088\n0040e00088\n0003bf00z1\n0003bf001\n0003bf000102\n00 03 BF 00 02"))
                .containsExactly(
                        "Ack",
                        "line 2: offset 0: the size says that 64 bytes follow, but 3 do",
                        "line 3: offset 0: the size says that 64 bytes follow, but 3 do",
                        "line 4: offset 4: 'z' is not a hex digit",
                        "line 5: offset 4: a byte has one hex digit, and needs two",
                        "line 6: offset 0: the size says that 3 bytes follow, but 4 do",
                        "Ack");
    }

    @Test
    void someOtherBinaryFileGivesNothing() {
        assertThat(Decoding.said(Bytes.of("7f454c46 02010100 00000000 0003bf0001 0000")))
                .isEmpty();
    }

    @Test
    void aTimeOfDayIsNoRegistration() {
        assertThat(Decoding.said("00:01:31 started\n2026-03-02 00:01:31\n")).isEmpty();
    }

    @Test
    void aLineOverTheLimitIsOneError() {
        assertThat(Decoding.said("ab".repeat(3 << 20) + "\n0003bf0001\n"))
                .containsExactly("line 1: the line is longer than the limit of 1 MiB", "Ack");
    }

    @Test
    void aStarWithoutOffsetsIsAnError() {
        assertThat(Decoding.said("00 0d 00 0a 41 00 41 00\n41 00 41 00 41 00 41 00\n*\n"))
                .last()
                .asString()
                .contains("repeated lines");
    }

    @Test
    void aStarCannotExpandPastTheLimit() {
        assertThat(Decoding.said("00000000  00 00\n*\nffffff00\n"))
                .singleElement()
                .asString()
                .contains("1 MiB");
    }

    @Test
    void aHotspotLogKeepsItsSlotsApart() {
        var log = new StringBuilder();
        List<Block> one = Packetizer.blocks(new Call(1, 2, false), Decoding.IP, 0);
        List<Block> two = Packetizer.blocks(
                new Call(3, 4, true), new UdpPacket(1, 4007, 2, 4007, Decoding.PDU).encode(9, Service.NORMAL), 0);
        for (int i = 0; i < 2 * one.size(); i++) {
            log.append(
                    i < 2
                            ? "D: 20:53:25.220 DMR, Unconfirmed Data Header"
                            : "D: 20:53:25.280 DMR Slot " + (1 + i % 2) + ", Data 1/2");
            log.append("\nD: 20:53:25.280 0000:  ")
                    .append(hex((i % 2 == 0 ? one : two).get(i / 2).bytes(), " "))
                    .append("    *..*\n");
        }
        assertThat(Decoding.events(log.toString().getBytes(UTF_8)))
                .extracting(event -> event.path().to() + " " + Decoding.said(event))
                .containsExactly("2 " + BODY, "tg:4 " + BODY);
    }

    @Test
    void thePaddingOfBase64EndsOneTextAndHidesNoOther() {
        String line = Base64.getEncoder().encodeToString(new PlainText("Gate 4").encode()) + "\n";
        assertThat(line).contains("=");
        assertThat(Decoding.said(line.repeat(3))).containsExactly("Gate 4", "Gate 4", "Gate 4");
    }

    @Test
    void aBackslashInAPythonLiteralIsOneByte() {
        assertThat(Decoding.said("b'\\x00\\x0c\\xe0\\x00\\x88\\x04\\r\\x00\\n\\x00\\\\\\x00i\\x00'"))
                .containsExactly("\\i");
    }
}
