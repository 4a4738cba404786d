package tms.page;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.Bytes;

class EncoderClientTest {
    private static final Page PAGE = page(1234, Page.Type.ALPHA, "Hi");
    private static final EncoderClient.RetryLimits PATIENCE =
            new EncoderClient.RetryLimits(Duration.ofSeconds(10), 2, Duration.ofSeconds(60));

    private final List<TmpPacket> received = new CopyOnWriteArrayList<>();
    private final List<TmpCrc> learned = new ArrayList<>();

    private static Page page(int capcode, Page.Type type, String text) {
        return new Page(capcode, 1200, type, 1, 1, Page.Frequency.F1, text);
    }

    private static byte[] reply(String header, TmpPacket.Kind kind) {
        return TmpPacket.of(header, kind, TmpCrc.ASSUMED).encode();
    }

    private EncoderClient.Result send(
            TmpCrc crc, EncoderClient.RetryLimits patience, SimulatedEncoder.Behaviour behaviour) throws IOException {
        try (var device = new SimulatedEncoder(crc, (packet, ack) -> {
                    received.add(packet);
                    return behaviour.answer(packet, ack);
                });
                var encoder = new EncoderClient(
                        EncoderLine.to(device.device(), PATIENCE.timeout()),
                        TmpCrc.ASSUMED,
                        patience,
                        InstantSource.system(),
                        learned::add)) {
            return encoder.send(PAGE);
        }
    }

    private static void assertResult(EncoderClient.Result result, EncoderClient.Status status, int attempts) {
        assertThat(result)
                .extracting(EncoderClient.Result::status, EncoderClient.Result::attempts)
                .containsExactly(status, attempts);
    }

    @Test
    void exactBytes() {
        assertThat(new String(TmpPacket.of("0001", PAGE, TmpCrc.ASSUMED).encode(), US_ASCII))
                .isEqualTo("\u00010001\u0002P0001234FA110000800Hi\u0003\u0004C662");
        assertThat(TmpPacket.parse(TmpPacket.of("0001", PAGE, TmpCrc.ASSUMED).encode())
                        .page())
                .isEqualTo(PAGE);
    }

    @ParameterizedTest
    @CsvSource({
        "ARC, BB3D",
        "MODBUS, 4B37",
        "USB, B4C8",
        "MAXIM, 44C2",
        "BUYPASS, FEE8",
        "XMODEM, 31C3",
        "CCITT_FALSE, 29B1",
        "AUG_CCITT, E5CC",
        "GENIBUS, D64E",
        "KERMIT, 2189",
        "MCRF4XX, 6F91",
        "X25, 906E",
        "DNP, EA82"
    })
    void eachCrcHasItsCheckValue(TmpCrc.Variant variant, String check) {
        assertThat(variant.of("123456789")).isEqualTo(Integer.parseInt(check, 16));
    }

    @Test
    void aPageThatTheEncoderWouldDropCannotBeMade() {
        assertThatThrownBy(() -> page(7, Page.Type.ALPHA, "a")).hasMessageContaining("capcode 7");
        assertThatThrownBy(() -> page(8, Page.Type.ALPHA, "a".repeat(401))).hasMessageContaining("401");
        assertThatThrownBy(() -> page(8, Page.Type.ALPHA, "Süd")).hasMessageContaining("'ü' at position 2");
        assertThatThrownBy(() -> page(8, Page.Type.ALPHA, "a\nb")).hasMessageContaining("control character");
        assertThatThrownBy(() -> page(8, Page.Type.NUMERIC, "12a")).hasMessageContaining("'a'");
        assertThatThrownBy(() -> page(8, Page.Type.TONE, "a")).hasMessageContaining("tone");
    }

    @Test
    void noiseAndOtherRepliesArePassedOver() throws IOException {
        assertResult(
                send(
                        TmpCrc.ASSUMED,
                        PATIENCE,
                        (packet, ack) -> Bytes.of("ff0104" + Bytes.hex(reply("late", TmpPacket.Kind.NAK)) + "0141"
                                + Bytes.hex(ack.encode()))),
                EncoderClient.Status.SENT,
                1);
    }

    @Test
    void fullBuffersUseNoRetriesAndEachPacketHasItsOwnHeader() throws IOException {
        assertResult(
                send(
                        TmpCrc.ASSUMED,
                        PATIENCE,
                        (packet, ack) ->
                                received.size() < 5 ? reply(packet.header(), TmpPacket.Kind.CAN) : ack.encode()),
                EncoderClient.Status.SENT,
                5);
        assertThat(received).extracting(TmpPacket::header).doesNotHaveDuplicates();
    }

    @Test
    void fullBuffersEndAtTheDeadline() throws IOException {
        var brief = new EncoderClient.RetryLimits(PATIENCE.timeout(), 2, Duration.ofMillis(300));
        assertThat(send(TmpCrc.ASSUMED, brief, (packet, ack) -> reply(packet.header(), TmpPacket.Kind.CAN)))
                .extracting(EncoderClient.Result::status, EncoderClient.Result::error)
                .containsExactly(EncoderClient.Status.REJECTED, "the encoder's buffers stayed full");
    }

    @Test
    void naksAreResentAndThenRejected() throws IOException {
        assertResult(
                send(TmpCrc.ASSUMED, PATIENCE, (packet, ack) -> reply(packet.header(), TmpPacket.Kind.NAK)),
                EncoderClient.Status.REJECTED,
                3);
    }

    @Test
    void anotherCrcIsLearnedFromItsNak() throws IOException {
        TmpCrc other = TmpCrc.parse("modbus:header-eot:low-first");
        assertThat(send(other, PATIENCE, (packet, ack) -> ack.encode()).status())
                .isEqualTo(EncoderClient.Status.SENT);
        assertThat(learned).containsExactly(other);
    }

    @Test
    void aDroppedConnectionIsMadeAgain() throws IOException {
        assertResult(
                send(TmpCrc.ASSUMED, PATIENCE, (packet, ack) -> received.size() == 1 ? null : ack.encode()),
                EncoderClient.Status.SENT,
                2);
    }

    @Test
    void silenceIsUnconfirmed() throws IOException {
        var brief = new EncoderClient.RetryLimits(Duration.ofMillis(50), 1, Duration.ZERO);
        assertResult(send(TmpCrc.ASSUMED, brief, (packet, ack) -> new byte[0]), EncoderClient.Status.UNCONFIRMED, 2);
    }
}
