package tms.station.cache;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * What is remembered of the numbers that one destination has had. From the top, its slot has the
 * fingerprint (4 bytes), the first unanswered numbers (2 bytes; 5 bits each from the lowest, plus 1), the acknowledged
 * number (FF for none) and the latest.
 *
 * @param latest the latest text's number, or {@link #NONE}
 * @param fingerprint a hash of that text
 * @param acknowledged the latest number that the radio acknowledged, or {@link #NONE}
 * @param firstUnanswered the first few numbers that were sent after that
 */
public record SequenceRecord(int latest, int fingerprint, int acknowledged, List<Integer> firstUnanswered) {
    public static final int NONE = 0xFF;
    public static final SequenceRecord EMPTY = new SequenceRecord(NONE, 0, NONE, List.of());

    private static final String PREFIX = "seq-";
    private static final int MAX_UNANSWERED = 3;
    private static final int UNANSWERED_SHIFT = 16;
    private static final int UNANSWERED_BITS = 5;

    public static SequenceRecord read(SlotCache cache, int address) {
        OptionalLong slot = cache.get(PREFIX, address);
        return slot.isEmpty() ? EMPTY : unpack(slot.getAsLong());
    }

    public void write(SlotCache cache, int address) {
        cache.put(PREFIX, address, pack());
    }

    static SequenceRecord unpack(long slot) {
        List<Integer> unanswered = new ArrayList<>();
        for (int i = 0; i < MAX_UNANSWERED; i++) {
            int numberPlusOne = (int) (slot >> (UNANSWERED_SHIFT + i * UNANSWERED_BITS)) & 31;
            if (numberPlusOne != 0) {
                unanswered.add(numberPlusOne - 1);
            }
        }
        return new SequenceRecord((int) slot & 255, (int) (slot >> 32), (int) (slot >> 8) & 255, unanswered);
    }

    long pack() {
        long slot = (long) fingerprint << 32 | acknowledged << 8 | latest;
        for (int i = 0; i < firstUnanswered.size(); i++) {
            slot |= (firstUnanswered.get(i) + 1L) << (UNANSWERED_SHIFT + i * UNANSWERED_BITS);
        }
        return slot;
    }

    /** A radio that has gone silent last saw the number that it acknowledged, or most likely one of the next few. */
    public boolean mayBeRadiosLast(int seq) {
        return seq == latest || seq == acknowledged || firstUnanswered.contains(seq);
    }

    public SequenceRecord withLatest(int seq, int textFingerprint) {
        return new SequenceRecord(seq, textFingerprint, acknowledged, firstUnanswered);
    }

    public SequenceRecord withUnanswered(int seq) {
        if (firstUnanswered.size() == MAX_UNANSWERED || firstUnanswered.contains(seq)) {
            return this;
        }
        List<Integer> more = new ArrayList<>(firstUnanswered);
        more.add(seq);
        return new SequenceRecord(latest, fingerprint, acknowledged, more);
    }

    public SequenceRecord withAcknowledged(int seq) {
        return new SequenceRecord(latest == NONE ? seq : latest, fingerprint, seq, List.of());
    }
}
