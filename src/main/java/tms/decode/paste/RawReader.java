package tms.decode.paste;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Dmrd;
import tms.decode.dissector.Frame;
import tms.decode.dissector.Layer;
import tms.decode.dissector.LayerDecoder;
import tms.decode.dissector.LayerDetector;
import tms.decode.event.Event;
import tms.protocol.IpPacket;
import tms.protocol.Ipv4;
import tms.protocol.Pdu;
import tms.protocol.WireReader;

/**
 * Finds the frames in a binary stream: those that stand end to end, and among other bytes those with a long signature.
 */
public final class RawReader {
    /** How far the reader looks ahead before it gives up on a place. That holds the longest frame. */
    private static final int AHEAD = 0x10100;

    private final InputStream in;
    private final LayerDecoder layers;
    private final byte[] buffer = new byte[4 * AHEAD];
    private int at;
    private int end;
    private boolean ended;

    private RawReader(InputStream in, LayerDecoder layers) {
        this.in = in;
        this.layers = layers;
    }

    public static void read(InputStream in, LayerDecoder layers) throws IOException {
        new RawReader(in, layers).read();
    }

    private void read() throws IOException {
        boolean aligned = true;
        for (fill(1); at < end; fill(1)) {
            int length = aligned ? frameLength() : 0;
            if (length <= 0) {
                length = distinctLength();
            }
            if (length > 0) {
                layers.decode(new Frame(
                        Arrays.copyOfRange(buffer, at, at + length),
                        Event.Origin.UNKNOWN,
                        Frame.Surroundings.ENCLOSED));
            } else if (aligned) {
                layers.statistics().count("stretch of other bytes");
                layers.sawOtherLine();
                layers.sawDump();
            }
            aligned = length > 0;
            at += Math.max(1, length);
        }
    }

    /**
     * Reads until this many bytes are ahead, or the stream has ended. A live one is waited on for no more than that.
     */
    private void fill(int wanted) throws IOException {
        if (at + AHEAD > buffer.length) {
            System.arraycopy(buffer, at, buffer, 0, end - at);
            end -= at;
            at = 0;
        }
        while (!ended && end - at < Math.min(wanted, AHEAD)) {
            int count = in.read(buffer, end, buffer.length - end);
            ended = count < 0;
            end += Math.max(0, count);
        }
    }

    private LayerDetector.@Nullable Shape shape() throws IOException {
        LayerDetector.Shape shape = layers.detector().at(buffer, at, end);
        // Where a wrapper's packet ends may show only in what follows it.
        if (shape == null || !shape.sure() || shape.length() > end - at || shape.wrapper() != null) {
            if (shape == null || !shape.sure()) {
                fill(80);
            } else {
                fill(shape.length() + (shape.wrapper() == null ? 0 : 4));
            }
            shape = layers.detector().at(buffer, at, end);
        }
        return shape;
    }

    /** The length of the frame that stands right after another, or at the start; 0 if none does. */
    private int frameLength() throws IOException {
        if (layers.awaitsBlock(0, Block.SIZE)) {
            fill(Block.SIZE);
            return Math.min(Block.SIZE, end - at);
        }
        LayerDetector.Shape shape = shape();
        if (shape != null && shape.sure() && shape.layer() != Layer.DMR_STANDARD) {
            fill(shape.length());
            return Math.min(shape.length(), end - at);
        } else if (shape == null && !layers.isForced()) {
            return 0;
        }
        // Bytes without a size of their own reach to the next frame with a long signature, or to an end that is near.
        fill(Pdu.MAX_SIZE + 1);
        for (int next = at + 1; next < Math.min(end, at + Pdu.MAX_SIZE); next++) {
            LayerDetector.Shape after = layers.detector().at(buffer, next, end);
            if (after != null
                    && after.sure()
                    && next + after.length() <= end + 1
                    && after.layer() != Layer.BLOCKS
                    && after.layer() != Layer.IP) {
                return next - at;
            }
        }
        return ended && end - at <= Pdu.MAX_SIZE ? end - at : 0;
    }

    /** The length of a whole frame here that other bytes would hardly form by chance; otherwise 0. */
    private int distinctLength() throws IOException {
        LayerDetector.Shape shape = shape();
        if (shape == null || !shape.sure() || shape.length() > end - at) {
            return 0;
        }
        int ip = at + shape.skip();
        boolean distinct = shape.layer() == Layer.BURSTS
                || (shape.wrapper() != null
                        && (Dmrd.startsAt(buffer, at)
                                || shape.length() == end - at
                                || layers.detector().at(buffer, at + shape.length(), end) != null))
                || (shape.layer() == Layer.IP
                        && buffer[ip] == 0x45
                        && (Ipv4.checksum(buffer, ip, ip + 20, 0) == 0
                                || (shape.skip() == 14 && buffer[ip + 9] == IpPacket.UDP)))
                || (shape.layer() == Layer.TMS
                        && shape.length() >= 10
                        && WireReader.number(buffer, at + 6, 4) == 0x0D000A00);
        return distinct ? shape.length() : 0;
    }
}
