package tms.air;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Motorola's radio check: one control block each way. Other arguments do other things, such as disabling the radio, so
 * there is no way to choose them here. Unlike elsewhere, the asker's address stands first in both.
 */
public final class RadioCheck {
    private static final int EXTENDED_FUNCTION = 0x24;
    private static final int MOTOROLA_FEATURES = 0x10;
    private static final int REQUEST = 0x0000;
    private static final int ANSWER = 0x0080;

    private RadioCheck() {}

    /** The preambles and the request. */
    public static List<Block> request(Call call, int preambles) {
        List<Block> blocks = Csbk.preambles(call, preambles, 1, false);
        blocks.add(Csbk.of(EXTENDED_FUNCTION, MOTOROLA_FEATURES, REQUEST, call.reversed())
                .block());
        return blocks;
    }

    /** The call that a block answers, from the asker to the radio, if it is an answer. */
    public static @Nullable Call answered(Block block) {
        var control = new Csbk(block.bytes());
        boolean isAnswer = block.kind() == Block.Kind.CSBK
                && block.intact()
                && control.is(EXTENDED_FUNCTION, MOTOROLA_FEATURES, ANSWER);
        return isAnswer ? control.call().reversed() : null;
    }
}
