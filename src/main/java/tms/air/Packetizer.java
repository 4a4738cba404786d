package tms.air;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts an IP packet into the blocks of an unconfirmed rate 1/2 transmission. */
public final class Packetizer {
    private static final int MAX_BLOCKS = 127;

    private Packetizer() {}

    /** The preambles, the header, and the data with its padding and CRC-32. */
    public static List<Block> blocks(Call call, byte[] packet, int preambles) {
        int count = (packet.length + 4 + Block.SIZE - 1) / Block.SIZE;
        if (count > MAX_BLOCKS || preambles < 0 || preambles + count > 255) {
            throw new IllegalArgumentException("a packet of " + packet.length + " bytes and " + preambles
                    + " preambles do not fit one transmission");
        }
        List<Block> blocks = preambles(call, preambles, 1 + count, true);
        int size = count * Block.SIZE - 4;
        int pad = size - packet.length;
        var header = ByteBuffer.allocate(Block.SIZE).put((byte) ((call.group() ? 0x80 : 0) | DataHeader.UNCONFIRMED));
        addresses(header.put((byte) (DataHeader.SAP_IP << 4 | pad)), call).put((byte) (0x80 | count));
        blocks.add(new Block(Block.Kind.HEADER, Crc.seal(header.array(), Crc.HEADER_MASK), 0));
        addData(packet, count, blocks);
        return blocks;
    }

    /** Each counts the blocks after it: the later preambles, and these many more. */
    static List<Block> preambles(Call call, int count, int following, boolean data) {
        List<Block> blocks = new ArrayList<>();
        for (int left = count - 1; left >= 0; left--) {
            var preamble = ByteBuffer.allocate(Block.SIZE).putShort((short) 0xBD00);
            preamble.put((byte) ((data ? 0x80 : 0) | (call.group() ? 0x40 : 0))).put((byte) (left + following));
            blocks.add(new Block(
                    Block.Kind.CSBK, Crc.seal(addresses(preamble, call).array(), Crc.CSBK_MASK), 0));
        }
        return blocks;
    }

    /** Adds this many blocks of some content, with padding and the CRC-32. */
    static void addData(byte[] content, int count, List<Block> blocks) {
        int size = count * Block.SIZE - 4;
        byte[] data = Arrays.copyOf(content, size + 4);
        ByteBuffer.wrap(data).putInt(size, Integer.reverseBytes(Crc.crc32(data, size)));
        for (int at = 0; at < data.length; at += Block.SIZE) {
            blocks.add(new Block(Block.Kind.DATA, Arrays.copyOfRange(data, at, at + Block.SIZE), 0));
        }
    }

    static ByteBuffer addresses(ByteBuffer out, Call call) {
        return out.putInt(call.destination() << 8 | call.source() >> 16).putShort((short) call.source());
    }
}
