package tms.message;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.protocol.WireReader;
import tms.strings.TextFile;

/**
 * The text of a list, or of a run's saved {@code --json} output. A power cut leaves such output with half a row at its
 * end, or with NULs where the last rows should be. Any other list that ends so is refused by its reader, since nothing
 * is half sent.
 *
 * @param text the whole rows
 * @param isCutOff whether a damaged end was left out
 */
public record ListText(String text, boolean isCutOff) {
    private static final Pattern RESULT_ROW = Pattern.compile("\\A\\{.*\"status\"\\s*+:.*}\n");

    /** Reads a file that may or may not be a run's output. */
    public static ListText ofList(byte[] bytes, String name, Consumer<String> warn) {
        ListText rows = withoutDamagedEnd(bytes);
        if (rows != null && RESULT_ROW.matcher(rows.text).lookingAt()) {
            return rows;
        }
        return new ListText(strictly(bytes, name), false);
    }

    /** Reads a run's output, of which not even the first row need be whole. */
    public static ListText ofResults(byte[] bytes, String name, Consumer<String> warn) {
        ListText rows = withoutDamagedEnd(bytes);
        return rows == null ? new ListText(strictly(bytes, name), false) : rows;
    }

    /** Returns null if the bytes are not JSON Lines with a damaged end. */
    private static @Nullable ListText withoutDamagedEnd(byte[] bytes) {
        int end = bytes.length;
        while (end > 0 && bytes[end - 1] == 0) {
            end--;
        }
        if (end == 0) {
            return bytes.length == 0 ? null : new ListText("", true);
        }
        // Windows PowerShell saves output as UTF-16. Decoding is lenient, since the cut may fall inside a character.
        boolean wide = end > 1 && bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE;
        int start = wide ? 2 : 0;
        if (end > 3 && WireReader.number(bytes, 0, 3) == 0xEFBBBF) {
            start = 3;
        }
        if (start == end || bytes[start] != '{') {
            return null;
        }
        if (wide) {
            end = Math.min(bytes.length, end + end % 2);
        }
        String text = new String(bytes, start, end - start, wide ? UTF_16LE : UTF_8)
                .replace("\r\n", "\n")
                .stripTrailing();
        int lastRow = text.lastIndexOf('\n') + 1;
        boolean halfRow = text.charAt(lastRow) == '{' && !JsonRow.isWhole(text.substring(lastRow));
        String whole = halfRow ? text.substring(0, lastRow) : text + "\n";
        if ((!halfRow && end == bytes.length) || whole.indexOf('\uFFFD') >= 0 || whole.indexOf(0) >= 0) {
            return null;
        }
        return new ListText(whole, true);
    }

    private static String strictly(byte[] bytes, String name) {
        var text = new StringWriter();
        try {
            TextFile.reader(new ByteArrayInputStream(bytes), name, UTF_8, TextFile.STRICT)
                    .transferTo(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
