package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tms.alarm.OutboxDispatcherFactory;
import tms.option.Context;
import tms.terminal.Terminal;

/** What a command printed, and how it ended. */
record Run(int code, String out, String err) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Runs in this process, with its home in a folder. Callers use --sim, --dry-run, or commands that send nothing. */
    static Run in(Path home, Map<String, String> variables, byte[] input, String... args) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        Map<String, String> environment = new HashMap<>(variables);
        environment.put("HOME", home.toString());
        int code = Main.run(
                args,
                new Context(
                        environment,
                        home,
                        new ByteArrayInputStream(input),
                        new Terminal(out, err, "", false),
                        stop -> {},
                        new OutboxDispatcherFactory()));
        return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
    }

    static Run in(Path home, String... args) {
        return in(home, Map.of(), new byte[0], args);
    }

    static List<JsonNode> rows(String text) {
        try {
            return JSON.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** These values of each JSON line, between spaces. */
    List<String> columns(String... keys) {
        return rows(out).stream()
                .map(row ->
                        Stream.of(keys).map(key -> row.path(key).asText("-")).collect(Collectors.joining(" ")))
                .toList();
    }

    void assertRefused(String... words) {
        assertThat(List.of(code, out)).as(err).containsExactly(2, "");
        assertThat(err).contains(words);
        assertThat(err.lines().count()).isLessThanOrEqualTo(2);
    }
}
