package tms.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonRowsTest {
    private static final String WHOLE = "{\"target\":\"1\",\"status\":\"unconfirmed\",\"text\":\"Kühler\"}\n";
    private static final String LAST =
            "{\"target\":\"2\",\"group\":false,\"status\":\"delivered\",\"text\":\"四 {}\",\"total\":12}";

    /** The first value of each row, and whether the end was cut off. */
    private static String read(byte[] bytes, boolean isOutput) throws IOException {
        List<String> rows = new ArrayList<>();
        var input = new Input("run", new ByteArrayInputStream(bytes), UTF_8);
        boolean isCutOff =
                JsonRows.read(input, isOutput, row -> rows.add(row.row().cell(0)));
        return rows + (isCutOff ? " cut" : "");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true"})
    void aCutAtAnyByteOfTheLastRowLeavesTheWholeRows(String charset, boolean isMarked) throws IOException {
        byte[] bytes = ((isMarked ? "\uFEFF" : "") + WHOLE + LAST).getBytes(charset);
        for (int cut = bytes.length - LAST.getBytes(charset).length + "{".getBytes(charset).length;
                cut < bytes.length;
                cut++) {
            assertThat(read(Arrays.copyOf(bytes, cut), false))
                    .as("cut at " + cut)
                    .isEqualTo("[1] cut");
        }
        assertThat(read(bytes, false)).isEqualTo("[1, 2]");
    }

    @Test
    void nulsInPlaceOfRowsAreACut() throws IOException {
        for (String end : List.of("\0\0\0\0", "{\"targ\0\0")) {
            assertThat(read((WHOLE + end).getBytes(UTF_8), false)).isEqualTo("[1] cut");
        }
    }

    @Test
    void anyOtherDamageIsRefused() {
        for (String list : List.of(
                "{\"to\":1}\n{\"to\":2,\"te", "{\"to\":1}\n\0\0", WHOLE + "{\"te\n" + LAST, WHOLE + "\0\n" + LAST)) {
            assertThatThrownBy(() -> read(list.getBytes(UTF_8), false)).as(list).hasMessageContaining("run, line ");
        }
        assertThatThrownBy(() -> read(WHOLE.getBytes(ISO_8859_1), true)).hasMessageContaining("not UTF-8");
    }

    @Test
    void resultsMayBeCutInTheirFirstRow() throws IOException {
        assertThat(read("{\"target\":\"1\",\"status\":\"delivered\"".getBytes(UTF_8), true))
                .isEqualTo("[] cut");
    }
}
