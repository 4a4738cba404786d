package tms.service;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.zip.CRC32;
import tms.protocol.Pdu;
import tms.protocol.Text;

/** Remembers the latest texts of each radio, to know a retry from a new text. Its memory is bounded. */
final class DuplicateFilter {
    /** A datagram may sit in a radio for 210 s, and the radio tries three times. */
    static final Duration WINDOW = Duration.ofMinutes(5);
    /** Fewer than a sender has sequence numbers, so that the same words are new when their number comes round again. */
    private static final int PER_RADIO = 16;

    /** The same for texts that ask for no acknowledgement, since talkgroups share few numbers. */
    private static final int UNASKED_PER_RADIO = 4;

    private static final int RADIOS = 16_384;

    private final InstantSource clock;
    private final LinkedHashMap<Integer, Deque<Entry>> radios = new LinkedHashMap<>(16, 0.75f, true);

    /** What has been done about one text. */
    public static final class Entry {
        private final long fingerprint;
        private final long expires;
        private boolean printed;
        private boolean handled;

        private Entry(long fingerprint, long expires) {
            this.fingerprint = fingerprint;
            this.expires = expires;
        }

        public boolean printed() {
            return printed;
        }

        public boolean handled() {
            return handled;
        }

        public void markPrinted() {
            printed = true;
        }

        public void markHandled() {
            handled = true;
        }
    }

    public DuplicateFilter(InstantSource clock) {
        this.clock = clock;
    }

    /** The entry for a text; a fresh one unless the text is a repeat. One without a number never is. */
    public Entry of(int source, Pdu pdu) {
        if (!(pdu instanceof Text text)) {
            return new Entry(0, 0);
        }
        var crc = new CRC32();
        crc.update(text.encode());
        long fingerprint = crc.getValue() << 8 | text.seq();
        long now = clock.millis();
        Deque<Entry> recent = radios.computeIfAbsent(source, key -> new ArrayDeque<>(2));
        recent.removeIf(entry -> entry.expires < now);
        int newer = recent.size();
        for (Entry entry : recent) {
            if (--newer < (text.ackRequested() ? PER_RADIO : UNASKED_PER_RADIO) && entry.fingerprint == fingerprint) {
                return entry;
            }
        }
        recent.addLast(new Entry(fingerprint, now + WINDOW.toMillis()));
        if (recent.size() > PER_RADIO) {
            recent.removeFirst();
        }
        if (radios.size() > RADIOS) {
            radios.remove(radios.keySet().iterator().next());
        }
        return recent.getLast();
    }

    /** A radio that has been switched on again may start its numbers afresh. */
    void forget(int source) {
        radios.remove(source);
    }
}
