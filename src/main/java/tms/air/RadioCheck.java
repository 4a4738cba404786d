package tms.air;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.WireReader;

/**
 * Motorola's radio check: one control block each way. Other values of its function byte do other things, such as
 * disabling the radio, so there is no way to choose that byte here.
 */
public final class RadioCheck {
    private static final int REQUEST = 0xA4100000;
    private static final int ANSWER = 0xA4100080;

    private RadioCheck() {}

    /** The preambles and the request. */
    public static List<Block> request(Call call, int preambles) {
        List<Block> blocks = Packetizer.preambles(call, preambles, 1, false);
        Call asker = call.reversed(); // unlike elsewhere, it stands first
        byte[] request = Packetizer.addresses(ByteBuffer.allocate(Block.SIZE).putInt(REQUEST), asker)
                .array();
        blocks.add(new Block(Block.Kind.CSBK, Crc.seal(request, Crc.CSBK_MASK), 0));
        return blocks;
    }

    /** The call that a block answers, from the asker to the radio, if it is an answer. */
    public static @Nullable Call answered(Block block) {
        byte[] bytes = block.bytes();
        if (block.kind() == Block.Kind.CSBK && block.intact() && WireReader.number(bytes, 0, 4) == ANSWER) {
            return new Call(WireReader.number(bytes, 4, 3), WireReader.number(bytes, 7, 3), false);
        }
        return null;
    }
}
