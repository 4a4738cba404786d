package tms.decode.paste;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.decode.dissector.LayerDecoder;
import tms.decode.event.Event;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;
import tms.decode.log.DmrDecodeLog;
import tms.decode.log.DsdFmeLog;
import tms.decode.log.LogFormat;
import tms.decode.log.MmdvmHostLog;
import tms.decode.log.Op25Log;
import tms.decode.log.SdrtrunkLog;
import tms.decode.log.TmsLog;
import tms.decode.log.TsharkLog;
import tms.strings.Lines;

/** Offers each line of a text to the known log formats, and what none of them takes to the general guess. */
public final class TextReader {
    /** A word of hex that is longer than this is neither an offset nor a number. */
    private static final int LONGEST_OFFSET = 8;

    private final LayerDecoder layers;
    private final List<LogFormat> formats;
    private final GenericLineReader guess;

    /** The format that took the latest line. */
    private @Nullable LogFormat current;

    public TextReader(LayerDecoder layers) {
        this.layers = layers;
        formats = List.of(
                new DsdFmeLog(layers),
                new MmdvmHostLog(layers),
                new TsharkLog(layers),
                new TmsLog(layers),
                new SdrtrunkLog(layers),
                new Op25Log(layers),
                new DmrDecodeLog(layers));
        guess = new GenericLineReader(layers);
    }

    public void read(Lines lines) throws IOException {
        try {
            while (lines.advance()) {
                byte[] word = null;
                if (current == null && guess.takesWords()) {
                    word = lines.parse(Hex::word);
                }
                if (lines.tooLong()) {
                    flush();
                    layers.fail(new Event.Origin(lines.number(), null), "the line is longer than the limit of 1 MiB");
                } else if (word != null && word.length > LONGEST_OFFSET) {
                    guess.word(word, lines.number());
                } else {
                    line(LogLine.of(lines.latin1(), lines.number()));
                }
                if (lines.isIdle()) {
                    guess.pause();
                }
            }
        } finally {
            flush();
            formats.forEach(LogFormat::finish);
        }
    }

    private void line(LogLine line) {
        if (!layers.statistics().hasMessages()) {
            Clues.note(line, layers.statistics());
        }
        if (line.text().isEmpty() || (current != null && current.read(line))) {
            return;
        }
        LogFormat previous = current;
        current = null;
        if (previous != null) {
            previous.flush();
        }
        for (LogFormat format : formats) {
            if (!format.equals(previous) && format.claims(line)) {
                layers.sawLog();
                guess.flush();
                current = format;
                format.read(line);
                return;
            }
        }
        guess.line(line);
    }

    private void flush() {
        if (current != null) {
            current.flush();
        }
        guess.flush();
    }
}
