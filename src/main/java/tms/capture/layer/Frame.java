package tms.capture.layer;

import org.jspecify.annotations.Nullable;
import tms.air.Block;

/**
 * Bytes out of a container.
 *
 * @param bytes the bytes
 * @param origin where they were
 * @param bare whether they stood alone, so that not knowing them is an error; among other things they are passed over
 * @param label what a log said of them
 */
public record Frame(byte[] bytes, Event.Origin origin, boolean bare, Label label) {
    /** The longest line, dump or packet. */
    public static final int LIMIT = 1 << 20;

    /** What a log says of its next bytes: the slot as a channel of the reassembler, and the kind of block. */
    public record Label(long channel, Block.@Nullable Kind kind) {
        public static final Label NONE = new Label(0, null);
    }

    public Frame with(byte[] other) {
        return new Frame(other, origin, bare, label);
    }
}
