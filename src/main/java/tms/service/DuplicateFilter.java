package tms.service;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32;
import tms.link.Arrival;
import tms.outbox.TaskStore;
import tms.protocol.Pdu;
import tms.protocol.Text;
import tms.system.BoundedMap;

/** Remembers the latest texts of each radio, to know a retransmission from a new text. Its memory is bounded. */
final class DuplicateFilter {
    /** Fewer than a sender has sequence numbers, so that the same words are new when their number comes round again. */
    private static final int PER_RADIO = 16;

    /** The shorter window for texts that ask for no acknowledgement, since talkgroups share few numbers. */
    private static final int UNASKED_PER_RADIO = 4;

    private static final int MAX_RADIOS = 16_384;

    private record Entry(long fingerprint, Instant expires, IncomingText text) {}

    private final InstantSource clock;
    private final Map<Integer, Deque<Entry>> radios = new BoundedMap<>(MAX_RADIOS);
    private final Random random = new Random();

    DuplicateFilter(InstantSource clock) {
        this.clock = clock;
    }

    /** What is known of a text: a fresh record, unless it is a repeat. One without a number never is. */
    IncomingText lookUp(Arrival.Datagram datagram, Pdu pdu) {
        if (!(pdu instanceof Text text)) {
            return new IncomingText(random.nextLong(), null, 0);
        }
        long fingerprint = fingerprint(text);
        int lookBack = lookBack(text);
        Instant now = clock.instant();
        Deque<Entry> newestFirst = radios.computeIfAbsent(datagram.source(), source -> new ArrayDeque<>(2));
        newestFirst.removeIf(entry -> entry.expires.isBefore(now));
        int looked = 0;
        for (Entry entry : newestFirst) {
            if (looked++ < lookBack && entry.fingerprint == fingerprint) {
                return entry.text;
            }
        }
        var fresh = new IncomingText(random.nextLong(), fingerprint, lookBack);
        newestFirst.addFirst(new Entry(fingerprint, now.plus(TaskStore.REPEAT_WINDOW), fresh));
        if (newestFirst.size() > PER_RADIO) {
            newestFirst.removeLast();
        }
        return fresh;
    }

    /** What a retransmission of a text has too. */
    static long fingerprint(Text text) {
        var crc = new CRC32();
        crc.update(text.encode());
        return crc.getValue() << 8 | text.seq();
    }

    /** Among how many of its sender's latest texts a repeat is sought. */
    static int lookBack(Text text) {
        return text.ackRequested() ? PER_RADIO : UNASKED_PER_RADIO;
    }

    /** A radio that has been switched on again may start its numbers afresh. */
    void forget(int source) {
        radios.remove(source);
    }
}
