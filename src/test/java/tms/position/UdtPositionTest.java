package tms.position;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.Bytes;
import tms.protocol.MalformedException;

class UdtPositionTest {
    private static final String ONE_BLOCK = "30087978304985c41d2c1841";

    @Test
    void onlyAWholeSecondBlockHasAHeading() throws MalformedException {
        assertThat(UdtPosition.decode(Bytes.of(ONE_BLOCK + "010e" + "00".repeat(10)))
                        .details()
                        .heading())
                .isEqualTo(270);
        assertThat(UdtPosition.decode(Bytes.of(ONE_BLOCK + "01")).details().heading())
                .isNull();
    }

    @ParameterizedTest
    @CsvSource({"1, -33.96282, -18.40984", "3, -33.96282, 18.40984", "5, 33.96282, -18.40984", "7, 33.96282, 18.40984"})
    void itsFirstBitsNameTheQuadrant(String flags, double latitude, double longitude) throws MalformedException {
        Point point =
                UdtPosition.decode(Bytes.of(flags + ONE_BLOCK.substring(1))).point();

        assertThat(point.latitude()).isCloseTo(latitude, within(1e-5));
        assertThat(point.longitude()).isCloseTo(longitude, within(1e-5));
    }

    @Test
    void withoutItsFlagItIsNoFix() throws MalformedException {
        assertThat(UdtPosition.decode(Bytes.of("2" + ONE_BLOCK.substring(1))).error())
                .isEqualTo("no fix");
    }

    @ParameterizedTest
    @CsvSource({"b008, true", "8000, true", "7fff, false", "0000, false", "'', false"})
    void theFirstBitSaysThatItIsEncrypted(String hex, boolean encrypted) {
        assertThat(UdtPosition.isEncrypted(Bytes.of(hex))).isEqualTo(encrypted);
    }
}
