package tms.position;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NmeaFieldsTest {
    @ParameterizedTest
    @CsvSource({"87.4, 87", "359.6, 0", "360, 0", "360.1,", "'',", "N,"})
    void aHeadingIsRoundedAndAnImpossibleOneIsLeftOut(String field, Integer heading) {
        assertThat(NmeaFields.heading(field)).isEqualTo(heading);
    }

    @ParameterizedTest
    @CsvSource({"1.0, 1.852", "' 0', 0", "'',", "-1,"})
    void aSpeedIsInKnotsAndAnImpossibleOneIsLeftOut(String field, Double kmh) {
        assertThat(NmeaFields.speed(field)).isEqualTo(kmh);
    }

    @ParameterizedTest
    @CsvSource({
        "9000.0000S, 18000.0000W, true",
        "9000.0001S, 00000.0000E, false",
        "0000.0000N, 18000.0001E, false",
        "0060.0000N, 00000.0000E, false"
    })
    void aPointLiesOnEarth(String latitude, String longitude, boolean possible) {
        assertThat(NmeaFields.point(latitude, longitude) != null).isEqualTo(possible);
    }
}
