package tms.strings;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * An input that has the output flushed before any read that may wait, so that a live pipe's results are not held back.
 */
public final class LiveInput extends FilterInputStream {
    private final Runnable flush;

    public LiveInput(InputStream source, Runnable flush) {
        super(source);
        this.flush = flush;
    }

    @Override
    public int read(byte[] bytes, int at, int size) throws IOException {
        if (available() == 0) {
            flush.run();
        }
        return super.read(bytes, at, size);
    }

    /** Some kinds of file, such as a named pipe on some systems, cannot tell. */
    @Override
    public int available() {
        try {
            return super.available();
        } catch (IOException e) {
            return 0;
        }
    }
}
