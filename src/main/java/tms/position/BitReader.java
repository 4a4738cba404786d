package tms.position;

/** Reads fields that do not end with a byte, high bits first. The caller knows that they are there. */
final class BitReader {
    private final byte[] bytes;
    private int position;

    BitReader(byte[] bytes) {
        this.bytes = bytes;
    }

    int next(int bits) {
        int value = 0;
        for (int i = 0; i < bits; i++, position++) {
            value = value << 1 | (bytes[position / 8] >> (7 - position % 8) & 1);
        }
        return value;
    }

    boolean nextFlag() {
        return next(1) == 1;
    }

    void moveTo(int bit) {
        position = bit;
    }
}
