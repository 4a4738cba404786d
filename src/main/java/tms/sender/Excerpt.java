package tms.sender;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.regex.Pattern;
import tms.strings.TextFile;

/** As much of a page, a form or a text as can matter to a radio, however large it is. */
public final class Excerpt {
    /** This much is kept whole. */
    private static final int START = 1 << 20;

    /** Beyond the start, base64 is left out: a picture may be megabytes long, and come before the alarm. */
    private static final int LONGEST = 3 << 19;

    private static final int PIECE = 4000;
    private static final int PIECES_OF_END = 5;
    private static final Pattern BASE64 = Pattern.compile("[A-Za-z\\d+/%\\r\\n]{" + PIECE + "}");
    private static final int DECLARED_WITHIN = 4096;

    private Excerpt() {}

    /** The end is kept too, where a reply may stand below its quotes. */
    public static byte[] of(InputStream source) throws IOException {
        var kept = new ByteArrayOutputStream();
        kept.write(source.readNBytes(START));
        var end = new ArrayDeque<byte[]>();
        for (byte[] piece = source.readNBytes(PIECE); piece.length > 0; piece = source.readNBytes(PIECE)) {
            if (kept.size() >= LONGEST) {
                end.add(piece);
            } else if (!BASE64.matcher(new String(piece, ISO_8859_1)).matches()) {
                kept.write(piece);
            }
            if (end.size() > PIECES_OF_END) {
                end.remove();
            }
        }
        end.forEach(kept::writeBytes);
        return kept.toByteArray();
    }

    /** Markup may declare its charset within itself, which counts unless the Content-Type does so. */
    public static String decode(byte[] bytes, String contentType, Charset undeclared) {
        String start = new String(bytes, 0, Math.min(bytes.length, DECLARED_WITHIN), ISO_8859_1);
        Charset within = start.stripLeading().startsWith("<") ? Charsets.declaredIn(start, undeclared) : undeclared;
        // What could be read as ASCII is no UTF-16, whatever it says.
        return TextFile.decode(
                bytes, Charsets.declaredIn(contentType, within.name().contains("UTF-16") ? undeclared : within));
    }
}
