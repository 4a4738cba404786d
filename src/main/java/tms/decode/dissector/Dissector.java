package tms.decode.dissector;

import tms.protocol.MalformedException;

/** Knows one kind of frame. {@link DissectorTable} lists them all. */
interface Dissector {
    /**
     * The length of the frame that starts at a place, going by its signature. It reaches beyond the end if the frame is cut
     * short, and is 0 if none starts there. It is asked only where a frame is likely to start, as at the start of a line.
     */
    int probe(byte[] bytes, int at, int end);

    /** Whether a frame starts at a place with so long a signature that it may be picked out of any other bytes. */
    default boolean provesItself(byte[] bytes, int at, int end) {
        return false;
    }

    /** The last resort, for bytes that stand apart and have no signature: whether they are best read as this. */
    default boolean resembles(byte[] bytes, Surroundings surroundings) {
        return false;
    }

    /** Whether it holds other frames or has a checksum. Bytes after its end are then padding, and not a sign of a wrong size. */
    default boolean isEnvelope() {
        return false;
    }

    /** A frame that does not tell its size reaches as far as the bytes that stand together. */
    default boolean hasSize() {
        return true;
    }

    /** Reports what the frame says, or hands the frame inside it on. */
    void dissect(Frame frame, Dissection out) throws MalformedException;
}
