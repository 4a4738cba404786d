package tms.decode;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.Bytes;
import tms.air.Air;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.air.Packetizer;
import tms.decode.capture.Pcap;
import tms.decode.event.Event;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UdpPacket;

/** The logs of receivers and the links between servers, each rebuilt around one text. */
class ReceiverLogsTest {
    private static final Text TEXT = new Text(3, true, "", "", "The mixer on line 2 is empty");
    private static final byte[] IP =
            new UdpPacket(0x0C0004D2, 4007, 0x0C00004D, 4007, TEXT.encode()).encode(1, Service.NORMAL);
    private static final byte[] COMPRESSED = Bytes.of("0001006262" + Bytes.hex(TEXT.encode()));
    private static final String SAID = "1234 > 77: " + TEXT.body();

    private static List<String> read(byte[] log) {
        return Decoding.events(log).stream()
                .filter(event -> !(event.body() instanceof Event.AirResponse))
                .map(event -> event.path().from() + " > " + event.path().to() + ": " + Decoding.said(event))
                .toList();
    }

    private static List<String> read(CharSequence log) {
        return read(log.toString().getBytes(UTF_8));
    }

    private static byte[] withoutSerial(byte[] block) {
        return Arrays.copyOfRange(block, 2, block.length);
    }

    private static String dsdEntry(String kind, byte[] bytes) {
        return "10:00:00 Sync: +DMR  [slot1]  slot2  | Color Code=01 | " + kind + "\n DMR PDU Payload "
                + Bytes.hex(bytes) + "\n";
    }

    /** A confirmed transmission in which some blocks are damaged, or with a serial below 0, not heard at all. */
    private static StringBuilder dsdFirstTry(List<byte[]> blocks, List<Integer> serials) {
        var log = new StringBuilder(dsdEntry("DATA", blocks.get(0)));
        for (int serial = 0; serial < blocks.size() - 1; serial++) {
            byte[] block = withoutSerial(blocks.get(serial + 1));
            if (serials.contains(serial)) {
                block[5] ^= 0x41;
            }
            if (!serials.contains(-serial) || serial == 0) {
                log.append(dsdEntry("R34C", block));
            }
        }
        return log;
    }

    private static String dsdRetry(List<byte[]> blocks, List<Integer> serials) {
        var log = new StringBuilder(
                dsdEntry("DATA", Air.header(blocks.get(0)[0], blocks.get(0)[1], serials.size(), 0x28)));
        serials.forEach(serial -> log.append(dsdEntry("R34C", withoutSerial(blocks.get(Math.abs(serial) + 1)))));
        return log.toString();
    }

    @ParameterizedTest
    @CsvSource({"0", "3", "1 4 6", "-2", "-1 -5"})
    void aSelectiveRetryWithoutSerialsIsPlacedByTheCrc32(String lost) {
        List<Integer> serials = Stream.of(lost.split(" ")).map(Integer::valueOf).toList();
        List<byte[]> blocks = Air.transmission(IP, 4, 18, true, 0x28);
        StringBuilder log = dsdFirstTry(blocks, serials);
        assertThat(read(log)).singleElement().asString().contains("line 2: ");
        assertThat(read(log + dsdRetry(blocks, serials))).containsExactly(SAID);
    }

    @Test
    void theReceiversBitmapPlacesARetryThatIsItselfDamaged() {
        List<byte[]> blocks = Air.transmission(IP, 4, 18, true, 0x28);
        StringBuilder log = dsdFirstTry(blocks, List.of(1, 2));
        log.append(dsdEntry("DATA", Air.sealed("01400004d200004d0182")));
        log.append(dsdEntry(
                "R12U",
                Air.transmission(Bytes.of("f9ffffffffffffff"), 4, 12, false, 0).get(1)));
        List<byte[]> again = Air.transmission(IP, 4, 18, true, 0x28);
        again.get(3)[7] ^= 1;
        assertThat(read(log + dsdRetry(again, List.of(1, 2)) + dsdRetry(blocks, List.of(2))))
                .containsExactly(SAID);
    }

    @Test
    void colourCodesMayBePastedAsCarets() {
        var log = new StringBuilder();
        Air.transmission(IP, 4, 12, false, 0)
                .forEach(block -> log.append("^[[36m DMR PDU Payload " + Bytes.hex(block) + "^[[0m\n"));
        assertThat(read(log)).containsExactly(SAID);
    }

    @Test
    void shortDataThatClaimsUtf32MayBeUtf16() {
        var log = new StringBuilder();
        Air.shortData("open".getBytes(UTF_16BE), 22, 0).forEach(block -> log.append(Bytes.hex(block) + "\n"));
        assertThat(read(log)).containsExactly("1234 > 77: open");
    }

    @ParameterizedTest
    @CsvSource({
        "CONFIRMED, 18, 4, IP PACKET DATA",
        "UNCONFIRMED, 12, 3, UDP/IP HEADER COMPRESSION",
        "UNCONFIRMED, 18, 4, IP PACKET DATA"
    })
    void sdrtrunk(String kind, int size, int sap, String sapName) {
        List<byte[]> blocks = Air.transmission(sap == 4 ? IP : COMPRESSED, sap, size, kind.equals("CONFIRMED"), 8);
        String start = "20260301 120000,PASSED,CC:1 ";
        int pad = (blocks.get(0)[0] & 0x10) | (blocks.get(0)[1] & 15);
        var log = new StringBuilder(start + kind + " DATA HEADER FM:1234 TO:77 " + sapName + " BLOCKS TO FOLLOW:"
                + (blocks.size() - 1) + " PAD OCTETS:" + pad + "\n");
        for (byte[] block : blocks.subList(1, blocks.size())) {
            log.append(start + "IDLE\n");
            log.append(start + "RATE 3/4 DATA CONFIRMED:" + Bytes.hex(withoutSerial(block)) + " UNCONFIRMED:"
                    + Bytes.hex(block) + "\n");
        }
        assertThat(read(log)).containsExactly(SAID);
        assertThat(Decoding.events(log.toString().getBytes(UTF_8))
                        .get(0)
                        .origin()
                        .time())
                .hasToString("2026-03-01T12:00");
        assertThat(read(log.substring(0, log.indexOf(start, log.length() / 2))))
                .singleElement()
                .asString()
                .contains("unfinished");
    }

    @Test
    void op25WithEitherHeaderOrNone() {
        String start = "03/01/26 12:00:00.000001 [0] Slot(1), CC(1), PDP ";
        String data = start + "RATE 1/2 DATA DEST(77), SOURCE(1234) : ";
        HexFormat spaced = HexFormat.ofDelimiter(" ");
        byte[] pdu = TEXT.encode();
        String compressed =
                start + "HDR1 GF(0) : 02 30 00 00 4d 00 04 d2 87 00\n" + data + spaced.formatHex(COMPRESSED) + "\n";
        String motorola = start + "HDR1 GF(0) : 02 90 00 00 4d 00 04 d2 87 00\n"
                + start + "HDR2 DPF(f) : 1f 10 02 01 44 00 01 " + spaced.formatHex(pdu, 0, 3) + "\n"
                + data + spaced.formatHex(pdu, 3, pdu.length) + "\n";
        assertThat(read(compressed + motorola + data + spaced.formatHex(IP))).containsExactly(SAID, SAID, SAID);
    }

    @ParameterizedTest
    @CsvSource({"Unconfirmed, 12, UTF-8, 0c00004d, 77", "Confirmed, 18, windows-1252, e1000009, tg:9"})
    void dmrDecodeWithAnotherSlotBetweenItsEntries(String kind, int size, String charset, String address, String to)
            throws IOException {
        byte[] packet = new UdpPacket(0x0C0004D2, 4007, Integer.parseUnsignedInt(address, 16), 4007, TEXT.encode())
                .encode(1, Service.NORMAL);
        List<byte[]> blocks = Air.transmission(packet, 4, size, size == 18, 8);
        String entry = "12:00:00 DMR Data Frame (BS)\nCACH : TACT  Ch %d\nSlot Type : Colour Code 1 %s\n";
        var log = new StringBuilder(entry.formatted(2, "Data Header") + kind + " Data\n");
        log.append("Destination Logical Link ID : " + Target.parse(to).id() + " Source Logical Link ID : 1234\n");
        log.append((blocks.size() - 1) + " blocks follow : FSN=8\n");
        for (byte[] block : blocks.subList(1, blocks.size())) {
            log.append(entry.formatted(1, "CSBK") + "01".repeat(48) + "\n"
                    + entry.formatted(2, "Rate ¾ Data Continuation"));
            for (byte b : size == 18 ? withoutSerial(block) : block) {
                log.append(Integer.toBinaryString(0x100 | (b & 255)).substring(1));
            }
            log.append('\n');
        }
        assertThat(read(log.toString().getBytes(charset))).containsExactly("1234 > " + to + ": " + TEXT.body());
    }

    @ParameterizedTest
    @CsvSource({"D, 73, 0", "E, 85, 4", "E, 89, 5"})
    void linksBetweenServersAsLinesOrRawBytes(char letter, int size, int version) {
        var call = new Call(1234, 77, false);
        var lines = new StringBuilder(Bytes.hex("BCKA".getBytes(UTF_8)) + "5a".repeat(20) + "\n");
        var raw = new ByteArrayOutputStream();
        for (Block block : Packetizer.blocks(call, IP, 1)) {
            byte[] packet =
                    Arrays.copyOf(Dmrd.of(0, call, 9, 1, 1, new Burst(1, block)).encode(), size);
            packet[3] = (byte) letter;
            packet[55] = (byte) version;
            lines.append(Bytes.hex(packet)).append('\n');
            raw.writeBytes(packet);
        }
        assertThat(read(lines)).containsExactly(SAID);
        assertThat(read(raw.toByteArray())).containsExactly(SAID);
    }

    @Test
    void aSizeThatLacksItsHighByteIsAWarning() {
        byte[] pdu = new Text(1, true, "", "", "x".repeat(130)).encode();
        pdu[0] = 0;
        byte[] packet = new UdpPacket(0x0C0004D2, 4007, 0x0C00004D, 4007, pdu).encode(1, Service.NORMAL);
        assertThat(Decoding.events(Bytes.hex(packet).getBytes(UTF_8)))
                .singleElement()
                .satisfies(event -> {
                    assertThat(Decoding.said(event)).isEqualTo("x".repeat(130));
                    assertThat(event.warning()).contains("high byte");
                });
    }

    @Test
    void aRegistrationMayHaveATrailingZero() {
        assertThat(Decoding.said("0007f02002343200000" + "0")).containsExactly("Ars");
    }

    @Test
    void pktapNamesTheLinkTypeOfEachFrame() {
        String header = "10000000" + "01000000" + "65000000" + "ffffffff";
        byte[] capture = Pcap.of(List.of(Bytes.of(header + Bytes.hex(IP)), Bytes.of("ff" + header.substring(2))));
        capture[20] = 2;
        capture[21] = 1;
        assertThat(read(capture)).containsExactly(SAID);
    }
}
