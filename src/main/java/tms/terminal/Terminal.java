package tms.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import tms.strings.SafeText;
import tms.system.windows.Console;

/** Standard output, for results, and standard error, for all else. */
public final class Terminal {
    private static final String ERASE_LINE = "\r\u001B[K";
    private static final int LONGEST_MESSAGE = 1000;
    private static final int WIDTH = 79;

    private final OutputStream out;
    private final PrintStream err;
    private final boolean colour;
    private final boolean showsResults;
    private final boolean interactive;
    private final boolean typed;
    private final boolean isProcessOutput;

    private boolean statusShown;

    /** Standard output could not be written. */
    public static final class OutputFailed extends UncheckedIOException {
        OutputFailed(IOException cause) {
            super("cannot write the output: " + cause.getMessage(), cause);
        }
    }

    /**
     * Whether a failure means that the reader has gone. The system's wording is translated, so the kind of file is
     * asked too.
     */
    public boolean isClosedPipe(OutputFailed failure) {
        if (String.valueOf(failure.getMessage()).contains("pipe") || (isProcessOutput && Console.isPipe(1))) {
            return true;
        }
        try {
            return isProcessOutput
                    && ((int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & 0xF000) == 0x1000;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }

    /**
     * Wraps the two streams.
     *
     * @param terminals the numbers of the streams that are terminals, such as "12"
     * @param colour whether the user allows colour there
     */
    public Terminal(OutputStream out, OutputStream err, String terminals, boolean colour) {
        this.out = new BufferedOutputStream(out, 1 << 16);
        this.err = new PrintStream(err, false, UTF_8);
        this.showsResults = terminals.contains("1");
        this.interactive = terminals.contains("2");
        this.isProcessOutput = out instanceof FileOutputStream;
        this.typed = terminals.contains("0");
        this.colour = colour && showsResults;
    }

    public OutputStream stream() {
        return out;
    }

    /** Writes to standard output, until the next flush. */
    public void write(byte[] bytes) {
        try {
            out.write(bytes);
        } catch (IOException e) {
            throw new OutputFailed(e);
        }
    }

    public void write(String text) {
        write(text.getBytes(UTF_8));
    }

    public void flush() {
        status("");
        try {
            out.flush();
        } catch (IOException e) {
            throw new OutputFailed(e);
        }
    }

    /** Says a result on standard error, without colour. */
    public void note(Result result) {
        note(result.plain(Palette.NONE));
    }

    Palette palette() {
        return colour ? Palette.ANSI : Palette.NONE;
    }

    /** Says something on standard error. */
    public synchronized void note(String message) {
        status("");
        String text;
        if (message.length() > LONGEST_MESSAGE) {
            text = message.substring(0, LONGEST_MESSAGE) + "...";
        } else {
            text = message;
        }
        var lines = new StringBuilder();
        for (String line : text.split("\n", -1)) {
            lines.append(SafeText.line(line)).append('\n');
        }
        err.print(lines);
        err.flush();
    }

    public void warn(String message) {
        note("tms: warning: " + message);
    }

    public void error(String message) {
        note("tms: " + message);
    }

    /** Asks for input, if a person is there to type it. Returns whether one is. */
    public boolean prompt(String question) {
        if (typed && interactive) {
            err.print(question);
            err.flush();
        }
        return typed && interactive;
    }

    /** Whether standard input is a terminal. */
    public boolean isTyped() {
        return typed;
    }

    /** Whether standard output is a terminal. */
    public boolean showsResults() {
        return showsResults;
    }

    /** Whether standard error is a terminal, which can show progress. */
    public boolean isInteractive() {
        return interactive;
    }

    /** Shows a line on a terminal until the next output; an empty one clears it. */
    public void status(String line) {
        if (interactive) { // otherwise standard output would wait here whenever standard error is blocked
            showStatus(line);
        }
    }

    private synchronized void showStatus(String line) {
        if (statusShown || !line.isEmpty()) {
            err.print(ERASE_LINE + line.substring(0, Math.min(line.length(), WIDTH)));
            err.flush();
            statusShown = !line.isEmpty();
        }
    }
}
