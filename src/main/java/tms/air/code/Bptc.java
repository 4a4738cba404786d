package tms.air.code;

import java.util.Arrays;

/**
 * The BPTC (196,96) code of every 12-byte block: 13 rows of 15 bits, each row and column a Hamming code. Its distance
 * is 9, so it corrects any four errors, and many patterns of more.
 */
public final class Bptc {
    private static final int BURST_SIZE = 33;

    private static final int ROWS = 13;
    private static final int COLUMNS = 15;
    private static final int STRENGTH = 4;
    private static final int GENERATOR = 0b10011;
    /** Where in a burst each matrix bit lies. */
    private static final int[] PLACE = new int[ROWS * COLUMNS];
    /** For each byte of a burst and each value, its bits at their places in the matrix: four longs of four rows. */
    private static final long[] SPREAD = new long[BURST_SIZE * 256 * 4];
    /** The syndromes of a word's low and high byte. */
    private static final int[] LOW = new int[256];

    private static final int[] HIGH = new int[128];
    /** The one wrong bit that explains each syndrome. */
    private static final int[] FLIP = new int[16];

    static {
        Arrays.setAll(PLACE, i -> Bits.payload((i + 1) * 181 % 196));
        for (int i = 0; i < PLACE.length; i++) {
            int row = i / COLUMNS;
            int bit = 0x80 >> (PLACE[i] % 8);
            for (int value = bit; value < 256; value = (value + 1) | bit) {
                SPREAD[(PLACE[i] / 8 * 256 + value) * 4 + row / 4] |= 1L << (row % 4 * 16 + COLUMNS - 1 - i % COLUMNS);
            }
        }
        Arrays.setAll(LOW, i -> Bits.remainder(i, GENERATOR));
        Arrays.setAll(HIGH, i -> Bits.remainder(i << 8, GENERATOR));
        for (int bit = 0; bit < COLUMNS; bit++) {
            FLIP[syndrome(1 << bit)] = 1 << bit;
        }
    }

    private Bptc() {}

    private static int syndrome(int word) {
        return LOW[word & 255] ^ HIGH[word >> 8];
    }

    public static void encode(byte[] block, byte[] burst) {
        int[] rows = new int[ROWS];
        for (int row = 0; row < 9; row++) {
            int data = (int) (row == 0 ? Bits.get(block, 0, 8) : Bits.get(block, row * 11 - 3, 11)) << 4;
            rows[row] = data | syndrome(data);
        }
        int[] parity = columnSyndromes(rows);
        for (int bit = 0; bit < 4; bit++) {
            rows[ROWS - 1 - bit] = parity[bit];
        }
        for (int i = 0; i < PLACE.length; i++) {
            Bits.put(burst, PLACE[i], 1, rows[i / COLUMNS] >> (COLUMNS - 1 - i % COLUMNS));
        }
    }

    /** The best reading. With too many errors it is wrong, and the CRC above it says so. */
    public static Corrected decode(byte[] burst) {
        int[] received = deinterleave(burst);
        if (isCodeword(received)) {
            return new Corrected(data(received), 0);
        }
        int[] best = nearestCodeword(received);
        return new Corrected(data(best), distance(best, received));
    }

    private static boolean isCodeword(int[] rows) {
        int faults = 0;
        for (int row : rows) {
            faults |= LOW[row & 255] ^ HIGH[row >> 8];
        }
        int[] syndromes = columnSyndromes(rows);
        return (faults | syndromes[0] | syndromes[1] | syndromes[2] | syndromes[3]) == 0;
    }

    private static int[] nearestCodeword(int[] received) {
        int[] best = received.clone();
        int errors = correct(best, received);
        // Two rows with two errors each defeat rows-then-columns, until one of the four is guessed.
        for (int i = 0; i < PLACE.length && errors > STRENGTH; i++) {
            if (syndrome(received[i / COLUMNS]) != 0) {
                int[] guess = received.clone();
                guess[i / COLUMNS] ^= 1 << (i % COLUMNS);
                int distance = correct(guess, received);
                if (distance < errors) {
                    best = guess;
                }
                errors = Math.min(errors, distance);
            }
        }
        return best;
    }

    private static byte[] data(int[] rows) {
        byte[] block = new byte[12];
        int pending = 0;
        for (int row = 0, bits = -3, at = 0; row < 9; row++) {
            pending = pending << 11 | rows[row] >> 4;
            for (bits += 11; bits >= 8; bits -= 8) {
                block[at++] = (byte) (pending >> (bits - 8));
            }
        }
        return block;
    }

    private static int[] deinterleave(byte[] burst) {
        long first = 0;
        long second = 0;
        long third = 0;
        long last = 0;
        for (int at = 0; at < BURST_SIZE; at = at == 12 ? 20 : at + 1) { // past the sync
            int entry = (at << 8 | (burst[at] & 255)) * 4;
            first |= SPREAD[entry];
            second |= SPREAD[entry + 1];
            third |= SPREAD[entry + 2];
            last |= SPREAD[entry + 3];
        }
        int[] rows = new int[ROWS];
        for (int row = 0; row < 4; row++) {
            rows[row] = (char) (first >> (16 * row));
            rows[row + 4] = (char) (second >> (16 * row));
            rows[row + 8] = (char) (third >> (16 * row));
        }
        rows[ROWS - 1] = (char) last;
        return rows;
    }

    /** Corrects in place, and returns the distance from what was received; the largest there is if it fails. */
    private static int correct(int[] rows, int[] received) {
        for (int round = 0; round < 4; round++) {
            for (int row = 0; row < ROWS; row++) {
                rows[row] ^= FLIP[syndrome(rows[row])];
            }
            int[] syndromes = columnSyndromes(rows);
            if ((syndromes[0] | syndromes[1] | syndromes[2] | syndromes[3]) == 0) {
                return distance(rows, received);
            }
            for (int column = 0; column < COLUMNS; column++) {
                int syndrome = 0;
                for (int bit = 0; bit < 4; bit++) {
                    syndrome |= (syndromes[bit] >> column & 1) << bit;
                }
                int row = ROWS - 1 - Integer.numberOfTrailingZeros(FLIP[syndrome]);
                if (row >= 0) {
                    rows[row] ^= 1 << column;
                }
            }
        }
        return Integer.MAX_VALUE;
    }

    /** Each of the four syndrome bits, for all the columns at once: the rows are divided by the generator, x^4 + x + 1. */
    private static int[] columnSyndromes(int[] rows) {
        int bit0 = 0;
        int bit1 = 0;
        int bit2 = 0;
        int bit3 = 0;
        for (int row : rows) {
            int carry = bit3;
            bit3 = bit2;
            bit2 = bit1;
            bit1 = bit0 ^ carry;
            bit0 = row ^ carry;
        }
        return new int[] {bit0, bit1, bit2, bit3};
    }

    private static int distance(int[] rows, int[] received) {
        int distance = 0;
        for (int row = 0; row < ROWS; row++) {
            distance += Integer.bitCount(rows[row] ^ received[row]);
        }
        return distance;
    }
}
