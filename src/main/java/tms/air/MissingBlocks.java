package tms.air;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The data of a selective response: a bit for each serial number, the lowest first, which is 0 if that block is wanted again. */
final class MissingBlocks {
    private static final int MOST = 128;

    private MissingBlocks() {}

    /** One block's data has room for 64. */
    static int blocksFor(int sent) {
        return sent > 64 ? 2 : 1;
    }

    static byte[] encode(List<Integer> serials, int size) {
        byte[] flags = new byte[size];
        Arrays.fill(flags, (byte) 0xFF);
        for (int serial : serials) {
            flags[serial / 8] ^= (byte) (1 << (serial % 8));
        }
        return flags;
    }

    static List<Integer> decode(byte[] flags) {
        List<Integer> serials = new ArrayList<>();
        for (int serial = 0; serial < Math.min(MOST, flags.length * 8); serial++) {
            if ((flags[serial / 8] >> (serial % 8) & 1) == 0) {
                serials.add(serial);
            }
        }
        return serials;
    }
}
