package tms.decode.paste;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.decode.dissector.Frame;
import tms.decode.dissector.LayerDecoder;
import tms.decode.event.Event;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;
import tms.protocol.Ipv4;
import tms.protocol.Pdu;
import tms.protocol.UdpPacket;
import tms.protocol.WireReader;

/**
 * Finds IP packets in comments, on one line or wrapped over several. Nothing else in a comment is read, since it may be
 * there to be left out; a packet's checksums vouch for it.
 */
final class CommentReader {
    private static final int IP_HEADER = 20;

    /** A packet without options opens with 45. Its bytes go on in the same style. */
    private static final Pattern PACKET_START =
            Pattern.compile("(?<!\\w)(?:0x)?45(?:[ ,:]*+(?:0x)?\\p{XDigit}{2}){3,}+");

    private static final Pattern MORE_BYTES = Pattern.compile("[#/* ]++((?:[ ,:]*+(?:0x)?\\p{XDigit}{2})++)[ ,*/]*+");

    private final LayerDecoder layers;
    private final ByteArrayOutputStream packet = new ByteArrayOutputStream();
    private Event.Origin origin = Event.Origin.UNKNOWN;

    CommentReader(LayerDecoder layers) {
        this.layers = layers;
    }

    /** Returns the packet that this line completes, if there is one. */
    @Nullable
    Frame read(LogLine line) {
        String comments = line.comments();
        if (packet.size() > 0) {
            Matcher more = MORE_BYTES.matcher(comments);
            if (more.matches()) {
                return add(more.group(1));
            }
            packet.reset();
        }
        if (layers.isForced() || !comments.contains("45")) {
            return null;
        }
        for (Matcher start = PACKET_START.matcher(comments); start.find(); ) {
            packet.reset();
            origin = line.origin();
            Frame frame = add(start.group());
            if (frame != null) {
                return frame;
            }
        }
        return null;
    }

    private @Nullable Frame add(String hex) {
        packet.writeBytes(requireNonNullElse(Hex.parse(hex), new byte[0]));
        byte[] bytes = packet.toByteArray();
        if (bytes.length < IP_HEADER) {
            return null;
        }
        int length = WireReader.number(bytes, 2, 2);
        if (Ipv4.checksum(bytes, 0, IP_HEADER, 0) != 0 || length > UdpPacket.HEADERS + Pdu.MAX_SIZE) {
            packet.reset();
            return null;
        }
        if (bytes.length < length) {
            return null;
        }
        packet.reset();
        return new Frame(Arrays.copyOf(bytes, length), origin, Frame.Surroundings.AMONG_WORDS);
    }
}
