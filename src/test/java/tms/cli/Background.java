package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import tms.alarm.OutboxDispatcherFactory;
import tms.option.Context;
import tms.system.Signals;
import tms.system.Threads;
import tms.terminal.Terminal;

/** A command that runs on a thread of this process, with every radio on loopback. */
final class Background implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 20;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final CompletableFuture<Runnable> stopper = new CompletableFuture<>();
    private final CompletableFuture<Runnable> interrupter = new CompletableFuture<>();
    private final FutureTask<Integer> exitCode;

    /**
     * Starts a command.
     *
     * @param port stands for 4007
     * @param words the arguments, between spaces; an underscore is a space within one
     * @param terminals the numbers of the streams that are to count as terminals
     */
    Background(Path home, int port, String words, String input, String terminals) {
        Map<String, String> environment =
                Map.of("HOME", home.toString(), "TMS_CAI", "127", "TMS_PORT", "" + port, "TMS_LOCAL_PORT", "" + port);
        var terminal = new Terminal(out, err, terminals, false);
        var signals = new Signals() {
            @Override
            public void onStop(Runnable action) {
                stopper.complete(action);
            }

            @Override
            public void onInterrupt(Runnable action) {
                interrupter.complete(action);
            }
        };
        var context = new Context(
                environment,
                home,
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                terminal,
                signals,
                new OutboxDispatcherFactory());
        String[] args =
                Stream.of(words.split(" ")).map(word -> word.replace('_', ' ')).toArray(String[]::new);
        exitCode = new FutureTask<>(() -> Main.run(args, context));
        Threads.start("command", exitCode);
    }

    Background awaitError(String text) throws InterruptedException {
        for (int waited = 0; !err.toString(UTF_8).contains(text); waited++) {
            assertThat(waited).as("waited for '%s' in %s", text, err).isLessThan(PATIENCE_SECONDS * 500);
            Thread.sleep(2);
        }
        return this;
    }

    String errorSoFar() {
        return err.toString(UTF_8);
    }

    Run finish() throws Exception {
        int code = exitCode.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** As by Ctrl-C, for a command that tells it from the other signals. */
    Run interrupt() throws Exception {
        interrupter.get(PATIENCE_SECONDS, TimeUnit.SECONDS).run();
        return finish();
    }

    /** As by SIGTERM. */
    Run stop() throws Exception {
        stopper.get(PATIENCE_SECONDS, TimeUnit.SECONDS).run();
        return finish();
    }

    @Override
    public void close() throws Exception {
        if (!exitCode.isDone()) {
            stop();
        }
    }
}
