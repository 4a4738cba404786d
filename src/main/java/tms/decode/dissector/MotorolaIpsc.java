package tms.decode.dissector;

import java.nio.ByteBuffer;
import tms.air.Block;
import tms.air.Call;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** A block on a Motorola repeater's IP Site Connect link. It has been corrected already. */
final class MotorolaIpsc implements Wrapper {
    private static final int GROUP_VOICE = 0x80;
    private static final int GROUP_DATA = 0x83;
    private static final int PRIVATE_DATA = 0x84;
    private static final int HEADER = 34;
    private static final int BLOCK = 38;
    private static final int HMAC = 10;

    @Override
    public int probe(byte[] bytes, int at, int end) {
        int type = end - at < HEADER || bytes[at + 18] != (byte) 0x80 ? 0 : bytes[at] & 255; // RTP starts at 18
        int length = 0;
        if (type == GROUP_DATA || type == PRIVATE_DATA) {
            length = HEADER + 2 * WireReader.number(bytes, at + 32, 2);
        }
        if (length > 2 * HEADER) {
            return 0;
        }
        if (length > 0 && end - at == length + HMAC) {
            return end - at;
        }
        return length;
    }

    /** The count of the block's bits is 96 or 144. */
    @Override
    public boolean provesItself(byte[] bytes, int at, int end) {
        if (probe(bytes, at, end) == 0 || end - at < BLOCK) {
            return false;
        }
        int bits = WireReader.number(bytes, at + BLOCK - 2, 2);
        return bits == 96 || bits == 144;
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        byte[] packet = frame.bytes();
        var in = new WireReader(packet, out.fields());
        boolean group = in.number("packet type", 1) == GROUP_DATA;
        in.label(group ? "Motorola IP Site Connect, group data" : "Motorola IP Site Connect, private data");
        int repeater = in.labelled("repeater", 4);
        var call = new Call(WireReader.number(packet, 6, 3), WireReader.number(packet, 9, 3), group);
        in.skip("call and RTP header", 25);
        int slot = (packet[17] & 0x20) == 0 ? 1 : 2;
        in.label("slot ", slot);
        int type = in.labelled("data type", 1);
        Block.Kind kind = null;
        if (type == 3) {
            kind = Block.Kind.CSBK;
        } else if (type == 6) {
            kind = Block.Kind.HEADER;
        } else if (type == 7 || type == 8 || type == 10) {
            kind = Block.Kind.DATA;
        }
        if (kind == null) {
            out.passOver("other IP Site Connect packet");
            return;
        }
        in.skip("lengths", BLOCK - 31);
        int size = WireReader.number(packet, BLOCK - 2, 2) / 8;
        int expected = switch (type) {
            case 8 -> 18;
            case 10 -> 24;
            default -> Block.SIZE;
        };
        if (size != expected) {
            throw in.fault("a block of data type " + type + " does not have " + size + " bytes");
        }
        byte[] block = in.bytes("block", size);
        if (type == 8) { // its first two bytes come last
            block = ByteBuffer.allocate(size)
                    .put(block, size - 2, 2)
                    .put(block, 0, size - 2)
                    .array();
        }
        out.air().block(new Block(kind, block, 0), frame.channel(repeater, call, slot), frame.origin(), Trust.LABELLED);
    }

    /** Voice, registration and keep-alives, and data packets that hold no block. */
    @Override
    public boolean carriesNoData(byte[] bytes) {
        int type = bytes[0] & 255;
        boolean isCall = type >= GROUP_VOICE && type <= PRIVATE_DATA && bytes.length > 30 && bytes[18] == (byte) 0x80;
        boolean isRegistration = type >> 4 == 9 && bytes.length >= 5 && bytes[1] == 0;
        return isCall || isRegistration;
    }
}
