package tms.http.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tms.http.server.RequestHead;
import tms.sender.AlarmReader;
import tms.sender.mail.MailReader;
import tms.strings.BadInputException;

/** Requests and mails in the shapes that their senders' sources and public reports show. What each must show is model-labelled. */
class SenderSamplesTest {
    private static final Path FOLDER = Path.of("src/test/resources/senders");
    private static final int FIRST_PART = 138;

    static List<JsonNode> samples() throws IOException {
        return new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(FOLDER.resolve("expected.jsonl").toFile())
                .readAll();
    }

    private static String text(JsonNode sample, String file) throws IOException {
        byte[] bytes = Files.readAllBytes(FOLDER.resolve(file));
        AlarmReader.Reading reading;
        if (sample.path("kind").asText().equals("mail")) {
            reading = MailReader.read(new ByteArrayInputStream(bytes), UTF_8)
                    .toAlarm(new AlarmReader(Map.of(), warning -> {}), false, null, Instant.EPOCH);
        } else {
            Map<String, String> headers = new HashMap<>();
            sample.path("headers")
                    .forEachEntry((name, value) -> headers.put(name.toLowerCase(Locale.ROOT), value.asText()));
            var head = RequestHead.of(
                    "127.0.0.1",
                    sample.path("method").asText(),
                    sample.path("path").asText(),
                    headers);
            reading = AlarmRequest.read(head, bytes, Map.of(), warning -> {});
        }
        return reading.alarm().text().replace('\n', ' ');
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aRadioShowsWhatMatters(JsonNode sample) throws IOException {
        String file = sample.path("file").asText();
        if (sample.has("status")) {
            assertThatThrownBy(() -> text(sample, file)).isInstanceOf(BadInputException.class);
            return;
        }

        String text = text(sample, file);

        sample.path("contains").forEach(words -> assertThat(text).contains(words.asText()));
        sample.path("absent").forEach(words -> assertThat(text).doesNotContain(words.asText()));
        sample.path("first")
                .forEach(words -> assertThat(text.indexOf(words.asText())).isBetween(0, FIRST_PART));
        assertThat(text).hasSizeLessThanOrEqualTo(sample.path("parts").asInt(3) * FIRST_PART);
        if (sample.has("differs")) {
            assertThat(text).isNotEqualTo(text(sample, sample.path("differs").asText()));
        }
    }

    @Test
    void aDamagedSampleIsTakenOrRefusedInWords() throws IOException {
        var random = new Random(1);
        byte[] marks = "{}[]\",:<>/=&%\\\n -0".getBytes(UTF_8);
        for (JsonNode sample : samples()) {
            byte[] whole = Files.readAllBytes(FOLDER.resolve(sample.path("file").asText()));
            for (int i = 0; i < 20 && whole.length > 0; i++) {
                byte[] damaged = Arrays.copyOf(whole, i % 10 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
                damaged[random.nextInt(damaged.length)] =
                        i % 4 == 0 ? (byte) random.nextInt() : marks[random.nextInt(marks.length)];

                assertThatCode(() -> AlarmFuzzTarget.fuzzerTestOneInput(damaged))
                        .as(new String(damaged, UTF_8))
                        .doesNotThrowAnyException();
            }
        }
    }
}
