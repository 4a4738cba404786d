package tms.air;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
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
        Content.Verdict verdict;
        if (!missing.isEmpty()) {
            verdict = Content.Verdict.SELECTIVE;
        } else if (right) {
            verdict = Content.Verdict.ACK;
        } else {
            verdict = Content.Verdict.NACK;
        }
        int count;
        if (missing.isEmpty()) {
            count = 0;
        } else if (header.blocks() > 64) {
            count = 2;
        } else {
            count = 1;
        }
        int code = verdict.ordinal() << 6
                | (count == 0 ? 8 : 0)
                | (header.format() == DataHeader.CONFIRMED ? header.packetNumber() : 0);
        var first = ByteBuffer.allocate(Block.SIZE).put((byte) DataHeader.RESPONSE).put((byte) (header.sap() << 4));
        Packetizer.addresses(first, call).put((byte) count).put((byte) code);
        List<Block> blocks =
                new ArrayList<>(List.of(new Block(Block.Kind.HEADER, Crc.seal(first.array(), Crc.HEADER_MASK), 0)));
        if (count > 0) {
            byte[] bitmap = new byte[count * Block.SIZE - 4];
            Arrays.fill(bitmap, (byte) 0xFF);
            missing.forEach(serial -> bitmap[serial / 8] ^= (byte) (1 << (serial % 8)));
            Packetizer.addData(bitmap, count, blocks);
        }
        return new Receipt(call, verdict, blocks);
    }
}
