package tms.strings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A stream of text in UTF-8, in which each line that is not has been through a function. It reads no line ahead. */
public final class RecodedStream extends InputStream {
    /** Above the limit of any reader of lines, which so still refuses a longer one. */
    private static final int LONGEST_LINE = 4 << 20;

    private final InputStream source;
    private final UnaryOperator<byte[]> toUtf8;
    private @Nullable InputStream asUtf8;
    private ByteArrayInputStream line = new ByteArrayInputStream(new byte[0]);

    public RecodedStream(InputStream source, UnaryOperator<byte[]> toUtf8) {
        this.source = source;
        this.toUtf8 = toUtf8;
    }

    @Override
    public int read() throws IOException {
        return filled().read();
    }

    @Override
    public int read(byte[] bytes, int at, int size) throws IOException {
        return size == 0 ? 0 : filled().read(bytes, at, size);
    }

    private InputStream filled() throws IOException {
        if (asUtf8 == null) {
            asUtf8 = Encodings.asUtf8(source);
        }
        if (line.available() == 0) {
            var out = new ByteArrayOutputStream();
            for (int b = 0; b != '\n' && out.size() < LONGEST_LINE && (b = asUtf8.read()) >= 0; ) {
                out.write(b);
            }
            byte[] bytes = out.toByteArray();
            line = new ByteArrayInputStream(
                    TextFile.decodeStrictly(bytes, UTF_8) == null ? toUtf8.apply(bytes) : bytes);
        }
        return line;
    }
}
