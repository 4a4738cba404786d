package tms.strings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.WireReader;

/** Reads text in whatever encoding a person's tools saved it. */
public final class TextFile {
    private static final int LIMIT_MIB = 128;

    private TextFile() {}

    /** Opens a file. The error names it and the cause. */
    public static InputStream open(Path file) throws IOException {
        try {
            return new FileInputStream(file.toFile());
        } catch (FileNotFoundException e) {
            throw new IOException("cannot read " + e.getMessage(), e);
        }
    }

    public static String read(Path file, Consumer<String> warn) throws IOException {
        return decode(bytes(file), file.toString(), warn);
    }

    public static byte[] bytes(Path file) throws IOException {
        if (file.toFile().length() > (long) LIMIT_MIB << 20) {
            throw tooLarge(file.toString(), LIMIT_MIB);
        }
        try (InputStream in = open(file)) {
            return bytes(in, file.toString());
        }
    }

    /** A text that can be read more than once. */
    public interface Source {
        Reader open() throws IOException;
    }

    /** The text of a file. A large one is not held in memory, and its encoding is told line by line. */
    public static Source source(Path file, Consumer<String> warn) throws IOException {
        long size = file.toFile().length();
        if (size < 1 << 20 || size > (long) LIMIT_MIB << 20) {
            String text = read(file, warn);
            return () -> new StringReader(text);
        }
        var warned = new AtomicBoolean();
        return () -> new DecodedLines(open(file), file.toString(), warning -> {
            if (!warned.getAndSet(true)) {
                warn.accept(warning);
            }
        });
    }

    public static byte[] bytes(InputStream in, String name) throws IOException {
        return bytes(in, name, LIMIT_MIB);
    }

    public static String read(InputStream in, String name, int limitMib, Consumer<String> warn) throws IOException {
        return decode(bytes(in, name, limitMib), name, warn);
    }

    private static byte[] bytes(InputStream in, String name, int limitMib) throws IOException {
        byte[] bytes = in.readNBytes((limitMib << 20) + 1);
        if (bytes.length > limitMib << 20) {
            throw tooLarge(name, limitMib);
        }
        return bytes;
    }

    /** The current line of a stream. */
    public static String line(Lines lines, Consumer<String> warn) {
        if (lines.tooLong()) {
            throw tooLarge("the line", 1);
        }
        return decode(lines.bytes(), "line " + lines.number(), warn);
    }

    /** The current line of a stream, with whatever is no text in it replaced. */
    public static String lineOrBestEffort(Lines lines, Consumer<String> warn) {
        try {
            return line(lines, warn);
        } catch (BadInputException e) {
            if (lines.tooLong()) {
                throw e;
            }
            warn.accept(
                    "line " + lines.number() + " has bytes that are no text; a NUL is left out, and others go as '?'");
            return new String(lines.bytes(), UTF_8).replace("\0", "").replace('\uFFFD', '?');
        }
    }

    private static BadInputException tooLarge(String name, int limitMib) {
        return new BadInputException(name + " is larger than the limit of " + limitMib + " MiB");
    }

    /** Decodes, drops byte-order marks and the end mark of DOS, and makes every line break an LF. */
    public static String decode(byte[] bytes, String name, Consumer<String> warn) {
        int magic = bytes.length < 4 ? 0 : WireReader.number(bytes, 0, 4);
        if (magic == 0x504B0304 || magic == 0xD0CF11E0) {
            throw new BadInputException(name + " is a spreadsheet or an archive; save it as CSV");
        }
        Charset wide = Encodings.wide(bytes);
        String text = decodeStrictly(bytes, requireNonNullElse(wide, UTF_8));
        if (text == null && wide == null && !hasUtf8(bytes) && !hasForeignWord(bytes)) {
            text = decodeStrictly(bytes, Charset.forName("windows-1252"));
            warn.accept(name + " is not UTF-8, so it was read as Windows-1252");
        }
        if (text == null || text.indexOf(0) >= 0) {
            throw new BadInputException(name + " is not text in one known encoding; save it as UTF-8");
        }
        text = text.replace("\uFEFF", "")
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        return text.endsWith("\u001A") ? text.substring(0, text.length() - 1) : text;
    }

    /** Returns null if the bytes are not valid in that charset. */
    public static @Nullable String decodeStrictly(byte[] bytes, Charset charset) {
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return null;
        }
    }

    /** Western words never have four accented letters in a row; Cyrillic and Chinese code pages have little else. */
    private static boolean hasForeignWord(byte[] bytes) {
        int run = 0;
        for (int i = 0; i < bytes.length && run < 4; i++) {
            run = bytes[i] < 0 && bytes[i] != (byte) 0xA0 ? run + 1 : 0;
        }
        return run == 4;
    }

    /** Whether some of it is plainly UTF-8, which Windows-1252 would turn into "Ã©". */
    private static boolean hasUtf8(byte[] bytes) {
        for (int i = 0; i + 1 < bytes.length; i++) {
            int lead = bytes[i] & 255;
            boolean two = (bytes[i + 1] & 0xC0) == 0x80;
            boolean three = two && i + 2 < bytes.length && (bytes[i + 2] & 0xC0) == 0x80;
            if ((two && (lead == 0xC3 || lead == 0xC5 || lead == 0xD0)) || (three && (lead == 0xE2 || lead == 0xEF))) {
                return true;
            }
        }
        return false;
    }
}
