package tms.listen;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Random;
import tms.link.Arrival;
import tms.message.RepeatKey;
import tms.protocol.Pdu;
import tms.system.BoundedMap;

/** Remembers the latest texts of each radio, to know a retransmission by its {@link RepeatKey}. Its memory is bounded. */
public final class DuplicateFilter {

    private static final int MAX_RADIOS = 16_384;

    private record Entry(long fingerprint, Instant expires, IncomingText text) {}

    private final InstantSource clock;
    private final Map<Integer, Deque<Entry>> radios = new BoundedMap<>(MAX_RADIOS);
    private final Random random = new Random();

    public DuplicateFilter(InstantSource clock) {
        this.clock = clock;
    }

    /** What is known of a text: a fresh record, unless it is a repeat. One without a number never is. */
    public IncomingText lookUp(Arrival.Datagram datagram, Pdu pdu) {
        RepeatKey key = RepeatKey.of(pdu);
        Long fingerprint = key.fingerprint();
        if (fingerprint == null) {
            return new IncomingText(random.nextLong());
        }
        Instant now = clock.instant();
        Deque<Entry> newestFirst = radios.computeIfAbsent(datagram.source(), source -> new ArrayDeque<>(2));
        newestFirst.removeIf(entry -> entry.expires.isBefore(now));
        int looked = 0;
        for (Entry entry : newestFirst) {
            if (looked++ < key.lookBack() && entry.fingerprint == fingerprint) {
                return entry.text;
            }
        }
        var fresh = new IncomingText(random.nextLong());
        newestFirst.addFirst(new Entry(fingerprint, now.plus(RepeatKey.WINDOW), fresh));
        if (newestFirst.size() > RepeatKey.LONGEST_LOOK_BACK) {
            newestFirst.removeLast();
        }
        return fresh;
    }

    /** A radio that has been switched on again may start its numbers afresh. */
    void forget(int source) {
        radios.remove(source);
    }
}
