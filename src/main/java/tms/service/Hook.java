package tms.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.TextFile;
import tms.strings.Wording;
import tms.system.Threads;
import tms.system.windows.CodePage;

/** A program that is run for a text. No shell is involved, and the text reaches it only on standard input. */
public final class Hook {
    /** Ten parts of the longest text, with room to spare. */
    private static final int MOST_OUTPUT = 16 << 10;

    /** The exit codes of a program that Ctrl-C or SIGTERM ended, on Unix and on Windows. */
    private static final Set<Integer> SIGNALLED = Set.of(130, 143, 0xC000013A);

    private final String commandLine;
    private final List<String> command;
    private final Map<String, String> environment;
    private final Duration timeout;
    private final Set<Process> running = ConcurrentHashMap.newKeySet();
    private volatile boolean stopped;

    /** What a run printed, or why it does not count. */
    record Run(String output, @Nullable String failure) {}

    /** The environment is added to this process's. */
    public Hook(String commandLine, Duration timeout, Map<String, String> environment) {
        this.commandLine = commandLine;
        this.environment = environment;
        this.command = HookCommand.of(commandLine);
        this.timeout = timeout;
    }

    String commandLine() {
        return commandLine;
    }

    /** Runs to the end, on the calling thread. If its output is to be a reply, too much of it ends the run. */
    Run run(String text, Map<String, String> variables, boolean replying, Consumer<String> complaints) {
        var builder = new ProcessBuilder(command);
        var errors = new HookErrors(complaints);
        builder.environment()
                .keySet()
                .removeIf(name -> name.startsWith("TMS_MSG_") || name.equalsIgnoreCase("TMS_PASSWORD"));
        builder.environment().putAll(environment);
        builder.environment().putAll(variables);
        Process process = null;
        try {
            process = builder.start();
            running.add(process);
            feed(process, text);
            return collect(process, replying, errors);
        } catch (IOException | InterruptedException e) {
            return new Run("", "failed: " + e.getMessage());
        } finally {
            errors.finish();
            if (process != null) {
                end(process);
                running.remove(process);
            }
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
    private Run collect(Process process, boolean replying, HookErrors errors) throws IOException, InterruptedException {
        var output = new ByteArrayOutputStream();
        InputStream in = process.getInputStream();
        long deadline = System.nanoTime() + timeout.toNanos();
        boolean overflowed = false;
        for (boolean ended = false; !ended && !(overflowed && replying); ) {
            ended = process.waitFor(
                    in.available() + process.getErrorStream().available() > 0 ? 0 : 10, TimeUnit.MILLISECONDS);
            errors.read(process.getErrorStream());
            byte[] bytes = in.readNBytes(in.available());
            overflowed |= output.size() + bytes.length > MOST_OUTPUT;
            output.write(bytes, 0, overflowed ? 0 : bytes.length);
            if (!ended && (stopped || System.nanoTime() - deadline > 0)) {
                return new Run("", "was ended after " + Wording.duration(timeout) + " (--exec-timeout)");
            }
        }
        if (!overflowed && SIGNALLED.contains(process.exitValue())) {
            Thread.sleep(500); // the signal may be for the listener too, which must then leave this text to the next
        }
        if (overflowed || process.exitValue() != 0) {
            return new Run("", overflowed ? "printed more than 16 KiB" : "exited with status " + process.exitValue());
        }
        try {
            return new Run(
                    TextFile.decode(CodePage.toUtf8(output.toByteArray()), "its output", warning -> {})
                            .stripTrailing(),
                    null);
        } catch (BadInputException e) {
            return new Run("", "failed: " + e.getMessage());
        }
    }

    private static void end(Process process) {
        List<ProcessHandle> children = process.isAlive() ? process.descendants().toList() : List.of();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    /** Ends every run, with its children. */
    void stop() {
        stopped = true;
        running.forEach(Hook::end);
    }
}
