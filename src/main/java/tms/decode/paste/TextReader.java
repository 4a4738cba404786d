package tms.decode.paste;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.decode.dissector.Dissection;
import tms.decode.dissector.FrameScanner;
import tms.decode.dissector.Piece;
import tms.decode.dissector.Surroundings;
import tms.decode.event.Event;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;
import tms.decode.log.LogFormat;
import tms.strings.Lines;

/** Offers each line of a text to the known logs, and what none of them takes to the {@link PasteReader}. */
public final class TextReader {
    /** A word of hex that is longer than this is neither an offset nor a number. */
    private static final int LONGEST_OFFSET = 8;

    private final Dissection out;
    private final FrameScanner scanner;

    // These two are made when a line needs them. Plain hex does not, and their patterns take long to compile.
    private List<LogFormat> logs = List.of();
    private @Nullable PasteReader paste;

    /** The log that took the latest line. */
    private @Nullable LogFormat current;

    public TextReader(Dissection out) {
        this.out = out;
        scanner = new FrameScanner(out);
    }

    public void read(Lines lines) throws IOException {
        try {
            while (lines.advance()) {
                read(lines, lines.number());
            }
        } finally {
            flush();
            for (LogFormat log : logs) {
                log.finish();
            }
        }
    }

    private void read(Lines lines, long number) throws IOException {
        boolean takesPlainHex = current == null && (paste == null || paste.isBetweenPastes());
        byte[] word = takesPlainHex ? lines.parse(Hex::word) : null;
        if (lines.tooLong()) {
            flush();
            out.fail(new Event.Origin(number, null), "the line is longer than the limit of 1 MiB");
        } else if (word != null && word.length > LONGEST_OFFSET) {
            scanner.add(new Piece(
                    word,
                    out.evidence().isLog() ? Surroundings.ENCLOSED : Surroundings.LINE,
                    new Event.Origin(number, null)));
        } else {
            line(LogLine.of(lines.latin1(), number));
        }
        if (lines.isIdle()) {
            scanner.pause();
            // While a frame or a statement may go on, it is too soon to say that the input stands alone.
            if (!scanner.isOpen() && (paste == null || !paste.isInStatement())) {
                out.evidence().pause();
            }
        }
    }

    private void line(LogLine line) {
        if (paste == null) {
            paste = new PasteReader(out, scanner);
            logs = LogFormat.all(out);
        }
        if (!out.statistics().hasMessages()) {
            Clues.note(line, out.statistics());
        }
        if (line.text().isEmpty() || (current != null && current.read(line))) {
            return;
        }
        LogFormat previous = current;
        current = null;
        if (previous != null) {
            previous.flush();
        }
        for (LogFormat log : logs) {
            if (!log.equals(previous) && log.claims(line)) {
                out.evidence().sawLog();
                paste.flush();
                current = log;
                log.read(line);
                return;
            }
        }
        paste.line(line);
    }

    private void flush() {
        if (current != null) {
            current.flush();
        }
        if (paste != null) {
            paste.flush();
        }
        scanner.flush();
    }
}
