package tms.strings;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.function.Consumer;

/** Reads a large text as {@link TextFile} would, but a line at a time. */
final class DecodedLines extends Reader {
    private final InputStream in;
    private final Lines lines;
    private final String name;
    private final Consumer<String> warn;
    private CharBuffer line = CharBuffer.allocate(0);

    DecodedLines(InputStream in, String name, Consumer<String> warn) throws IOException {
        this.in = in;
        this.name = name;
        this.warn = warn;
        lines = new Lines(in);
    }

    @Override
    public int read(char[] out, int at, int size) throws IOException {
        if (!line.hasRemaining()) {
            if (!lines.advance()) {
                return -1;
            }
            try {
                line = CharBuffer.wrap(TextFile.line(lines, warning -> warn.accept(name + ", " + warning)) + "\n");
            } catch (BadInputException e) {
                throw e.at(name);
            }
        }
        int count = Math.min(size, line.remaining());
        line.get(out, at, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
