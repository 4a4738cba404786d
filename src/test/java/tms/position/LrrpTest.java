package tms.position;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.Bytes;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

class LrrpTest {
    private static final String ID = "220400000001";
    private static final String EIFFEL = "457cca2601a1b285";

    private static Lrrp decode(String hex) throws MalformedException {
        return Lrrp.decode(Bytes.of(hex), Fields.NONE);
    }

    private static Position report(String tokens) throws MalformedException {
        byte[] bytes = Bytes.of("0d00" + ID + tokens);
        bytes[1] = (byte) (bytes.length - 2);
        return Lrrp.decode(bytes, Fields.NONE).position();
    }

    @Test
    void requestsAreExact() {
        assertThat(Bytes.hex(LrrpWriter.ask("00000001"))).isEqualTo("050a" + ID + "51546257");
        assertThat(Bytes.hex(LrrpWriter.start("00000001", 300))).isEqualTo("090e" + ID + "515462573431822c");
        assertThat(Bytes.hex(LrrpWriter.start("00000001", 127))).endsWith("34317f");
        assertThat(Bytes.hex(LrrpWriter.start("00000001", 16_384))).endsWith("3431818000");
        assertThat(Bytes.hex(LrrpWriter.stop("00000001"))).isEqualTo("0f06" + ID);
    }

    @Test
    void onlyReportsArePositionsAndAnAnswerNeedsItsRequestsId() throws MalformedException {
        Lrrp start = decode("090e" + ID + "515462573431822c");

        assertThat(start).isEqualTo(new Lrrp(Lrrp.Type.START, "00000001", 0, null));
        assertThat(decode("0b08" + ID + "3716")).isEqualTo(new Lrrp(Lrrp.Type.START_ANSWER, "00000001", 0x16, null));
        assertThat(decode("0b07" + ID + "38").answers(start)).isTrue();
        assertThat(decode("1107" + ID + "38").answers(start)).isFalse();
        assertThat(decode("0b0722040000000238").answers(start)).isFalse();
        assertThat(decode("0b06220300000138").answers(start)).isFalse();
        assertThat(decode("0b0138").answers(decode("0900"))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"69, 833815, 440.1640625", "69, 400a, -0.078125", "69, 804400, 68", "69, 01c000, 1.5", "67, c32e, -430"
    })
    void numbersHaveNoFixedWidth(String token, String number, double altitude) throws MalformedException {
        assertThat(report(token + EIFFEL + number).details().altitude()).isEqualTo(altitude);
    }

    @Test
    void aLatitudeIsASignAndAMagnitudeButALongitudeIsNot() throws MalformedException {
        assertThat(report("66" + "a0000000" + "a0000000").point()).isEqualTo(new Point(-22.5, -135));
    }

    @Test
    void whatIsImpossibleIsLeftOut() throws MalformedException {
        assertThat(report("340000000000" + "66" + EIFFEL + "56b4" + "70400a" + "6544")
                        .details())
                .isEqualTo(FixDetails.NONE);
        assertThat(report("341fa8bc0000" + "66" + EIFFEL).details().time())
                .as("30 February")
                .isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "3710, no fix yet",
        "378400, too few satellites",
        "390f02aabb, no position",
        "668000000000000000, '0, 0'",
        "38, no position"
    })
    void noFixIsAReportWithoutAPoint(String tokens, String error) throws MalformedException {
        Position position = report(tokens);

        assertThat(position.point()).isNull();
        assertThat(position.error()).contains(error);
        assertThat(position.warning()).isNull();
    }

    @Test
    void nothingIsReadPastAnUnknownToken() throws MalformedException {
        Position position = report("3700" + "66" + EIFFEL + "7d" + "6c0500");

        assertThat(position.point().latitude()).isCloseTo(48.85837, within(1e-6));
        assertThat(position.details().speed()).isNull();
        assertThat(position.warning()).contains("0x7d");
        assertThat(report("7d" + "66" + EIFFEL).point()).isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "0d0f220400000001, 'says that 15 bytes follow, but 6 do'",
        "0d056600000001, the longitude needs 4 bytes",
        "0d023780, the result needs 2 bytes",
        "0d06378080808001, more than 4 bytes",
        "0e00, no type 0x0e"
    })
    void aDamagedMessageSaysWhere(String hex, String cause) {
        assertThatThrownBy(() -> decode(hex))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void paddingMayFollow() throws MalformedException {
        assertThat(decode("0d08" + ID + "3710" + "0000").result()).isEqualTo(0x10);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "1, -1", "-1, 1", "-1, -1"})
    void aReportComesBackInEachQuadrant(int north, int east) throws MalformedException {
        var random = new Random(4L * north + east);
        for (int i = 0; i < 5000; i++) {
            var point = new Point(
                    north * (i == 0 ? 90 : random.nextDouble(90)), east * (i == 0 ? 180 : random.nextDouble(180)));
            var details = new FixDetails(
                    sometimes(random, random.nextInt(1 << 21) / 128.0),
                    sometimes(random, random.nextInt(-1 << 16, 1 << 21) / 128.0),
                    sometimes(random, random.nextInt(1 << 15) / 128.0 * 3.6),
                    sometimes(random, 2 * random.nextInt(180)),
                    sometimes(random, Instant.ofEpochSecond(random.nextLong(400_000_000, 3_400_000_000L))));

            Lrrp message = Lrrp.decode(LrrpWriter.report(Lrrp.Type.ANSWER, "abcdef", point, details), Fields.NONE);

            assertThat(message.id()).isEqualTo("abcdef");
            assertThat(message.position().point().latitude()).isCloseTo(point.latitude(), within(1e-7));
            assertThat(message.position().point().longitude()).isCloseTo(point.longitude(), within(1e-7));
            assertThat(message.position().details()).isEqualTo(details);
        }
    }

    private static <T> T sometimes(Random random, T value) {
        return random.nextBoolean() ? value : null;
    }

    @Test
    void noDamageGivesAnImpossiblePosition() {
        var random = new Random(7);
        List<byte[]> samples = List.of(
                LrrpWriter.report(
                        Lrrp.Type.ANSWER,
                        "01",
                        new Point(1, 2),
                        new FixDetails(3.0, 4.0, 5.0, 6, Instant.ofEpochSecond(1 << 30))),
                "$GPRMC,015820.000,A,4041.3550,N,07402.6700,W,12.50,87.00,230626,,,A*7A".getBytes(US_ASCII),
                "A211510251026N3521.6378E13843.641643.126".getBytes(US_ASCII));
        int positions = 0;
        for (int i = 0; i < 30_000; i++) {
            byte[] bytes = samples.get(i % samples.size()).clone();
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
            positions += PositionFuzzTarget.check(bytes);
        }
        assertThat(positions).isGreaterThan(1000);
    }

    @Test
    void theAnswersOfASimulatedRadioAreExact() {
        assertThat(Bytes.hex(LrrpWriter.result(Lrrp.Type.START_ANSWER, "00000001", 0)))
                .isEqualTo("0b07" + ID + "38");
        assertThat(Bytes.hex(LrrpWriter.result(Lrrp.Type.ANSWER, "00000001", 0x200)))
                .isEqualTo("0709" + ID + "378400");
    }

    private static List<String> explain(String hex) throws MalformedException {
        List<String> lines = new ArrayList<>();
        Lrrp.decode(
                Bytes.of(hex),
                (name, bytes, meaning) -> lines.add((name + " " + Bytes.hex(bytes) + " " + meaning).strip()));
        return lines;
    }

    @Test
    void eachByteOfAReportIsExplained() throws MalformedException {
        assertThat(explain("0d17 2301 341fa8a6e140 6920000000c0000000 2340 562d 6544"))
                .containsExactly(
                        "type 0d LRRP periodic report",
                        "length 17 bytes that follow: 23",
                        "request ID token 23 at offset 2",
                        "request ID 01",
                        "time token 34 at offset 4",
                        "time 1fa8a6e140 2026-02-19T14:05:00Z",
                        "point, altitude token 69 at offset 10",
                        "latitude 20000000 22.5",
                        "longitude c0000000 -90.0",
                        "altitude 23 35",
                        "fraction 40 64/128",
                        "heading token 56 at offset 21",
                        "heading 2d degrees: 90",
                        "confidence token 65 at offset 23",
                        "confidence 44 not interpreted");
    }

    @Test
    void aRequestsTokensAreNamedUpToOneThatIsUnknown() throws MalformedException {
        assertThat(explain("0505 2307 51 7f54"))
                .endsWith("request ID 07", "radius, time token 51 at offset 4", "other tokens 7f54 not interpreted");
    }
}
