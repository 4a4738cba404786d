package tms.air;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import tms.air.code.Bits;
import tms.air.code.Bptc;
import tms.air.code.Corrected;
import tms.air.code.Trellis;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/**
 * A 33-byte data burst: a block in its error-correcting code, around the slot type and the sync.
 *
 * <pre>payload (98 bits) | slot type (10) | sync (48) | slot type (10) | payload (98)</pre>
 */
public record Burst(int colorCode, Block block) {
    public static final int SIZE = 33;

    /** From a repeater, from a radio, and in direct mode on each slot. */
    private static final long[] SYNCS = {0xDFF57D75DF5DL, 0xD5D7F77FD757L, 0xF7FDD5DDFD55L, 0xD7557F5FF7F5L};
    /** The voice syncs are the data ones with every symbol inverted. */
    private static final long VOICE = 0xAAAAAAAAAAAAL;

    private static final int SYNC_ERRORS = 4;
    private static final int SYNC_START = 108;
    private static final int SYNC_BITS = 48;

    public Burst {
        if (colorCode < 0 || colorCode > 15 || block.bytes().length % 6 != 0) {
            throw new IllegalArgumentException("a burst takes a colour code of 0 to 15 and a whole block");
        }
    }

    /** Which data sync the 33 bytes at a place have, from 0 to 3, or -1. */
    public static int sync(byte[] bytes, int at) {
        return match(Bits.get(bytes, at * 8 + SYNC_START, SYNC_BITS));
    }

    /** Whether the 33 bytes at a place have a data or a voice sync. */
    public static boolean hasSync(byte[] bytes, int at) {
        long sync = Bits.get(bytes, at * 8 + SYNC_START, SYNC_BITS);
        return match(sync) >= 0 || match(sync ^ VOICE) >= 0;
    }

    private static int match(long sync) {
        for (int i = 0; i < SYNCS.length; i++) {
            if (Long.bitCount(sync ^ SYNCS[i]) <= SYNC_ERRORS) {
                return i;
            }
        }
        return -1;
    }

    /** The number by which the slot type and DMRD name this burst's content. */
    int dataType() {
        return switch (block.kind()) {
            case CSBK -> SlotType.CSBK;
            case HEADER -> SlotType.DATA_HEADER;
            case DATA ->
                switch (block.bytes().length) {
                    case 12 -> SlotType.RATE_HALF;
                    case 18 -> SlotType.RATE_THREE_QUARTERS;
                    default -> SlotType.RATE_ONE;
                };
        };
    }

    /** The burst as a repeater sends it. */
    public byte[] encode() {
        byte[] burst = new byte[SIZE];
        new SlotType(colorCode, dataType(), 0).encode(burst);
        Bits.put(burst, SYNC_START, SYNC_BITS, SYNCS[0]);
        switch (dataType()) {
            case SlotType.RATE_THREE_QUARTERS -> Trellis.encode(block.bytes(), burst);
            case SlotType.RATE_ONE -> {
                System.arraycopy(block.bytes(), 0, burst, 0, 12);
                System.arraycopy(block.bytes(), 12, burst, 21, 12);
            }
            default -> Bptc.encode(block.bytes(), burst);
        }
        return burst;
    }

    /** Reads a burst and corrects what it can. Voice and idle bursts give nothing. */
    public static @Nullable Burst decode(byte[] burst, Fields fields) throws MalformedException {
        if (burst.length != SIZE) {
            throw new MalformedException(0, "a burst has 33 bytes, not " + burst.length);
        }
        if (sync(burst, 0) < 0) {
            fields.add("burst", burst, "no data sync, so voice; skipped");
            return null;
        }
        SlotType slotType = SlotType.decode(burst);
        Corrected content = switch (slotType.dataType()) {
            case SlotType.CSBK, SlotType.DATA_HEADER, SlotType.RATE_HALF -> Bptc.decode(burst);
            case SlotType.RATE_THREE_QUARTERS -> Trellis.decode(burst);
            case SlotType.RATE_ONE ->
                new Corrected(
                        ByteBuffer.allocate(24)
                                .put(burst, 0, 12)
                                .put(burst, 21, 12)
                                .array(),
                        0);
            default -> null;
        };
        if (content == null) {
            if (fields.wanted()) {
                fields.add("burst", burst, slotType.describe() + "; no packet data, skipped");
            }
            return null;
        }
        int errors = slotType.corrected() + content.errors();
        if (fields.wanted()) {
            fields.add("burst", burst, slotType.describe() + "; bits corrected: " + errors);
        }
        return new Burst(slotType.colorCode(), new Block(slotType.kind(), content.bytes(), errors));
    }
}
