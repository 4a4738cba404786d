package tms.strings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Splits a stream at LF, CR LF or CR, in bounded memory. A line is handed out as soon as it has ended. */
public final class Lines {
    private static final int LIMIT = 1 << 20;

    private final InputStream in;
    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private int next;
    private int filled;
    private long number;
    private boolean tooLong;
    private boolean afterCr;

    /** The stream is UTF-8, or what its byte order mark says. */
    public Lines(InputStream in) throws IOException {
        this(in, UTF_8);
    }

    /** Whatever the stream's charset, its lines come out as UTF-8. */
    public Lines(InputStream in, Charset unmarked) throws IOException {
        this.in = TextFile.asUtf8(in, unmarked);
    }

    /** Moves to the next line. One over 1 MiB is announced at once, empty and {@link #tooLong}, and then skipped. */
    public boolean advance() throws IOException {
        if (tooLong) {
            while (scan() && tooLong) {
                // the rest of the long line
            }
        }
        number++;
        return scan();
    }

    private boolean scan() throws IOException {
        tooLong = false;
        start = next;
        int at = start;
        while (true) {
            if (afterCr && at < filled) {
                afterCr = false;
                start = at += buffer[at] == '\n' ? 1 : 0;
            }
            at = lineEnd(at);
            if (at - start > LIMIT) {
                tooLong = true;
                start = end = next = at;
                return true;
            } else if (at < filled) {
                afterCr = buffer[at] == '\r';
                end = at;
                next = at + 1;
                return true;
            }
            at -= start;
            if (!fill()) {
                end = next = filled;
                return end > start;
            }
        }
    }

    private int lineEnd(int from) {
        byte[] bytes = buffer;
        int limit = filled;
        for (int at = from; at < limit; at++) {
            byte b = bytes[at];
            if (b <= '\r' && (b == '\n' || b == '\r')) {
                return at;
            }
        }
        return limit;
    }

    private boolean fill() throws IOException {
        filled -= start;
        System.arraycopy(buffer, start, buffer, 0, start == 0 ? 0 : filled);
        start = 0;
        if (filled == buffer.length) {
            buffer = Arrays.copyOf(buffer, buffer.length * 2);
        }
        int count = in.read(buffer, filled, buffer.length - filled);
        filled += Math.max(0, count);
        return count >= 0;
    }

    /** Whether nothing more has come for now, so that moving on may mean a wait. */
    public boolean isIdle() throws IOException {
        return filled - next <= (afterCr ? 1 : 0) && in.available() == 0;
    }

    /** The line's number, from 1. */
    public long number() {
        return number;
    }

    public boolean tooLong() {
        return tooLong;
    }

    public byte[] bytes() {
        return Arrays.copyOfRange(buffer, start, end);
    }

    /** The line, with replacement characters for what is no text. Throws if it is {@link #tooLong}. */
    public String text() {
        if (tooLong) {
            throw new BadInputException("the line is larger than the limit of 1 MiB");
        }
        String text = new String(buffer, start, end - start, UTF_8);
        boolean isClean = text.indexOf('\uFEFF') < 0 && text.indexOf(0) < 0;
        return isClean ? text : text.replace("\uFEFF", "").replace("\0", "");
    }

    /** Reads a range of bytes. */
    @FunctionalInterface
    public interface Parser<T> {
        @Nullable
        T parse(byte[] bytes, int from, int to);
    }

    /** What a parser makes of the line, which is not copied for it. */
    public <T> @Nullable T parse(Parser<T> parser) {
        return parser.parse(buffer, start, end);
    }

    /** The line with one character for each byte. */
    public String latin1() {
        return new String(buffer, start, end - start, ISO_8859_1);
    }
}
