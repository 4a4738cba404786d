package tms.air.code;

/** Bits of a byte array, the highest of each byte first. */
public final class Bits {
    private Bits() {}

    public static long get(byte[] bytes, int from, int count) {
        long value = 0;
        int end = from + count;
        for (int i = from >> 3; i < (end + 7) >> 3; i++) {
            value = value << 8 | (bytes[i] & 255);
        }
        return value >> (-end & 7) & ((1L << count) - 1);
    }

    /** Sets bits that are still zero. */
    public static void put(byte[] bytes, int from, int count, long value) {
        for (int i = 0; i < count; i++) {
            bytes[(from + i) >> 3] |= (byte) ((value >> (count - 1 - i) & 1) << (7 - ((from + i) & 7)));
        }
    }

    /** Where in a burst a payload bit lies: the slot type and the sync stand in the middle. */
    public static int payload(int bit) {
        return bit < 98 ? bit : bit + 68;
    }

    /** The remainder of a polynomial over GF(2). */
    static int remainder(int value, int generator) {
        int rest = value;
        while (Integer.numberOfLeadingZeros(rest) <= Integer.numberOfLeadingZeros(generator)) {
            rest ^= generator << (Integer.numberOfLeadingZeros(generator) - Integer.numberOfLeadingZeros(rest));
        }
        return rest;
    }
}
