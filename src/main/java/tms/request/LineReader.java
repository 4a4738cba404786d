package tms.request;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.message.RadioText;
import tms.strings.BadInputException;
import tms.strings.Lines;

/** Makes messages of each line of a stream as it comes. An alarm with a stray byte in it still goes, as best it can. */
public final class LineReader {
    private final InputStream in;
    private final Charset charset;
    private final Function<String, List<OutgoingMessage>> compose;

    public LineReader(InputStream in, Charset charset, Function<String, List<OutgoingMessage>> compose) {
        this.in = in;
        this.charset = charset;
        this.compose = compose;
    }

    /** Receives the messages of one line. */
    public interface Sink<E extends Exception> {
        void accept(List<OutgoingMessage> messages) throws E;
    }

    /** Reads to the end. A line that cannot be sent is a complaint, and the stream goes on. */
    public <E extends Exception> void read(Sink<E> sink, Consumer<String> complaints) throws E {
        for (Lines lines = advance(null, complaints); lines != null; lines = advance(lines, complaints)) {
            try {
                String text = lines.text();
                if (!RadioText.of(text).isBlank()) {
                    sink.accept(compose.apply(text));
                }
            } catch (BadInputException e) {
                complaints.accept("line " + lines.number() + " was not sent: " + e.getMessage());
            }
        }
    }

    /** The stream at its next line, or at its first; nothing at its end. */
    private @Nullable Lines advance(@Nullable Lines begun, Consumer<String> complaints) {
        try {
            Lines lines = begun != null ? begun : new Lines(in, charset);
            return lines.advance() ? lines : null;
        } catch (IOException e) {
            complaints.accept("cannot read standard input: " + e.getMessage());
            return null;
        }
    }
}
