package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListTextTest {
    private static final String WHOLE = "{\"target\":\"1\",\"status\":\"unconfirmed\",\"text\":\"Kühler\"}\n";
    private static final String LAST =
            "{\"target\":\"2\",\"group\":false,\"status\":\"delivered\",\"text\":\"四 {}\",\"total\":12}";

    private static ListText read(byte[] bytes) {
        return ListText.ofList(bytes, "run", warning -> {});
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, ''", "UTF-8, \uFEFF", "UTF-16LE, \uFEFF"})
    void aCutAtAnyByteOfTheLastRowLeavesTheWholeRows(String charset, String mark) throws IOException {
        byte[] bytes = ((charset.equals("UTF-8") ? mark : "\uFEFF") + WHOLE + LAST).getBytes(charset);
        int unit = "{".getBytes(charset).length;
        for (int cut = bytes.length - LAST.getBytes(charset).length + unit; cut <= bytes.length - unit; cut++) {
            assertThat(read(Arrays.copyOf(bytes, cut))).as("cut at " + cut).isEqualTo(new ListText(WHOLE, true));
        }
        assertThat(read(bytes)).isEqualTo(new ListText(WHOLE + LAST, false));
    }

    @Test
    void nulsInPlaceOfRowsAreACut() {
        for (String end : List.of("\0\0\0\0", "{\"targ\0\0")) {
            assertThat(read((WHOLE + end).getBytes(UTF_8))).isEqualTo(new ListText(WHOLE, true));
        }
    }

    @Test
    void aListThatIsNoRunsOutputIsLeftForItsReaderToRefuse() {
        String list = "{\"to\":1,\"text\":\"Hi\"}\n{\"to\":2,\"te";
        assertThat(read(list.getBytes(UTF_8))).isEqualTo(new ListText(list, false));
    }

    @Test
    void resultsMayBeCutInTheirFirstRow() {
        assertThat(ListText.ofResults(
                        "{\"target\":\"1\",\"status\":\"delivered\"".getBytes(UTF_8), "run", warning -> {}))
                .isEqualTo(new ListText("", true));
    }
}
