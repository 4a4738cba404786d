package tms.strings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;

/** A reader's text in UTF-8. Commons IO's {@code ReaderInputStream} would wait on a live stream until its buffer is full. */
public final class Utf8Stream extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[8192];
    private ByteBuffer ready = ByteBuffer.allocate(0);

    public Utf8Stream(Reader reader) {
        this.reader = reader;
    }

    @Override
    public int available() throws IOException {
        return ready.hasRemaining() || reader.ready() ? 1 : 0;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 255;
    }

    @Override
    public int read(byte[] bytes, int at, int size) throws IOException {
        if (!ready.hasRemaining()) {
            int count = reader.read(chars);
            if (count < 0) {
                return -1;
            }
            ready = UTF_8.encode(CharBuffer.wrap(chars, 0, count));
        }
        int count = Math.min(size, ready.remaining());
        ready.get(bytes, at, count);
        return count;
    }
}
