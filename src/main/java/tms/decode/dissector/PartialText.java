package tms.decode.dissector;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import tms.decode.event.Event;
import tms.protocol.Port;
import tms.protocol.UdpPacket;
import tms.protocol.WireReader;

/** Finds the words that can still be read in a packet that is cut short or damaged. */
public final class PartialText {
    /** Where a payload may start: bare, or after a compressed header, a UDP header, or IP and UDP with a link header or none. */
    private static final int[] PAYLOAD_OFFSETS = {0, 5, 8, UdpPacket.HEADERS, UdpPacket.HEADERS + 14};

    private static final int CR_LF = 0x0D000A00;

    private static final int SHORTEST_WITHOUT_START = 4;

    /** The scripts up to here are alphabets. A CRC-32 that is read as two characters rarely falls among them. */
    private static final char LAST_ALPHABETIC = 0x07FF;

    private PartialText() {}

    /** Returns null if there are none. Words with no start before them count only where a header has named their sender. */
    public static @Nullable String of(byte[] bytes, Event.Parties parties) {
        for (int at : PAYLOAD_OFFSETS) {
            int start = textStart(bytes, at);
            if (start > 0) {
                return orNull(legible(bytes, start, UTF_16LE), 1);
            }
        }
        if (parties.port() == Port.DMR_STANDARD.number()) {
            return orNull(legible(bytes, 0, UTF_16BE), 1);
        }
        return parties.from() == null ? null : orNull(longestLatinRun(bytes), SHORTEST_WITHOUT_START);
    }

    /** Where the characters begin in a text whose payload starts at a place; 0 if there is none. */
    private static int textStart(byte[] bytes, int at) {
        if (StandardTextDissector.hasPrefix(bytes, at, bytes.length)) {
            return at + 4;
        }
        if (at >= bytes.length || !PduDissector.isText(bytes, at, bytes.length)) {
            return 0;
        }
        int start = at + 6 + (bytes[at + 3] & 255);
        return start + 4 <= bytes.length && WireReader.number(bytes, start, 4) == CR_LF ? start + 4 : start;
    }

    /** The characters up to the first that nobody would type, which is where padding or damage begins. */
    private static String legible(byte[] bytes, int start, Charset charset) {
        if (start >= bytes.length) {
            return "";
        }
        String text = new String(bytes, start, (bytes.length - start) & ~1, charset);
        int end = 0;
        while (end < text.length() && WellFormed.isTypable(text.codePointAt(end))) {
            end++;
        }
        int alphabetic = 0;
        while (alphabetic < end && text.charAt(alphabetic) <= LAST_ALPHABETIC) {
            alphabetic++;
        }
        boolean endsInChecksum = alphabetic > 2 && text.length() - alphabetic <= 2;
        return text.substring(0, endsInChecksum ? alphabetic : end).replace("\r\n", "\n");
    }

    private static String longestLatinRun(byte[] bytes) {
        String longest = "";
        int at = 0;
        while (at + 1 < bytes.length) {
            int end = at;
            while (end + 1 < bytes.length && bytes[end] >= ' ' && bytes[end + 1] == 0) {
                end += 2;
            }
            if (end - at > 2 * longest.length()) {
                longest = new String(bytes, at, end - at, UTF_16LE);
            }
            at = Math.max(end, at + 1);
        }
        return longest;
    }

    private static @Nullable String orNull(String words, int fewest) {
        return words.strip().length() < fewest ? null : words;
    }
}
