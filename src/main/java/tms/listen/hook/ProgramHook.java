package tms.listen.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import tms.strings.BadInputException;
import tms.strings.TextFile;
import tms.strings.Wording;
import tms.system.Libc;
import tms.system.Threads;
import tms.terminal.Result;

/** A program that is run for a text. No shell is involved, and the text reaches it only on standard input. */
public final class ProgramHook implements Hook {
    /** EX_TEMPFAIL, by which a program asks a mail server to try again later. */
    private static final int TRY_AGAIN = 75;

    /** Ten parts of the longest text, with room to spare. */
    private static final int MAX_OUTPUT = 16 << 10;

    /** The exit codes of a program that Ctrl-C or SIGTERM ended, on Unix and on Windows. */
    private static final Set<Integer> SIGNALLED = Set.of(130, 143, 0xC000013A);

    private static final Set<String> SECRETS = Set.of("TMS_PASSWORD", "TMS_HTTP_TOKEN");

    private final String commandLine;
    private final List<String> command;
    private final Map<String, String> environment;
    private final Duration timeout;
    private final Set<Process> running = ConcurrentHashMap.newKeySet();
    private volatile boolean stopped;

    /** The environment is added to this process's. */
    public ProgramHook(String commandLine, Duration timeout, Map<String, String> environment) {
        this.commandLine = commandLine;
        this.environment = environment;
        this.command = HookCommand.of(commandLine);
        this.timeout = timeout;
    }

    @Override
    public String commandLine() {
        return commandLine;
    }

    @Override
    public void start(Input input, Consumer<Result> ended) {
        Threads.start("tms-hook", () -> ended.accept(run(input)));
    }

    /** Runs to the end, on the calling thread. */
    Result run(Input input) {
        var builder = new ProcessBuilder(command);
        Map<String, String> variables = builder.environment();
        variables
                .keySet()
                .removeIf(name -> name.startsWith("TMS_MSG_")
                        || name.startsWith("TMS_QUESTION_")
                        || SECRETS.contains(name.toUpperCase(Locale.ROOT)));
        variables.putAll(environment);
        variables.putAll(input.variables());
        Libc.withholdRawSockets();
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            return new Result(Status.DEFERRED, "could not be started: " + e.getMessage());
        }
        running.add(process);
        var errors = new HookErrors(input.errorLines());
        try {
            feed(process, input.text());
            return collect(process, input.replying(), errors);
        } catch (IOException | InterruptedException | BadInputException e) {
            return new Result(Status.FAILED, "failed: " + e.getMessage());
        } finally {
            errors.finish();
            end(process);
            running.remove(process);
        }
    }

    /** On a thread of its own, since the program need not read. */
    private static void feed(Process process, String text) {
        Threads.start("tms-hook-input", () -> {
            try (OutputStream in = process.getOutputStream()) {
                in.write(text.getBytes(UTF_8));
            } catch (IOException e) {
                // it did not want the text
            }
        });
    }

    /** Polls, because a blocking read would outlast the program if a child of it kept the pipe open. */
    private Result collect(Process process, boolean replying, HookErrors errors)
            throws IOException, InterruptedException {
        var output = new ByteArrayOutputStream();
        InputStream in = process.getInputStream();
        long deadline = System.nanoTime() + timeout.toNanos();
        boolean overflowed = false;
        boolean ended = false;
        while (!ended && !(overflowed && replying)) {
            boolean hasOutput = in.available() + process.getErrorStream().available() > 0;
            ended = process.waitFor(hasOutput ? 0 : 10, TimeUnit.MILLISECONDS);
            errors.read(process.getErrorStream());
            byte[] bytes = in.readNBytes(in.available());
            overflowed |= output.size() + bytes.length > MAX_OUTPUT;
            if (!overflowed) {
                output.writeBytes(bytes);
            }
            if (!ended && (stopped || System.nanoTime() - deadline > 0)) {
                return new Result(Status.FAILED, "was ended after " + Wording.duration(timeout) + " (--exec-timeout)");
            }
        }
        if (ended && process.exitValue() == TRY_AGAIN) {
            return new Result(Status.DEFERRED, "exited with status " + TRY_AGAIN);
        }
        if (overflowed) {
            return new Result(Status.FAILED, "printed more than 16 KiB");
        }
        return result(process.exitValue(), output.toByteArray());
    }

    private static Result result(int exitCode, byte[] output) throws IOException, InterruptedException {
        if (SIGNALLED.contains(exitCode)) {
            Thread.sleep(500); // the signal may be for the listener too, which must then leave this text to the next
        }
        if (exitCode != 0) {
            return new Result(Status.FAILED, "exited with status " + exitCode);
        }
        String text = TextFile.read(new ByteArrayInputStream(output), "its output", UTF_8, fault -> {
            throw new BadInputException("its output is not UTF-8 text");
        });
        return new Result(Status.SUCCEEDED, text.stripTrailing());
    }

    private static void end(Process process) {
        List<ProcessHandle> children = process.isAlive() ? process.descendants().toList() : List.of();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public void stop() {
        stopped = true;
        running.forEach(ProgramHook::end);
    }
}
