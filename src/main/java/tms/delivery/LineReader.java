package tms.delivery;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import tms.text.BadInputException;
import tms.text.Lines;
import tms.text.Notices;
import tms.text.TextFile;

/** Makes messages of each line of a stream as it comes. An alarm with a stray byte in it still goes, as best it can. */
public final class LineReader {
    private final InputStream in;
    private final Function<String, List<Outgoing>> compose;
    private final Notices notices;

    public LineReader(InputStream in, Function<String, List<Outgoing>> compose, Notices notices) {
        this.in = in;
        this.compose = compose;
        this.notices = notices;
    }

    /** Reads to the end. A line that cannot be sent is a complaint, and the stream goes on. */
    public void read(Consumer<List<Outgoing>> sink, Consumer<String> complaints) {
        try {
            var lines = new Lines(in);
            while (lines.advance()) {
                try {
                    String text = TextFile.salvage(lines, notices::warn);
                    if (!text.isBlank()) {
                        sink.accept(compose.apply(text));
                    }
                } catch (BadInputException e) {
                    complaints.accept("line " + lines.number() + " was not sent: " + e.getMessage());
                }
            }
        } catch (IOException e) {
            complaints.accept("cannot read standard input: " + e.getMessage());
        }
    }
}
