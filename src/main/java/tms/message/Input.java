package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import tms.protocol.WireReader;
import tms.strings.BadInputException;
import tms.strings.NotTextException;
import tms.strings.TextFile;

/** A list or a contacts file, opened. It is read once, so it may be a pipe. */
public final class Input implements Closeable {
    /** What its first bytes show it to be. */
    enum Kind {
        TABLE,
        JSON,
        WORKBOOK
    }

    private static final int HEAD = 4096;
    private static final int ZIP_MAGIC = 0x504B0304;
    private static final int OLE_MAGIC = 0xD0CF11E0;

    private final String name;
    private final BufferedInputStream bytes;
    private final Charset charset;

    /** The charset is that of a table with no byte order mark. */
    public Input(String name, InputStream source, Charset charset) {
        this.name = name;
        this.charset = charset;
        bytes = new BufferedInputStream(source);
    }

    public String name() {
        return name;
    }

    Kind kind() throws IOException {
        bytes.mark(HEAD);
        byte[] head = bytes.readNBytes(HEAD);
        bytes.reset();

        int magic = head.length < Integer.BYTES ? 0 : WireReader.number(head, 0, Integer.BYTES);
        if (magic == ZIP_MAGIC) {
            return Kind.WORKBOOK;
        } else if (magic == OLE_MAGIC) {
            throw new BadInputException(
                    name + " is an old .xls workbook, or has a password; save it as .xlsx without one");
        }
        String text = TextFile.decode(head, UTF_8).stripLeading();
        boolean isJson = text.startsWith("{") || (text.startsWith("[") && text.matches("(?s)\\[\\s*+[{\\]].*"));
        return isJson ? Kind.JSON : Kind.TABLE;
    }

    InputStream bytes() {
        return bytes;
    }

    Reader text(Consumer<NotTextException> faults) throws IOException {
        return TextFile.reader(bytes, name, charset, faults);
    }

    /** JSON is UTF-8, whatever is set for spreadsheets. */
    Reader json(Consumer<NotTextException> faults) throws IOException {
        return TextFile.reader(bytes, name, UTF_8, faults);
    }

    /** What to throw when an input uses up the heap. */
    public static BadInputException tooLargeForMemory(String name) {
        return new BadInputException(
                name + " needs more memory than tms may use; split it, or allow more, as with TMS_JAVA_OPTS=-Xmx1g");
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
