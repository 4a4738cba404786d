package tms.decode.dissector;

import tms.air.Block;
import tms.protocol.MalformedException;

/** A bare block of a transmission on the air. Only a header or a preamble has a signature, which is its CRC-16. */
final class BlockDissector implements Dissector {
    @Override
    public int probe(byte[] bytes, int at, int end) {
        return end - at >= Block.SIZE && Block.kindAt(bytes, at) != Block.Kind.DATA ? Block.SIZE : 0;
    }

    @Override
    public boolean resembles(byte[] bytes, Surroundings surroundings) {
        return surroundings == Surroundings.LINE && bytes.length == Block.SIZE;
    }

    @Override
    public boolean isEnvelope() {
        return true;
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        if (!Block.isDataSize(frame.bytes().length)) {
            throw new MalformedException(0, "a block has 12, 18 or 24 bytes, not " + frame.bytes().length);
        }
        out.air().bareBlock(frame);
    }
}
