package tms.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.Bytes;
import tms.decode.capture.Pcap;
import tms.decode.event.Event;
import tms.protocol.Fields;
import tms.protocol.IcmpError;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.UdpPacket;

class PcapTest {
    private static final Instant TIME = Instant.ofEpochSecond(1_700_000_000, 250_000_000);

    private static byte[] classic(ByteOrder order, int linkType, byte[]... frames) {
        var out = ByteBuffer.allocate(4096)
                .order(order)
                .putInt(0xA1B2C3D4)
                .putInt(0)
                .putLong(0)
                .putInt(0xFFFF)
                .putInt(linkType);
        for (byte[] frame : frames) {
            out.putInt(1_700_000_000)
                    .putInt(250_000)
                    .putInt(frame.length)
                    .putInt(frame.length)
                    .put(frame);
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    /** With nanosecond resolution. */
    static byte[] next(ByteOrder order, int linkType, byte[] frame) {
        long ticks = 1_700_000_000_250_000_000L;
        int size = (frame.length + 3) & ~3;
        var out = ByteBuffer.allocate(28 + 28 + 32 + size).order(order);
        out.putInt(0x0A0D0D0A)
                .putInt(28)
                .putInt(0x1A2B3C4D)
                .putInt(0)
                .putLong(-1)
                .putInt(28);
        out.putInt(1).putInt(28).putShort((short) linkType).putShort((short) 0).putInt(0);
        out.putShort((short) 9).putShort((short) 1).put(new byte[] {9, 0, 0, 0}).putInt(28);
        out.putInt(6)
                .putInt(32 + size)
                .putInt(0)
                .putInt((int) (ticks >> 32))
                .putInt((int) ticks)
                .putInt(frame.length)
                .putInt(frame.length);
        return out.put(Arrays.copyOf(frame, size)).putInt(32 + size).array();
    }

    private static List<Event> raw(byte[]... packets) {
        return Decoding.events(classic(ByteOrder.BIG_ENDIAN, 101, packets));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0a003e0000010a003e0000020800",
        "1, 0a003e0000010a003e000002810000050800",
        "101, ''",
        "228, ''",
        "0, 02000000",
        "108, 00000002",
        "113, 000000010006aabbccddeeff00000800",
        "276, 080000000000000200010006aabbccddeeff0000"
    })
    void everyLinkTypeInBothContainersAndOrders(int linkType, String header) throws IOException {
        byte[] frame = Bytes.of(header + Bytes.hex(Decoding.IP));
        var zipped = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(zipped)) {
            out.write(classic(ByteOrder.LITTLE_ENDIAN, linkType, frame));
        }
        for (byte[] file : List.of(
                zipped.toByteArray(),
                classic(ByteOrder.BIG_ENDIAN, linkType, frame),
                next(ByteOrder.BIG_ENDIAN, linkType, frame),
                next(ByteOrder.LITTLE_ENDIAN, linkType, frame))) {
            assertThat(Decoding.events(file)).singleElement().satisfies(event -> {
                assertThat(event.body()).isEqualTo(new Event.Payload(Decoding.TEXT));
                assertThat(event.origin().time()).isEqualTo(TIME);
                assertThat(event.path()).isEqualTo(new Event.Parties(Target.radio(1234), Target.radio(77), 4007));
            });
        }
        assertThat(Decoding.said(Bytes.hex(frame))).containsExactly(Decoding.TEXT.body());
    }

    @Test
    void aWrongChecksumIsOnlyAWarning() {
        byte[] packet = Decoding.IP.clone();
        packet[26] ^= 1;
        assertThat(raw(packet))
                .singleElement()
                .extracting(Event::body, Event::warning)
                .containsExactly(new Event.Payload(Decoding.TEXT), "the UDP checksum is wrong");
    }

    @Test
    void unrelatedTrafficIsSkippedAndLocationIsNamed() {
        byte[] dns = new UdpPacket(0x0A000001, 4007, 0x0A000002, 53, Bytes.of("1234010000")).encode(0, Service.NORMAL);
        byte[] location = new UdpPacket(0x0C000001, 4001, 0x0D000002, 4001, Bytes.of("0f06220400000001"))
                .encode(0, Service.NORMAL);
        assertThat(raw(dns, location)).extracting(Event::body).containsExactly(new Event.Other("location stop"));
    }

    @Test
    void anIcmpErrorNamesTheRadio() {
        byte[] packet = Bytes.of("450000380000000040010000c0a80a01c0a80a02 0301000000000000"
                + Bytes.hex(Arrays.copyOf(Decoding.IP, 28)));
        assertThat(raw(packet))
                .singleElement()
                .extracting(Event::body, event -> event.path().to())
                .containsExactly(new Event.Icmp(new IcmpError(3, 1)), Target.radio(77));
    }

    @Test
    void whatIsCutShortOrTooLargeIsAnError() {
        assertThat(raw(Arrays.copyOf(Decoding.IP, 60)))
                .extracting(Decoding::said)
                .singleElement()
                .asString()
                .contains("cut short");
        byte[] file = classic(ByteOrder.BIG_ENDIAN, 101, Decoding.IP);
        assertThat(Decoding.said(Arrays.copyOf(file, 50)))
                .singleElement()
                .asString()
                .contains("cut short");
        file[33] = 0x20;
        assertThat(Decoding.said(file)).singleElement().asString().contains("1 MiB");
    }

    @Test
    void aLiveStreamGivesEachEventBeforeItReadsOn() {
        for (byte[] first : List.of(
                Pcap.of(List.of(Decoding.IP)), Decoding.PDU, (Bytes.hex(Decoding.PDU) + "\r").getBytes(UTF_8))) {
            List<Event> events = new ArrayList<>();
            var later = new InputStream() {
                @Override
                public int read() {
                    assertThat(events).hasSize(1);
                    return -1;
                }
            };
            Decoding.decode(
                    new SequenceInputStream(new ByteArrayInputStream(first), later), null, Fields.NONE, events::add);
            assertThat(events).hasSize(1);
        }
    }
}
