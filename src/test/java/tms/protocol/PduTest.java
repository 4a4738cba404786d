package tms.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tms.Bytes;

class PduTest {
    static Stream<Arguments> exact() {
        return Stream.of(
                Arguments.of("000c e0 00 88 04 0d00 0a00 4800 6900", new Text(8, true, "", "", "Hi")),
                Arguments.of("000e a0 02 3700 83 64 4100 0d00 0a00 4200", new Text(99, false, "7", "A", "B")),
                Arguments.of("0003 9f 00 08", new Ack(8, false)),
                Arguments.of("0004 9f 00 83 60", new Ack(99, false)),
                Arguments.of("0003 df 00 07", new Ack(7, true)),
                Arguments.of("0002 1f 00", new Ack(null, false)),
                Arguments.of("0003 d0 00 01", new Availability(Availability.Capability.INTERNAL)),
                Arguments.of("000d 000a 4800 6900", new PlainText("Hi")),
                Arguments.of("0009 f0 20 04 31323334 00 00", new Ars(Ars.Kind.REGISTER, "1234")),
                Arguments.of("0002 bf 01", Ars.of(Ars.Kind.REGISTERED)),
                Arguments.of("0001 31", Ars.of(Ars.Kind.DEREGISTER)),
                Arguments.of("0001 74", Ars.of(Ars.Kind.QUERY)),
                Arguments.of("0001 3f", Ars.of(Ars.Kind.PRESENT)));
    }

    @ParameterizedTest
    @MethodSource("exact")
    void exactBytesBothWays(String hex, Pdu pdu) throws MalformedException {
        assertThat(pdu.encode()).isEqualTo(Bytes.of(hex));
        assertThat(Pdu.decode(Bytes.of(hex))).isEqualTo(pdu);
    }

    static Stream<Arguments> habits() {
        return Stream.of(
                Arguments.of("0003 bf 00 16", new Ack(22, false)),
                Arguments.of("0002 50 00", new Availability(Availability.Capability.INTERNAL)),
                Arguments.of("0008 e0 00 81 04 4800 0000", new Text(1, true, "", "", "H")),
                Arguments.of("0007 e0 00 81 84 55 4800", new Text(1, true, "", "", "H")),
                Arguments.of("0008 e0 00 81 04 00d8 4800", new Text(1, true, "", "", "\uFFFDH")),
                Arguments.of("0048 0069", new PlainText("Hi", PlainText.Order.BIG_ENDIAN)));
    }

    @ParameterizedTest
    @MethodSource("habits")
    void readsWhatRadiosReallySend(String hex, Pdu pdu) throws MalformedException {
        assertThat(Pdu.decode(Bytes.of(hex))).isEqualTo(pdu);
    }

    @ParameterizedTest
    @CsvSource({
        "ff, 0, size",
        "0040e00088, 0, 64 bytes follow",
        "0004e0098804, 4, address",
        "0005e000880448, 6, odd",
        "0004e0008805, 5, encoding"
    })
    void aFaultHasItsOffsetAndCause(String hex, int offset, String cause) {
        assertThatThrownBy(() -> Pdu.decode(Bytes.of(hex)))
                .hasMessageStartingWith("offset " + offset + ":")
                .hasMessageContaining(cause);
    }

    @Test
    void theSizeUsesBothBytes() {
        assertThat(new Text(0, true, "", "", "x".repeat(124)).encode()).startsWith(1, 0);
    }

    @Property(seed = "1")
    void textsRoundTrip(
            @ForAll @IntRange(max = 127) int seq,
            @ForAll boolean ack,
            @ForAll("line") String address,
            @ForAll("line") String subject,
            @ForAll("line") String body)
            throws MalformedException {
        for (Pdu pdu : List.of(
                new Text(seq, ack, address, subject, body + "\n" + body), new Ack(seq, ack), new PlainText(body))) {
            assertThat(Port.of(pdu).decode(pdu.encode(), Fields.NONE)).isEqualTo(pdu);
        }
    }

    @Provide
    Arbitrary<String> line() {
        return Arbitraries.strings().withCharRange(' ', '\uD7FF').ofMaxLength(127);
    }

    @Property(seed = "2", tries = 3000)
    void anyBytesGiveAPduOrAParseError(@ForAll byte[] bytes, @ForAll Port port, @ForAll boolean sized) {
        if (sized && bytes.length >= 2) {
            ByteBuffer.wrap(bytes).putShort((short) (bytes.length - 2));
        }
        try {
            assertThat(port.decode(bytes, (name, field, meaning) -> {}).encode())
                    .isNotEmpty();
        } catch (MalformedException e) {
            assertThat(e.offset()).isBetween(0, bytes.length);
        }
    }

    @Property(seed = "3")
    void udpPacketsRoundTripWithRightChecksums(
            @ForAll int source, @ForAll int destination, @ForAll char port, @ForAll byte[] payload)
            throws MalformedException {
        var udp = new UdpPacket(source, 4007, destination, port, payload);
        IpPacket packet = IpPacket.decode(udp.encode(7, Service.PRIORITY), Fields.NONE);
        assertThat(packet.checksumOk() && UdpPacket.checksumOk(packet)).isTrue();
        assertThat(UdpPacket.decode(packet, Fields.NONE))
                .usingRecursiveComparison()
                .isEqualTo(udp);
    }

    @Test
    void airtimeFollowsTheSpecification() {
        assertThat(List.of(Airtime.flight(16), Airtime.flight(17)))
                .containsExactly(Duration.ofMillis(540), Duration.ofMillis(600));
        assertThat(Airtime.retryWait(14)).isEqualTo(Duration.ofMillis(19_300));
    }
}
