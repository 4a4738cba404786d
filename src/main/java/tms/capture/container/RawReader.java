package tms.capture.container;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import tms.air.Block;
import tms.air.Dmrd;
import tms.capture.layer.Event;
import tms.capture.layer.Frame;
import tms.capture.layer.Layer;
import tms.capture.layer.Layers;
import tms.capture.layer.Shapes;
import tms.protocol.Pdu;

/** Reads frames that stand end to end in a binary stream. */
public final class RawReader {
    private RawReader() {}

    public static void read(InputStream in, Layers layers) throws IOException {
        var origin = new Event.Origin(0, null);
        byte[] buffer = new byte[1 << 14];
        int at = 0;
        int end = 0;
        boolean known = false;
        while (true) {
            // Input that does not start with a frame is some other file, and is not searched for chance likenesses.
            known |= layers.shapes().at(buffer, at, end) != null;
            int length = known ? length(buffer, at, end, layers) : 0;
            if (length > 0) {
                layers.decode(new Frame(Arrays.copyOfRange(buffer, at, at + length), origin, true, Frame.Label.NONE));
                at += length;
                continue;
            } else if (end - at > Frame.LIMIT) {
                layers.fail(origin, "no frame ends within 1 MiB of binary input");
                return;
            }
            System.arraycopy(buffer, at, buffer, 0, at == 0 ? 0 : end - at);
            end -= at;
            at = 0;
            buffer = end == buffer.length ? Arrays.copyOf(buffer, 2 * end) : buffer;
            int count = in.read(buffer, end, buffer.length - end);
            if (count < 0) {
                break;
            }
            end += count;
        }
        if (end > 0) {
            layers.decode(new Frame(Arrays.copyOf(buffer, end), origin, known, Frame.Label.NONE));
        }
    }

    /** The length of the first frame, or 0 if more bytes are needed to tell. */
    private static int length(byte[] bytes, int at, int end, Layers layers) {
        Shapes.Shape shape = layers.shapes().at(bytes, at, end);
        if (layers.awaitsBlock()) {
            return end - at >= Block.SIZE ? Block.SIZE : 0;
        } else if (shape == null || !shape.sure() || shape.layer() == Layer.DMR_STANDARD) {
            return nextFrame(bytes, at, end, layers);
        }
        // The size of a DMRD packet shows only in what follows it.
        return end - at >= (shape.layer() == Layer.DMRD ? Dmrd.SIZE + 2 : shape.length()) ? shape.length() : 0;
    }

    /** Bytes without a size of their own reach to the next frame with a long signature, if one is near. */
    private static int nextFrame(byte[] bytes, int at, int end, Layers layers) {
        for (int next = at + 1; next < Math.min(end, at + Pdu.MAX_SIZE); next++) {
            Shapes.Shape shape = layers.shapes().at(bytes, next, end);
            if (shape != null
                    && shape.sure()
                    && next + shape.length() <= end + 1
                    && shape.layer() != Layer.BLOCKS
                    && shape.layer() != Layer.IP) {
                return next - at;
            }
        }
        return 0;
    }
}
