package tms.air;

import java.util.ArrayList;
import java.util.List;

/**
 * The response that the addressee owes for a transmission that asks for one.
 *
 * @param call who is to respond to whom
 * @param verdict what the response says
 * @param blocks the response, which takes no preamble
 */
public record Receipt(Call call, Content.Verdict verdict, List<Block> blocks) {
    /** With blocks missing it is selective; otherwise it says whether the data was right. */
    static Receipt of(DataHeader header, boolean right, List<Integer> missing) {
        Call call = header.call().reversed();
        if (missing.isEmpty()) {
            Content.Verdict verdict = right ? Content.Verdict.ACK : Content.Verdict.NACK;
            return new Receipt(
                    call, verdict, List.of(header.response(verdict, 0).block()));
        }
        int count = MissingBlocks.blocksFor(header.blocks());
        List<Block> blocks = new ArrayList<>(
                List.of(header.response(Content.Verdict.SELECTIVE, count).block()));
        blocks.addAll(Packetizer.dataBlocks(MissingBlocks.encode(missing, count * Block.SIZE - Crc.SIZE_32), count));
        return new Receipt(call, Content.Verdict.SELECTIVE, blocks);
    }
}
