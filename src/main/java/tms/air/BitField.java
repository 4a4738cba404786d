package tms.air;

import tms.air.code.Bits;

/**
 * A field of a 12-byte block, as the standard's tables give it.
 *
 * @param start its first bit, counted from the highest of byte 0
 */
record BitField(int start, int width) {
    int of(byte[] block) {
        return (int) Bits.get(block, start, width);
    }

    boolean isSet(byte[] block) {
        return of(block) != 0;
    }

    /** Writes the low bits of a value, into a field that is still zero. */
    void put(byte[] block, int value) {
        Bits.put(block, start, width, value);
    }

    void put(byte[] block, boolean flag) {
        put(block, flag ? 1 : 0);
    }
}
