package tms.outbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tms.alarm.Alarm;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;

class HousekeepingTest extends DispatchSite {
    private String allBytes() throws IOException {
        var bytes = new StringBuilder();
        for (File file : folder.toFile().listFiles()) {
            bytes.append(Files.readString(file.toPath(), ISO_8859_1).replace("\0", ""));
        }
        return bytes.toString();
    }

    @Test
    void wordsWhoseTimeIsOverAreGoneFromEveryFile() throws IOException {
        rig.history = Duration.ofHours(1);
        var options = new QueueOptions(OutboxRig.DAY, null, false, rig.history, 138, true, party -> null);
        rig.start();
        rig.raise(config, "1", Alarm.of("Door code 4711"), null, options);
        rig.ask(
                config,
                "2",
                "Safe is open",
                NewQuestion.Rules.of(Expectation.DEFAULT, Duration.ofMinutes(5), 1),
                options);
        air.runSeconds(10);
        rig.hear(2, "OK from the roof");
        air.runSeconds(3000);
        assertThat(allBytes()).contains("Door code", "Safe is open", "from the roof");

        air.runSeconds(1000);

        assertThat(Stream.of("Door code", "Safe is open", "from the roof").filter(allBytes()::contains))
                .isEmpty();
        assertThat(rig.statuses()).containsOnly("delivered");
    }
}
