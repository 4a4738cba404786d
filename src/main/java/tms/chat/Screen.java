package tms.chat;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOError;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import tms.option.Context;
import tms.system.Platform;
import tms.system.Threads;
import tms.terminal.Terminal;

/** The terminal of a chat: a line that is being typed, and above it all that is printed. JLine is used only here. */
final class Screen implements Closeable {
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    private final org.jline.terminal.Terminal terminal;
    private final LineReader reader;
    private final Context process;

    /** A terminal that is held by Ctrl-S must not hold up the radios. */
    private final ExecutorService output = Threads.worker("tms-screen");

    private volatile Function<String, Collection<String>> completions = typed -> List.of();

    Screen(Context process) throws IOException {
        this.process = process;
        // Outside Windows stty does the work, so that no native library is unpacked into a folder that others can
        // write.
        System.setProperty(
                TerminalBuilder.PROP_REDIRECT_PIPE_CREATION_MODE,
                TerminalBuilder.PROP_REDIRECT_PIPE_CREATION_MODE_REFLECTION);
        try {
            terminal = TerminalBuilder.builder()
                    .system(true)
                    .provider(
                            Platform.current() == Platform.WINDOWS
                                    ? TerminalBuilder.PROP_PROVIDER_JNI
                                    : TerminalBuilder.PROP_PROVIDER_EXEC)
                    .dumb(false)
                    .graphemeCluster(false)
                    .build();
        } catch (IllegalStateException e) {
            throw new IOException("this terminal cannot be used for a chat: " + e.getMessage(), e);
        }
        // JLine would leave raw mode between two lines, and garble what is typed ahead. Ctrl-C must work there too.
        terminal.enterRawMode();
        Attributes withSignals = terminal.getAttributes();
        withSignals.setLocalFlag(Attributes.LocalFlag.ISIG, true);
        terminal.setAttributes(withSignals);
        if (terminal.getSize().getColumns() == 0) {
            terminal.setSize(Size.of(80, 24)); // a serial line has no size, and JLine would show no prompt
        }
        reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser((line, cursor, context) -> new WholeLine(line, cursor))
                .completer((source, line, candidates) -> completions
                        .apply(line.line().substring(0, line.cursor()))
                        .forEach(each -> candidates.add(new Candidate(each))))
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.CASE_INSENSITIVE, true)
                .option(LineReader.Option.COMPLETE_MATCHER_TYPO, false)
                .option(LineReader.Option.INSERT_TAB, false)
                .build();
    }

    /** A line is one word, since a name may have spaces, and a text may have any quotes. */
    private record WholeLine(String line, int cursor) implements CompletingParsedLine {
        @Override
        public String word() {
            return line;
        }

        @Override
        public int wordCursor() {
            return cursor;
        }

        @Override
        public int wordIndex() {
            return 0;
        }

        @Override
        public List<String> words() {
            return List.of(line);
        }

        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            return candidate;
        }

        @Override
        public int rawWordCursor() {
            return cursor;
        }

        @Override
        public int rawWordLength() {
            return line.length();
        }
    }

    /** The same process, with both of its outputs above the prompt. */
    Context context() {
        boolean colour = process.environment().getOrDefault("NO_COLOR", "").isEmpty();
        var above = new Terminal(new AbovePrompt(), new AbovePrompt(), "1", colour);
        return new Context(
                process.environment(),
                process.root(),
                InputStream.nullInputStream(),
                above,
                process.signals(),
                process.dispatchers());
    }

    private final class AbovePrompt extends ByteArrayOutputStream {
        @Override
        public synchronized void flush() {
            if (size() > 0) {
                print(toString(UTF_8));
                reset();
            }
        }
    }

    /** @param ofLine gives the whole lines that a line's start may become */
    void completeWith(Function<String, Collection<String>> ofLine) {
        completions = ofLine;
    }

    /** Has Ctrl-C do this while no line is being read. */
    void onInterrupt(Runnable action) {
        terminal.handle(org.jline.terminal.Terminal.Signal.INT, signal -> action.run());
    }

    /** Returns null when the user leaves, or a signal ends the chat. Ctrl-C clears a line, and on an empty one leaves. */
    @Nullable
    String read(String prompt) {
        while (true) {
            try {
                return reader.readLine(prompt.replace("%", "%%"));
            } catch (UserInterruptException e) {
                if (e.getPartialLine().isEmpty()) {
                    return null;
                }
            } catch (EndOfFileException | IOError | IllegalStateException e) {
                return null;
            }
        }
    }

    /** Prints soon. The text must be safe for a terminal. */
    void print(String text) {
        output.execute(() -> printNow(text));
    }

    /** Prints with the bell, and returns when that is done. */
    void announce(String text) {
        printNow("\u0007" + text);
    }

    private void printNow(String text) {
        try {
            reader.printAbove(text);
        } catch (IllegalStateException e) {
            // At SIGTERM, JLine closes its terminal by itself. The last outcomes are still to be told.
            process.terminal().write(text.stripTrailing() + "\n");
            process.terminal().flush();
        }
    }

    @Override
    public void close() throws IOException {
        Threads.finish(output, LAST_WRITE);
        terminal.close();
    }
}
