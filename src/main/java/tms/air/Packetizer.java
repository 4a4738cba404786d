package tms.air;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts an IP packet into the blocks of an unconfirmed rate 1/2 transmission. */
public final class Packetizer {
    private static final int MAX_BLOCKS = 127;

    private Packetizer() {}

    /** The preambles, the header, and the data with its padding and CRC-32. */
    public static List<Block> blocks(Call call, byte[] packet, int preambles) {
        int count = (packet.length + Crc.SIZE_32 + Block.SIZE - 1) / Block.SIZE;
        if (count > MAX_BLOCKS || preambles < 0 || preambles + count > 255) {
            throw new IllegalArgumentException("a packet of " + packet.length + " bytes and " + preambles
                    + " preambles do not fit one transmission");
        }
        List<Block> blocks = Csbk.preambles(call, preambles, 1 + count, true);
        int pad = count * Block.SIZE - Crc.SIZE_32 - packet.length;
        blocks.add(DataHeader.unconfirmed(call, DataHeader.SAP_IP, pad, count).block());
        blocks.addAll(dataBlocks(packet, count));
        return blocks;
    }

    /** This many blocks of some content, with padding and the CRC-32. */
    static List<Block> dataBlocks(byte[] content, int count) {
        byte[] data = Crc.seal32(Arrays.copyOf(content, count * Block.SIZE));
        List<Block> blocks = new ArrayList<>();
        for (int at = 0; at < data.length; at += Block.SIZE) {
            blocks.add(new Block(Block.Kind.DATA, Arrays.copyOfRange(data, at, at + Block.SIZE), 0));
        }
        return blocks;
    }
}
