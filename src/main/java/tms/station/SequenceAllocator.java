package tms.station;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Text;
import tms.station.cache.GroupNumbers;
import tms.station.cache.SequenceRecord;
import tms.station.cache.SlotCache;

/**
 * Gives texts their sequence numbers. A radio hides a text that repeats the previous number yet acknowledges it, and
 * may keep just one previous number for all that the PC sends. So private texts count from 0 to 19, for each radio, and
 * all talkgroups share 20 to 31.
 */
final class SequenceAllocator {
    static final int PRIVATE_NUMBERS = GroupNumbers.FIRST;

    private static final String RESERVATIONS = "kept-";

    private final SlotCache cache;
    private final Random random;
    private final GroupNumbers groupNumbers;

    /** The number that a text in the outbox keeps, and 56 bits of that text's key. */
    private record Reservation(long shortKey, int seq) {
        boolean isFor(long key) {
            return shortKey == (key << 8) >>> 8;
        }
    }

    SequenceAllocator(SlotCache cache, Random random) {
        this.cache = cache;
        this.random = random;
        groupNumbers = new GroupNumbers(cache, random);
    }

    /**
     * Gives a text its number, which is none of those still in use, nor the one that the outbox keeps for another text.
     */
    int assign(int address, Request request, IntPredicate inUse) {
        var text = (Text) requireNonNull(request.pdu());
        SequenceRecord record = SequenceRecord.read(cache, address);
        int fingerprint = Arrays.hashCode(text.withSeq(0).encode());
        boolean keepsNumber = switch (request.numbering()) {
            case NEXT -> false;
            case FIXED -> true;
            case RESUMED ->
                record.latest() == SequenceRecord.NONE
                        || (record.latest() == text.seq() && record.fingerprint() == fingerprint);
        };
        int seq = keepsNumber ? text.seq() : next(address, record, inUse);
        if (Ipv4.isMulticast(address)) {
            groupNumbers.record(address, record.latest(), seq);
        }
        write(address, record.withLatest(seq, fingerprint), text.withSeq(seq));
        return seq;
    }

    /**
     * Assigns the number of a text of the outbox, which keeps its number from try to try. Each destination has one
     * reservation. A radio's text that has lost it to a more urgent one gets a new number, since its old one was free
     * for others.
     */
    int assignStored(int address, Request request, long key, IntPredicate inUse) {
        Reservation reservation = reservation(address);
        if (reservation != null && reservation.isFor(key)) {
            write(
                    address,
                    SequenceRecord.read(cache, address),
                    ((Text) requireNonNull(request.pdu())).withSeq(reservation.seq));
            return reservation.seq;
        }
        Request numbered = request;
        if (request.numbering() == Request.Numbering.RESUMED) {
            boolean overtaken = reservation != null && !Ipv4.isMulticast(address);
            int earlier = ((Text) requireNonNull(request.pdu())).seq();
            numbered = request.numbered(earlier, overtaken ? Request.Numbering.NEXT : Request.Numbering.FIXED);
        }
        int seq = assign(address, numbered, inUse);
        cache.put(RESERVATIONS, address, key << 8 | seq);
        return seq;
    }

    private int next(int address, SequenceRecord record, IntPredicate inUse) {
        Reservation reservation = reservation(address);
        int reserved = reservation == null ? SequenceRecord.NONE : reservation.seq;
        IntPredicate taken = number -> number == reserved || record.mayBeRadiosLast(number) || inUse.test(number);
        if (Ipv4.isMulticast(address)) {
            return groupNumbers.next(taken);
        }
        int seq;
        if (record.latest() == SequenceRecord.NONE) {
            seq = random.nextInt(PRIVATE_NUMBERS);
        } else {
            seq = record.latest() + 1 < PRIVATE_NUMBERS ? record.latest() + 1 : 0;
        }
        for (int i = 0; i < PRIVATE_NUMBERS && taken.test(seq); i++) {
            seq = (seq + 1) % PRIVATE_NUMBERS;
        }
        return seq;
    }

    void acknowledged(int address, int seq) {
        SequenceRecord.read(cache, address).withAcknowledged(seq).write(cache, address);
    }

    /** A file that could not be written lately, with the cause. */
    @Nullable
    String takeFault() {
        return cache.takeFault();
    }

    private @Nullable Reservation reservation(int address) {
        OptionalLong slot = cache.get(RESERVATIONS, address);
        if (slot.isEmpty()) {
            return null;
        }
        return new Reservation(slot.getAsLong() >>> 8, (int) slot.getAsLong() & 0x7F);
    }

    /** A radio that is never asked to acknowledge has no unanswered texts, so its numbers stay consecutive. */
    private void write(int address, SequenceRecord record, Text sent) {
        boolean answerExpected = sent.ackRequested() || record.acknowledged() != SequenceRecord.NONE;
        boolean unanswered = answerExpected && sent.seq() < PRIVATE_NUMBERS;
        (unanswered ? record.withUnanswered(sent.seq()) : record).write(cache, address);
    }
}
