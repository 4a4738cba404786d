package tms.station.cache;

import java.util.Random;
import java.util.function.IntPredicate;

/**
 * The sequence numbers that all talkgroups share. Each number has a slot: when it was last given, counted in texts (32
 * bits), and the talkgroup whose latest number it is, or 0 (32 bits).
 */
public final class GroupNumbers {
    /** The numbers below this one are for private texts. */
    public static final int FIRST = 20;

    private static final int COUNT = 32 - FIRST;
    private static final String FILE = "seq-groups";

    private final SlotCache cache;
    private final Random random;

    public GroupNumbers(SlotCache cache, Random random) {
        this.cache = cache;
        this.random = random;
    }

    /**
     * A radio may be in any talkgroups, so the best number is no talkgroup's latest; among equals, the one unused for
     * longest.
     */
    public int next(IntPredicate taken) {
        int start = random.nextInt(COUNT);
        int best = start;
        long bestRank = Long.MAX_VALUE;
        for (int i = 0; i < COUNT; i++) {
            int slot = (start + i) % COUNT;
            long value = cache.slot(FILE, slot).orElse(0);
            long rank = lastUse(value);
            if (talkgroup(value) != 0) {
                rank += 1L << 32;
            }
            if (rank < bestRank && !taken.test(FIRST + slot)) {
                best = slot;
                bestRank = rank;
            }
        }
        return FIRST + best;
    }

    /** Notes that a talkgroup's latest number has changed from the previous one. */
    public void record(int address, int previous, int seq) {
        long count = 0;
        for (int slot = 0; slot < COUNT; slot++) {
            long value = cache.slot(FILE, slot).orElse(0);
            count = Math.max(count, lastUse(value));
            if (FIRST + slot == previous && talkgroup(value) == address) {
                cache.setSlot(FILE, slot, pack(lastUse(value), 0));
            }
        }
        if (seq >= FIRST && seq < FIRST + COUNT) {
            cache.setSlot(FILE, seq - FIRST, pack(count + 1, address));
        }
    }

    private static long pack(long lastUse, int talkgroup) {
        return lastUse << 32 | Integer.toUnsignedLong(talkgroup);
    }

    private static long lastUse(long value) {
        return value >>> 32;
    }

    private static int talkgroup(long value) {
        return (int) value;
    }
}
