package tms.station;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Text;

/**
 * Sequence numbers, counted per destination. A radio hides a text that repeats the previous number yet acknowledges it,
 * so a new text must never carry the number that the radio saw last.
 */
public final class Numbers {
    private static final int COUNT = 32;
    private static final int NONE = 0xFF;

    private final Store store;
    private final Random random;

    /** The latest text's number and fingerprint, and the latest number that the radio acknowledged. */
    private record Entry(int latest, int fingerprint, int acknowledged) {}

    public Numbers(Store store, Random random) {
        this.store = store;
        this.random = random;
    }

    /** Gives a text its number, which is none of those still in use. */
    int assign(int address, Text text, Request.Numbering numbering, IntPredicate inUse) {
        Entry entry = read(address);
        int fingerprint = Arrays.hashCode(text.withSeq(0).encode());
        boolean stillLatest = entry == null || (entry.latest == text.seq() && entry.fingerprint == fingerprint);
        int acknowledged = entry == null ? NONE : entry.acknowledged;
        int seq = text.seq();
        if (numbering == Request.Numbering.NEXT || (numbering == Request.Numbering.RESUMED && !stillLatest)) {
            seq = entry == null ? random.nextInt(COUNT) : (entry.latest + 1) % COUNT;
            // After 31 texts that went unheard, the count is back at the number that the radio last saw.
            for (int i = 0; i < COUNT && (seq == acknowledged || inUse.test(seq)); i++) {
                seq = (seq + 1) % COUNT;
            }
        }
        write(address, new Entry(seq, fingerprint, acknowledged));
        return seq;
    }

    void acknowledged(int address, int seq) {
        Entry entry = read(address);
        write(address, entry == null ? new Entry(seq, 0, seq) : new Entry(entry.latest, entry.fingerprint, seq));
    }

    private @Nullable Entry read(int address) {
        OptionalLong slot = store.get(file(address), address & 255);
        long value = slot.orElse(0);
        return slot.isEmpty() ? null : new Entry((int) value & 255, (int) (value >> 32), (int) (value >> 8) & 255);
    }

    private void write(int address, Entry entry) {
        store.put(
                file(address), address & 255, (long) entry.fingerprint << 32 | entry.acknowledged << 8 | entry.latest);
    }

    private static String file(int address) {
        return "seq-" + Ipv4.format(address & ~255);
    }
}
