package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.alarm.OutboxDispatcherFactory;
import tms.option.Context;
import tms.terminal.Terminal;

/** Commands at a terminal, and with streams that fail. */
class StreamsTest {
    @TempDir
    Path home;

    private final ByteArrayOutputStream shown = new ByteArrayOutputStream();

    private int tms(String line, InputStream in, OutputStream out, String terminals) {
        var terminal = new Terminal(out, shown, terminals, false);
        return Main.run(
                line.split(" "),
                new Context(
                        Map.of("HOME", home.toString()),
                        home,
                        in,
                        terminal,
                        stop -> {},
                        new OutboxDispatcherFactory()));
    }

    @Test
    void aPersonIsAskedForTheText() {
        tms("send --dry-run 101", new ByteArrayInputStream("Hi\nnot this".getBytes(UTF_8)), shown, "02");
        assertThat(shown.toString(UTF_8)).startsWith("Text: 101  not_sent  Hi\n");
    }

    @Test
    void aWaitNamesTheRadioTheTryAndTheSeconds() {
        tms("send --sim --sim-off 7 --timeout 2.5 --retries 0 7 Hi", InputStream.nullInputStream(), shown, "2");
        assertThat(shown.toString(UTF_8)).containsPattern("waiting for 7: try 1 of 1, \\d s left");
    }

    @Test
    void aFullDiskStopsNoBroadcast() {
        var full = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException("No space left on device");
            }
        };
        assertThat(tms("send --sim --no-pace --json 1-3 Hi", InputStream.nullInputStream(), full, ""))
                .isEqualTo(3);
        assertThat(shown.toString(UTF_8)).contains("3 shows: Hi", "3  delivered", "No space left");
    }

    @Test
    void aBugIsNotTheUsersFault() {
        var broken = new InputStream() {
            @Override
            public int read() {
                throw new IllegalArgumentException("a bug");
            }
        };
        assertThat(tms("send --dry-run 1", broken, shown, "")).isEqualTo(3);
        assertThat(shown.toString(UTF_8)).contains("internal error");
    }

    @Test
    void onlyABugGetsAStackTrace() {
        assertThat(Run.in(home, "send", "-v", "--dry-run", "--file", "missing.csv")
                        .err())
                .contains("cannot read missing.csv")
                .doesNotContain("\tat ");
    }
}
