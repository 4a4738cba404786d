package tms.air;

import java.util.ArrayList;
import java.util.List;
import tms.protocol.Fields;

/** A control signalling block: an opcode, a feature set, two bytes that the opcode defines, and two addresses. */
record Csbk(byte[] bytes) {
    private static final BitField LAST_BLOCK = new BitField(0, 1);
    private static final BitField OPCODE = new BitField(2, 6);
    private static final BitField FEATURE_SET = new BitField(8, 8);
    private static final BitField ARGUMENTS = new BitField(16, 16);
    private static final BitField TARGET = new BitField(32, 24);
    private static final BitField SOURCE = new BitField(56, 24);

    // A preamble wakes the receivers, and its arguments say what is to come.
    private static final int PREAMBLE = 0x3D;
    private static final int STANDARD_FEATURES = 0;
    private static final int DATA_FOLLOWS = 0x8000;
    private static final int TO_GROUP = 0x4000;
    private static final BitField BLOCKS_TO_FOLLOW = new BitField(24, 8);

    static Csbk of(int opcode, int featureSet, int arguments, Call call) {
        byte[] bytes = new byte[Block.SIZE];
        LAST_BLOCK.put(bytes, true);
        OPCODE.put(bytes, opcode);
        FEATURE_SET.put(bytes, featureSet);
        ARGUMENTS.put(bytes, arguments);
        TARGET.put(bytes, call.destination());
        SOURCE.put(bytes, call.source());
        return new Csbk(Crc.seal(bytes, Crc.CSBK_MASK));
    }

    /** Each counts the blocks after it: the later preambles, and these many more. */
    static List<Block> preambles(Call call, int count, int following, boolean isData) {
        int flags = (isData ? DATA_FOLLOWS : 0) | (call.group() ? TO_GROUP : 0);
        List<Block> blocks = new ArrayList<>();
        for (int left = count - 1; left >= 0; left--) {
            blocks.add(of(PREAMBLE, STANDARD_FEATURES, flags | ((left + following) & 255), call)
                    .block());
        }
        return blocks;
    }

    boolean is(int opcode, int featureSet, int arguments) {
        return OPCODE.of(bytes) == opcode && FEATURE_SET.of(bytes) == featureSet && ARGUMENTS.of(bytes) == arguments;
    }

    /** Its two addresses, as a private call. */
    Call call() {
        return new Call(SOURCE.of(bytes), TARGET.of(bytes), false);
    }

    Block block() {
        return new Block(Block.Kind.CSBK, bytes, 0);
    }

    void explain(Fields fields) {
        String check = block().intact() ? "CRC right" : "CRC wrong";
        if (OPCODE.of(bytes) == PREAMBLE) {
            fields.add("preamble", bytes, "blocks to come: " + BLOCKS_TO_FOLLOW.of(bytes) + "; " + check);
        } else {
            fields.add("control block", bytes, check);
        }
    }
}
