package tms.strings;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.protocol.WireReader;

/** Tells how a text file is encoded. */
public final class Encodings {
    private static final int SNIFF = 512;

    private Encodings() {}

    /** The first bytes, left unread. A live stream is not waited on for more than four, or one line. */
    public static byte[] head(BufferedInputStream in) throws IOException {
        in.mark(SNIFF);
        byte[] head = new byte[SNIFF];
        int size = 0;
        for (int count = 0;
                size < 4 && count >= 0 && (size < 2 || head[size - 1] != '\n');
                size += Math.max(0, count)) {
            count = in.read(head, size, SNIFF - size);
        }
        in.reset();
        return Arrays.copyOf(head, size);
    }

    /** UTF-16 or UTF-32, if a byte-order mark or the zero bytes of ASCII say so. A mark is left in the text. */
    public static @Nullable Charset wide(byte[] head) {
        int first = head.length < 4 ? 1 : WireReader.number(head, 0, 4);
        if (first == 0xFFFE0000 || first == 0x0000FEFF) {
            return Charset.forName(first == 0x0000FEFF ? "UTF-32BE" : "UTF-32LE");
        }
        int mark = head.length < 2 ? 0 : WireReader.number(head, 0, 2);
        if (mark == 0xFFFE || (mark != 0xFEFF && isAscii(head, 0))) {
            return UTF_16LE;
        }
        // A DMR Standard payload also starts with a big-endian CR LF, but goes on little-endian.
        if (mark == 0xFEFF || (first != 0x000D000A && isAscii(head, 1))) {
            return UTF_16BE;
        }
        return null;
    }

    private static boolean isAscii(byte[] head, int low) {
        int end = Math.min(head.length, 8) & ~1;
        for (int i = 0; i < end; i += 2) {
            int c = head[i + low] & 255;
            if (head[i + 1 - low] != 0 || (c < ' ' && c != '\t' && c != '\r' && c != '\n')) {
                return false;
            }
        }
        return end >= 4 && head[2 + low] > 0;
    }
}
