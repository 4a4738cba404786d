package tms.air.code;

import java.util.Arrays;

/**
 * The BPTC (196,96) code of every 12-byte block (ETSI TS 102 361-1, clause B.1.1): 13 rows of 15 bits, each row and column a Hamming code. Its distance
 * is 9, so it corrects any four errors, and many patterns of more.
 */
public final class Bptc {

    private static final int ROWS = 13;
    private static final int COLUMNS = 15;
    private static final int STRENGTH = 4;
    private static final int GENERATOR = 0b10011;
    /** Where in a burst each matrix bit lies. */
    private static final int[] PLACE = new int[ROWS * COLUMNS];

    /** The syndromes of a word's low and high byte. */
    private static final int[] LOW = new int[256];

    private static final int[] HIGH = new int[128];
    /** The one wrong bit that explains each syndrome. */
    private static final int[] FLIP = new int[16];

    static {
        Arrays.setAll(PLACE, Bptc::interleave);
        Arrays.setAll(LOW, i -> Bits.remainder(i, GENERATOR));
        Arrays.setAll(HIGH, i -> Bits.remainder(i << 8, GENERATOR));
        for (int bit = 0; bit < COLUMNS; bit++) {
            FLIP[syndrome(1 << bit)] = 1 << bit;
        }
    }

    private Bptc() {}

    /**
     * Where in a burst a bit of the matrix lies, counted row by row. The interleave puts neighbours 15 bits apart, so that a run
     * of errors on the air falls into different rows and columns. Bit 0 of the 196 is unused.
     */
    private static int interleave(int matrixBit) {
        return Bits.payload((matrixBit + 1) * 181 % 196);
    }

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
        int[] rows = new int[ROWS];
        for (int row = 0; row < ROWS; row++) {
            int bits = 0;
            for (int column = 0; column < COLUMNS; column++) {
                int place = PLACE[row * COLUMNS + column];
                bits = bits << 1 | (burst[place >> 3] >> (~place & 7) & 1);
            }
            rows[row] = bits;
        }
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
