package tms.air.code;

import java.util.Arrays;

/** The rate 3/4 trellis code of 18-byte blocks. Viterbi decoding corrects any one error, and most pairs. */
public final class Trellis {
    private static final int STEPS = 49;
    /** The four output bits for each state, which is the previous tribit, and each tribit. */
    private static final int[] OUTPUT = ("2DE178B4" + "E178B42D" + "A569F03C" + "69F03CA5" + "F03CA569" + "3CA569F0"
                    + "78B42DE1" + "B42DE178")
            .chars()
            .map(digit -> Character.digit(digit, 16))
            .toArray();
    /** The payload bit at which each step's output starts. */
    private static final int[] PLACE = new int[STEPS];

    static {
        for (int first = 0, bit = 0; first < 4; first++) {
            for (int step = first; step < STEPS; step += 4, bit += 4) {
                PLACE[step] = bit;
            }
        }
    }

    private Trellis() {}

    public static void encode(byte[] block, byte[] burst) {
        for (int step = 0, state = 0; step < STEPS; step++) {
            int tribit = step < STEPS - 1 ? (int) Bits.get(block, step * 3, 3) : 0;
            Bits.put(burst, Bits.payload(PLACE[step]), 2, OUTPUT[state * 8 + tribit] >> 2);
            Bits.put(burst, Bits.payload(PLACE[step] + 2), 2, OUTPUT[state * 8 + tribit]);
            state = tribit;
        }
    }

    public static Corrected decode(byte[] burst) {
        int[] cost = new int[8];
        int[] next = new int[8];
        Arrays.fill(cost, 1, 8, 1000);
        byte[] previous = new byte[STEPS * 8];
        for (int step = 0; step < STEPS; step++) {
            int seen = (int) (Bits.get(burst, Bits.payload(PLACE[step]), 2) << 2
                    | Bits.get(burst, Bits.payload(PLACE[step] + 2), 2));
            for (int tribit = 0; tribit < 8; tribit++) {
                int best = Integer.MAX_VALUE; // the cost, with the state in the low bits
                for (int state = 0; state < 8; state++) {
                    best = Math.min(
                            best, (cost[state] + Integer.bitCount(OUTPUT[state * 8 + tribit] ^ seen)) << 3 | state);
                }
                next[tribit] = best >> 3;
                previous[step * 8 + tribit] = (byte) (best & 7);
            }
            System.arraycopy(next, 0, cost, 0, 8);
        }
        byte[] block = new byte[18];
        for (int step = STEPS - 1, state = 0; step > 0; step--) {
            state = previous[step * 8 + state];
            Bits.put(block, (step - 1) * 3, 3, state);
        }
        return new Corrected(block, cost[0]);
    }
}
