package tms.station;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Text;

/**
 * Sequence numbers. A radio hides a text that repeats the previous number yet acknowledges it, and may keep just one
 * previous number for all that the PC sends. So private texts count from 0 to 19, for each radio, and all talkgroups share
 * 20 to 31.
 */
final class SequenceAllocator {
    private static final int PRIVATE = 20;
    private static final int SHARED = 32 - PRIVATE;
    private static final int NONE = 0xFF;
    private static final String LATEST = "seq-";
    private static final String KEPT = "kept-";
    private static final String GROUPS = "seq-groups";

    private final SlotCache store;
    private final Random random;

    /** The latest text's number and fingerprint, and the latest number that the radio acknowledged. */
    private record Entry(int latest, int fingerprint, int acknowledged) {}

    SequenceAllocator(SlotCache store, Random random) {
        this.store = store;
        this.random = random;
    }

    /** Gives a text its number, which is none of those still in use, nor the one that the outbox keeps for another text. */
    int assign(int address, Request request, IntPredicate inUse) {
        var text = (Text) requireNonNull(request.pdu());
        long kept = store.get(KEPT, address).orElse(NONE); // the key of the outbox's text, and then its number
        int reserved = (int) kept & 255;
        if (request.kept() != null
                && reserved != NONE
                && kept >>> 8 == (request.kept().key() << 8) >>> 8) {
            return reserved;
        }
        Entry entry = read(address);
        int fingerprint = Arrays.hashCode(text.withSeq(0).encode());
        boolean stillLatest = entry == null || (entry.latest == text.seq() && entry.fingerprint == fingerprint);
        int latest = entry == null ? NONE : entry.latest;
        int acknowledged = entry == null ? NONE : entry.acknowledged;
        int seq = text.seq();
        if (request.numbering() == Request.Numbering.NEXT
                || (request.numbering() == Request.Numbering.RESUMED && !stillLatest)) {
            // After enough texts that went unheard, the count is back at the number that the radio last saw.
            IntPredicate taken =
                    number -> number == latest || number == acknowledged || number == reserved || inUse.test(number);
            seq = Ipv4.isMulticast(address) ? nextShared(taken) : nextPrivate(latest, taken);
        }
        if (Ipv4.isMulticast(address)) {
            noteShared(address, latest, seq);
        }
        if (request.kept() != null) {
            store.put(KEPT, address, request.kept().key() << 8 | seq);
        }
        write(address, new Entry(seq, fingerprint, acknowledged));
        return seq;
    }

    private int nextPrivate(int latest, IntPredicate taken) {
        int seq = latest == NONE ? random.nextInt(PRIVATE) : latest + 1 < PRIVATE ? latest + 1 : 0;
        for (int i = 0; i < PRIVATE && taken.test(seq); i++) {
            seq = (seq + 1) % PRIVATE;
        }
        return seq;
    }

    /**
     * A radio may be in any talkgroups, so the best number is no talkgroup's latest; among equals, the one unused for
     * longest. Each has a slot: when it was last given, counted in texts, and the talkgroup whose latest it is.
     */
    private int nextShared(IntPredicate taken) {
        int first = random.nextInt(SHARED);
        int best = first;
        long least = Long.MAX_VALUE;
        for (int i = 0; i < SHARED; i++) {
            int slot = (first + i) % SHARED;
            long value = store.slot(GROUPS, slot).orElse(0);
            long rank = (value >>> 32) + ((int) value == 0 ? 0 : 1L << 32);
            if (rank < least && !taken.test(PRIVATE + slot)) {
                best = slot;
                least = rank;
            }
        }
        return PRIVATE + best;
    }

    private void noteShared(int address, int previous, int seq) {
        long count = 0;
        for (int slot = 0; slot < SHARED; slot++) {
            long value = store.slot(GROUPS, slot).orElse(0);
            count = Math.max(count, value >>> 32);
            if (PRIVATE + slot == previous && (int) value == address) {
                store.setSlot(GROUPS, slot, value >>> 32 << 32);
            }
        }
        if (seq >= PRIVATE && seq < PRIVATE + SHARED) {
            store.setSlot(GROUPS, seq - PRIVATE, (count + 1) << 32 | Integer.toUnsignedLong(address));
        }
    }

    void acknowledged(int address, int seq) {
        Entry entry = read(address);
        write(address, entry == null ? new Entry(seq, 0, seq) : new Entry(entry.latest, entry.fingerprint, seq));
    }

    /** A file that could not be written lately, with the cause. */
    @Nullable
    String takeFault() {
        return store.takeFault();
    }

    private @Nullable Entry read(int address) {
        OptionalLong slot = store.get(LATEST, address);
        long value = slot.orElse(0);
        return slot.isEmpty() ? null : new Entry((int) value & 255, (int) (value >> 32), (int) (value >> 8) & 255);
    }

    private void write(int address, Entry entry) {
        store.put(LATEST, address, (long) entry.fingerprint << 32 | entry.acknowledged << 8 | entry.latest);
    }
}
