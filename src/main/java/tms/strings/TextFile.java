package tms.strings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/**
 * Turns bytes into text. They are in the charset that their byte order mark names, or else in the one that is given.
 * Nothing is guessed.
 */
public final class TextFile {
    /** The most that a file may hold. */
    public static final int LIMIT_MIB = 128;

    /** The most that is read as one string. */
    private static final int STRING_LIMIT_MIB = 1;

    private static final int LONGEST_MARK = 4;

    /** Refuses a file at its first byte that is no text. */
    public static final Consumer<NotTextException> STRICT = fault -> {
        throw fault;
    };

    /** Goes on, with a replacement character for what is no text. */
    public static final Consumer<NotTextException> LENIENT = fault -> {};

    private TextFile() {}

    /** The charset that a user has named. */
    public static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    SafeText.quote(name) + " is no charset; name one such as UTF-8, windows-1250 or cp850");
        }
    }

    /** Opens a file. The error names it and the cause. */
    public static InputStream open(Path file) throws IOException {
        try {
            return new FileInputStream(file.toFile());
        } catch (FileNotFoundException e) {
            throw new IOException("cannot read " + e.getMessage(), e);
        }
    }

    /** A small file that must be UTF-8, such as one with a password. */
    public static String read(Path file) throws IOException {
        try (InputStream in = open(file)) {
            return read(in, file.toString(), UTF_8, STRICT);
        } catch (NotTextException e) {
            throw new BadInputException(file + ", line " + e.line() + ": this is not UTF-8 text; save it as UTF-8");
        }
    }

    /** A small input, as {@link #reader} gives it. */
    public static String read(InputStream in, String name, Charset charset, Consumer<NotTextException> faults)
            throws IOException {
        var text = new StringWriter();
        new TextInput(in, name, charset, STRING_LIMIT_MIB, faults).transferTo(text);
        return text.toString();
    }

    /** Bytes that must never be refused, such as an alarm's. They come out as from {@link #reader}. */
    public static String decode(byte[] bytes, Charset charset) {
        var text = new StringWriter(bytes.length);
        try {
            new TextInput(new ByteArrayInputStream(bytes), "", charset, Integer.MAX_VALUE, LENIENT).transferTo(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /**
     * The text, with an LF for every line break, and without byte order marks and the end mark of DOS.
     *
     * @param faults hears of the first bytes that are no text; if it returns, they and any others are replaced
     */
    public static Reader reader(InputStream in, String name, Charset charset, Consumer<NotTextException> faults)
            throws IOException {
        return new TextInput(in, name, charset, LIMIT_MIB, faults);
    }

    /** The charset that a stream's byte order mark names, or else the given one. Nothing is consumed. */
    public static Charset charsetOf(BufferedInputStream in, Charset unmarked) throws IOException {
        in.mark(LONGEST_MARK);
        int first = in.read();
        in.reset();
        // Every mark starts with one of these bytes. A live stream's short first line must not wait for more.
        if (first != 0 && first < 0xEF) {
            return unmarked;
        }
        String marked = BOMInputStream.builder()
                .setInputStream(in)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get()
                .getBOMCharsetName();
        in.reset();
        return marked == null ? unmarked : Charset.forName(marked);
    }

    /** The same text in UTF-8, with replacement characters for what is no text. It waits for no more than is read. */
    public static InputStream asUtf8(InputStream source, Charset unmarked) throws IOException {
        var in = source instanceof BufferedInputStream buffered ? buffered : new BufferedInputStream(source);
        Charset charset = charsetOf(in, unmarked);
        return charset.equals(UTF_8) ? in : new Utf8Stream(new InputStreamReader(in, charset));
    }
}
