package tms.air.code;

/** The Golay (20,8) code of the slot type (ETSI TS 102 361-1, clause B.3.1). It corrects three errors. */
public final class Golay {
    private static final int[] WORDS = new int[256];

    static {
        for (int value = 0; value < 256; value++) {
            int word = value << 11 | Bits.remainder(value << 11, 0xC75);
            WORDS[value] = word << 1 | (Integer.bitCount(word) & 1);
        }
    }

    private Golay() {}

    public static int encode(int value) {
        return WORDS[value];
    }

    /** The value within three errors of the word, or -1. */
    public static int decode(int word) {
        for (int flips = 0; flips < 256; flips++) {
            int value = word >> 12 ^ flips;
            if (Integer.bitCount(WORDS[value] ^ word) <= 3) {
                return value;
            }
        }
        return -1;
    }
}
