package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import tms.http.server.RawClient;

/** The commands, options, JSON keys, exit codes and routes that 0.4.0 offered. A release may only add to them. */
class ReleasedInterfaceTest extends HttpSite {
    private static List<JsonNode> released(String file) throws IOException {
        return Run.rows(Files.readString(Path.of("src/test/resources/released/0.4.0", file)));
    }

    private static List<String> strings(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    @Test
    void everyCommandKeepsItsOptions() throws IOException {
        released("options.json").get(0).forEachEntry((command, options) -> {
            Set<String> current =
                    Subcommand.named(command).model().spec().optionsMap().keySet();
            assertThat(current).as(command).containsAll(strings(options));
        });
    }

    /** The runs build on each other. None of them transmits: each simulates, queues, or only reads. */
    @Test
    void everyRunKeepsItsExitCodeAndItsRows() throws IOException {
        for (JsonNode old : released("runs.jsonl")) {
            List<String> args = strings(old.get("args"));
            Run run = Run.in(home, Map.of(), old.get("stdin").asText().getBytes(UTF_8), args.toArray(String[]::new));
            assertThat(run.code())
                    .as("%s: %s", args, run.err())
                    .isEqualTo(old.get("code").asInt());
            for (JsonNode row : old.get("rows")) {
                assertThat(Run.rows(run.out())).as("%s has %s", args, row).anyMatch(current -> includes(current, row));
            }
        }
    }

    private static boolean includes(JsonNode current, JsonNode old) {
        return old.propertyStream().allMatch(field -> field.getValue().equals(current.get(field.getKey())));
    }

    @Test
    void everyRouteKeepsItsStatusAndItsKeys() throws Exception {
        serve("");
        for (JsonNode old : released("requests.jsonl")) {
            String line =
                    old.at("/request/0").asText() + " " + old.at("/request/1").asText();
            JsonNode body = old.at("/request/2");
            RawClient.Answer answer = call(line, body.isObject() ? body.toString() : body.asText(""));
            assertThat(answer.status()).as(line).isEqualTo(old.get("status").asInt());
            assertThat(keys(Run.rows(answer.body()).get(0), "")).as(line).containsAll(strings(old.get("keys")));
        }
    }

    private static Set<String> keys(JsonNode node, String prefix) {
        Set<String> keys = new HashSet<>();
        if (node.isArray()) {
            node.forEach(element -> keys.addAll(keys(element, prefix)));
        }
        node.forEachEntry((key, value) -> {
            keys.add(prefix + key);
            keys.addAll(keys(value, prefix + key + "."));
        });
        return keys;
    }
}
