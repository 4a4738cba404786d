package tms.air;

import tms.air.code.Bits;
import tms.air.code.Golay;
import tms.protocol.MalformedException;

/**
 * What a data burst holds, and for which colour code (ETSI TS 102 361-1, clause 9.1.3). Its 20 bits of Golay code stand in
 * two halves around the sync.
 *
 * @param corrected the bit errors that were corrected to read it
 */
record SlotType(int colorCode, int dataType, int corrected) {
    // The data types that carry packet data.
    static final int CSBK = 3;
    static final int DATA_HEADER = 6;
    static final int RATE_HALF = 7;
    static final int RATE_THREE_QUARTERS = 8;
    static final int RATE_ONE = 10;

    private static final int HALF = 10;
    private static final int FIRST_HALF = 98;
    private static final int SECOND_HALF = 156;

    static SlotType decode(byte[] burst) throws MalformedException {
        int word = (int) (Bits.get(burst, FIRST_HALF, HALF) << HALF | Bits.get(burst, SECOND_HALF, HALF));
        int value = Golay.decode(word);
        if (value < 0) {
            throw new MalformedException(
                    FIRST_HALF / 8, "the burst's slot type has more errors than its Golay code corrects");
        }
        return new SlotType(value >> 4, value & 15, Integer.bitCount(word ^ Golay.encode(value)));
    }

    void encode(byte[] burst) {
        int word = Golay.encode(colorCode << 4 | dataType);
        Bits.put(burst, FIRST_HALF, HALF, word >> HALF);
        Bits.put(burst, SECOND_HALF, HALF, word);
    }

    Block.Kind kind() {
        return switch (dataType) {
            case CSBK -> Block.Kind.CSBK;
            case DATA_HEADER -> Block.Kind.HEADER;
            default -> Block.Kind.DATA;
        };
    }

    String describe() {
        return "colour code " + colorCode + ", data type " + dataType;
    }
}
