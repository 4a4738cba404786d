package tms.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tms.strings.SafeText;

class JsonLineTest {
    private static String line(JsonObject object) {
        var out = new ByteArrayOutputStream();
        new JsonLine(out).print(object);
        return out.toString(UTF_8);
    }

    @Test
    void everyCharacterIsReadBackAndNoneCanDriveATerminal() throws IOException {
        var all = new StringBuilder();
        IntStream.rangeClosed(0, 0xFFFF).forEach(c -> all.append((char) c));

        String line = line(row -> row.put("text", all.toString()));

        assertThat(new ObjectMapper().readTree(line).path("text").asText()).isEqualTo(all.toString());
        assertThat(line.strip().chars().filter(SafeText::isUnsafe)).isEmpty();
    }

    @Test
    void valuesNestAndNullIsLeftOut() {
        JsonObject inner = row -> row.put("a", null).put("b", "[");

        assertThat(line(row -> row.put("list", List.of(1, "{", List.of(), inner))
                        .put("hex", new byte[] {0, -1})
                        .put("x", new BigDecimal("1E+2"))))
                .isEqualTo("{\"list\":[1,\"{\",[],{\"b\":\"[\"}],\"hex\":\"00ff\",\"x\":100}\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1000, 120_000_000, 123_456_000, 999_999_999})
    void aTimeIsWrittenAsJavaWritesIt(int nanos) {
        Instant time = Instant.ofEpochSecond(1_772_373_900, nanos);

        assertThat(line(row -> row.putTime("t", time))).isEqualTo("{\"t\":\"" + time + "\"}\n");
    }
}
