package tms.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.Bytes;
import tms.air.Air;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.air.Packetizer;
import tms.decode.capture.Pcap;
import tms.decode.event.Event;
import tms.protocol.Ack;
import tms.protocol.Fields;
import tms.protocol.Service;
import tms.protocol.UdpPacket;

class FieldFormsTest {
    private static final String BODY = Decoding.TEXT.body();
    private static final Call CALL = new Call(1234, 77, false);

    private static String field(String name) throws IOException {
        return Files.readString(Path.of("src/test/resources/field", name), ISO_8859_1);
    }

    private static String lines(List<byte[]> frames) {
        return frames.stream().map(frame -> Bytes.hex(frame) + "\n").collect(Collectors.joining());
    }

    private static List<byte[]> blocks(byte[] packet) {
        return Packetizer.blocks(CALL, packet, 0).stream().map(Block::bytes).toList();
    }

    private static List<Event> events(String input) {
        return Decoding.events(input.getBytes(ISO_8859_1));
    }

    /** The UDP payloads of a capture of Ethernet or raw IP. */
    private static List<byte[]> payloads(String name) throws IOException {
        var in = ByteBuffer.wrap(field(name).getBytes(ISO_8859_1)).order(ByteOrder.LITTLE_ENDIAN);
        List<byte[]> payloads = new ArrayList<>();
        for (int at = 24, skip = in.getInt(20) == 1 ? 42 : 28; at < in.limit(); at += 16 + in.getInt(at + 8)) {
            payloads.add(Arrays.copyOfRange(in.array(), at + 16 + skip, at + 16 + in.getInt(at + 8)));
        }
        return payloads;
    }

    @ParameterizedTest
    @ValueSource(strings = {"hytera-ipsc.pcap", "motorola-ipsc.pcap", "hytera-text.pcap"})
    void aRepeatersLinkReadsAlikeAsHexAndWhenAServerEchoesIt(String name) throws IOException {
        List<String> said = Decoding.said(field(name).getBytes(ISO_8859_1));
        assertThat(Decoding.said(lines(payloads(name)))).isEqualTo(said);
        List<byte[]> echoed = new ArrayList<>();
        for (byte[] payload : payloads(name)) {
            echoed.add(new UdpPacket(0x0A000001, 50000, 0x0A000002, 50000, payload).encode(0, Service.NORMAL));
            echoed.add(new UdpPacket(0x0A000002, 50000, 0x0A000001, 50000, payload).encode(0, Service.NORMAL));
        }
        assertThat(Decoding.said(Pcap.of(echoed))).isEqualTo(said);
        echoed.addAll(List.copyOf(echoed));
        assertThat(Decoding.said(Pcap.of(echoed))).as("with a retry on the air").hasSize(2 * said.size());
    }

    @Test
    void aPasteOfDsdFmeMayStartAnywhere() throws IOException {
        String log = field("dsdfme-reprint.log");
        for (String form : List.of(
                log,
                log.replaceAll("\\[(\\w\\w)]", "$1"),
                log.replace("\n ", "\n")
                        .replace("[slot1]  slot2 ", " slot1  [slot2]")
                        .replace("Slot 1", "Slot 2"))) {
            List<String> lines = form.lines().toList();
            for (int start = 0; start < lines.size(); start++) {
                String paste = String.join("\n", lines.subList(start, lines.size()));
                assertThat(Decoding.said(paste))
                        .as(paste)
                        .isEqualTo(start <= lines.size() - 8 ? List.of("Dock 2 is clear") : List.of());
            }
        }
    }

    @Test
    void aLogShowsEachRetryOnceInWhateverForms() throws IOException {
        assertThat(Decoding.said(field("twice.log").repeat(3)))
                .containsExactly("Post is in", "Post is in", "Post is in");
        assertThat(Decoding.said(Bytes.hex(Decoding.IP) + "\n" + Bytes.hex(Decoding.PDU)))
                .as("a plain list")
                .hasSize(2);
    }

    @Test
    void onlyAChecksumOverTheTextOverrulesAnOuterCheck() {
        byte[] unsummed = Decoding.IP.clone();
        unsummed[26] = unsummed[27] = 0;
        List<byte[]> whole = blocks(Decoding.IP);
        List<byte[]> bare = blocks(unsummed);
        String preamble = Bytes.hex(Packetizer.blocks(CALL, unsummed, 1).get(0).bytes()) + "\n";
        assertThat(events(preamble + lines(bare.subList(1, bare.size()))))
                .extracting(Event::warning)
                .containsExactly("the data header is missing; the CRC-32 vouches for the content");
        whole.get(whole.size() - 1)[11] ^= 1;
        bare.get(bare.size() - 1)[11] ^= 1;
        assertThat(events(lines(whole)))
                .singleElement()
                .extracting(Event::warning)
                .asString()
                .contains("CRC-32 failed", "UDP checksum vouches");
        assertThat(events(lines(bare))).singleElement().extracting(Event::body).isInstanceOf(Event.Failure.class);
    }

    @ParameterizedTest
    @CsvSource({
        "3, ISO-8859-1, Tür",
        "7, ISO-8859-5, Да",
        "16, ISO-8859-15, 5 €",
        "18, UTF-8, 四号门",
        "19, UTF-16, Süd",
        "21, UTF-16LE, Süd",
        "23, UTF-32BE, Süd"
    })
    void shortDataIsReadInItsCharacterSet(int format, String charset, String text) {
        assertThat(Decoding.said(lines(Air.shortData(text.getBytes(Charset.forName(charset)), format, 0))))
                .containsExactly(text);
    }

    @Test
    void packedTextsAreRead() {
        assertThat(Decoding.said(lines(Air.shortData(Bytes.of("91a4"), 2, 2)))).containsExactly("Hi");
        assertThat(Decoding.said(lines(Air.udt("91a4", 3))
                        + lines(Air.udt("12a3b", 2))
                        + lines(Air.udt("04140430", 7))
                        + lines(Air.udt("0a0000010048", 10))))
                .containsExactly("Hi", "12*3#", "Да", "H");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "x = \"000ce00088\" + \"040d000a00\" +/ \"48006900\"|Hi",
                "x = \"000ce00088040d000a00\"/ + \"48006900\";|Hi",
                "x = [\"000ce00088040d000a00\", \"48006900\"]|Hi",
                "x = [/'0003bf0001',/'000ce00088040d000a0048006900',/]|Ack,Hi",
                "x = (b'\\x00\\x0c\\xe0\\x00\\x88\\x04'/  b'\\r\\x00\\n\\x00H\\x00i\\x00')|Hi",
                "f(b'\\x00\\x03\\xbf\\x00\\x01', b'\\x12\\x34\\x56')|Ack",
                "b'\\x00\\r\\x00\\nH\\x00i\\x00'|Hi",
                "a = \"000d000a4800\"/b = \"69002100\"|",
                "rx [0 12 224 0 136 4 13 0 10 0 72 0 105 0] ok|Hi",
                "1772450818.123456/1772450818123/20260302112658|"
            })
    void literalsAreJoinedOnlyWhereTheSourceJoinsThem(String source, String said) {
        assertThat(String.join(",", Decoding.said(source.replace('/', '\n')))).isEqualTo(requireNonNullElse(said, ""));
    }

    @Test
    void aDatedLogGivesItsTimeWithTheZoneThatItHas() {
        assertThat(
                        events(
                                "2026-03-02 11:26:00,020 rx 0003bf0001\n2026-03-02T11:26:58+01:00 rx 0003bf0002\n11:26:58 rx 0003bf0003"))
                .extracting(event -> String.valueOf(event.origin().time()))
                .containsExactly("2026-03-02T11:26:00.020", "2026-03-02T10:26:58Z", "null");
    }

    @Test
    void ethernetFramesMayStandEndToEnd() {
        byte[] ack =
                new UdpPacket(0x0C000001, 4007, 0x0C000002, 4007, new Ack(1, false).encode()).encode(0, Service.NORMAL);
        String frames = (Bytes.hex(Arrays.copyOf(Bytes.of(Decoding.ETHERNET + "0800" + Bytes.hex(ack)), 60))
                        + Decoding.ETHERNET + "0800" + Bytes.hex(Decoding.IP))
                .repeat(2);
        assertThat(Decoding.said(frames)).containsExactly("Ack", BODY, "Ack", BODY);
        assertThat(Decoding.said(Bytes.of(frames))).containsExactly("Ack", BODY, "Ack", BODY);
    }

    @Test
    void tsharksFieldsAreNoSecondCopyOfItsDump() {
        String frame = """
                Frame 1: 42 bytes on wire (336 bits), 42 bytes captured (336 bits)
                    Epoch Time: 1.500000000 seconds
                Data (14 bytes)
                    Data: 000ce00080040d000a0048006900

                0000  45 00 00 2a 00 00 00 00 40 11 5d f1 0c 00 00 01   E..*....@.].....
                0010  0c 00 04 d2 0f a7 0f a7 00 16 9b 8f 00 0c e0 00   ................
                0020  80 04 0d 00 0a 00 48 00 69 00                     ......H.i.

                """;
        assertThat(events(frame + frame))
                .extracting(event -> Decoding.said(event) + event.origin().time())
                .containsExactly("Hi1970-01-01T00:00:01.500Z", "Hi1970-01-01T00:00:01.500Z");
    }

    @Test
    void anOffloadedChecksumIsNoWarningAndAFragmentIsNamed() {
        byte[] offloaded = Decoding.IP.clone();
        ByteBuffer.wrap(offloaded).putShort(10, (short) 0).putShort(26, (short)
                (0x0C00 + 0x04D2 + 0x0C00 + 0x4D + 17 + offloaded.length - 20));
        assertThat(Decoding.events(Pcap.of(List.of(offloaded))))
                .singleElement()
                .extracting(Event::warning)
                .isNull();
        offloaded[6] = 0x20;
        assertThat(Decoding.events(Pcap.of(List.of(offloaded))))
                .extracting(Event::body)
                .containsExactly(new Event.Other("IP fragment"));
    }

    @Test
    void aLargeBlockThatIsNoPacketDoesNotEndAPcapng() throws IOException {
        byte[] file = Files.readAllBytes(Path.of("src/test/resources/samples/ethernet.pcapng"));
        int section = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(4);
        int size = 2 << 20;
        var longer = ByteBuffer.allocate(file.length + size)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(file, 0, section)
                .putInt(10)
                .putInt(size);
        longer.position(section + size - 4).putInt(size).put(file, section, file.length - section);
        assertThat(Decoding.said(longer.array())).isNotEmpty().isEqualTo(Decoding.said(file));
    }

    @Test
    void aPagesNetworkIsTheFirstCharacterOfItsField() {
        byte[] page = "\0010001\002P0001234FA110000810Hi\003\0040000".getBytes(ISO_8859_1);
        assertThat(Decoding.said(Bytes.hex(page)))
                .singleElement()
                .asString()
                .contains("to=1234", "network=f1", "text=Hi");
    }

    @Test
    void aTextBehindAnUnknownHeaderIsFound() {
        assertThat(Decoding.said("cafe0102030405" + Bytes.hex(Decoding.PDU) + "beef"))
                .containsExactly(BODY);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 53, 1000})
    void aRawStreamReadsAlikeInPartsOfAnySize(int size) {
        var raw = new ByteArrayOutputStream();
        raw.writeBytes(Decoding.PDU);
        for (Block block : Packetizer.blocks(CALL, Decoding.IP, 1)) {
            raw.writeBytes(Dmrd.of(0, CALL, 1, 2, 1, new Burst(1, block)).encode());
        }
        raw.writeBytes(Bytes.of("fefefe" + Bytes.hex(Decoding.IP)));
        var parts = new ByteArrayInputStream(raw.toByteArray()) {
            @Override
            public synchronized int read(byte[] bytes, int at, int most) {
                return super.read(bytes, at, Math.min(most, pos == 0 ? 16 : size));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };
        List<String> said = new ArrayList<>();
        Decoding.decode(parts, null, Fields.NONE, event -> said.add(Decoding.said(event)));
        assertThat(said).containsExactly(BODY, BODY, BODY);
    }
}
