package tms.strings;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.function.Consumer;

/** The reader behind {@link TextFile}. It counts lines, so that a fault can be given its place. */
final class TextInput extends Reader {
    /** Stands for malformed bytes. Unlike the replacement character, it is in no text of its own right. */
    private static final char MALFORMED = '\uFFFF';

    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char DOS_END_MARK = '\u001A';

    private final Reader decoded;
    private final String name;
    private final Charset charset;
    private final int limitMib;
    private final Consumer<NotTextException> faults;
    private long size;
    private long line = 1;
    private boolean afterCr;
    private boolean hasFault;

    TextInput(InputStream source, String name, Charset unmarked, int limitMib, Consumer<NotTextException> faults)
            throws IOException {
        var in = new BufferedInputStream(source);
        this.name = name;
        this.limitMib = limitMib;
        this.faults = faults;
        charset = TextFile.charsetOf(in, unmarked);
        decoded = new InputStreamReader(
                in,
                charset.newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(String.valueOf(MALFORMED)));
    }

    @Override
    public int read(char[] chars, int from, int length) throws IOException {
        int kept = 0;
        while (kept == 0 && length > 0) {
            int count = decoded.read(chars, from, length);
            if (count < 0) {
                return -1;
            }
            size += count;
            if (size > (long) limitMib << 20) {
                throw new BadInputException(name + " is larger than the limit of " + limitMib + " MiB");
            }
            kept = clean(chars, from, from + count) - from;
        }
        return kept;
    }

    /** Returns where the characters that are kept end. */
    private int clean(char[] chars, int from, int to) {
        int end = from;
        for (int at = from; at < to; at++) {
            char c = chars[at];
            switch (c) {
                case '\r', '\n' -> {
                    if (c == '\r' || !afterCr) {
                        chars[end++] = '\n';
                        line++;
                    }
                }
                case BYTE_ORDER_MARK, DOS_END_MARK -> {}
                case 0 -> fault(true);
                case MALFORMED -> {
                    fault(false);
                    chars[end++] = '\uFFFD';
                }
                default -> chars[end++] = c;
            }
            afterCr = c == '\r';
        }
        return end;
    }

    private void fault(boolean isNul) {
        if (!hasFault) {
            hasFault = true;
            faults.accept(new NotTextException(
                    name,
                    line,
                    isNul
                            ? "this has a NUL, as damaged files and UTF-16 do"
                            : "this is not " + charset.name() + " text"));
        }
    }

    @Override
    public void close() throws IOException {
        decoded.close();
    }
}
