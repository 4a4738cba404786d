package tms.decode.dissector;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;

/**
 * Keeps {@code decode} from inventing things. Any source file or dump holds bytes that read as something, so events
 * come in two kinds:
 *
 * <ul>
 *   <li>A <i>proven</i> event has a label, a checksum, or well-formed content together with a length field or equal port
 *       indexes. It is passed on at once, and shows that the input is radio data.
 *   <li>A <i>doubtful</i> one is an error, or a reading that nothing vouches for. It is held back until the input shows
 *       itself to be radio data, or turns out to stand alone. If neither happens, it is dropped.
 * </ul>
 */
final class EvidenceFilter {
    /** An input of more pieces than this does not stand alone. A piece is a frame, or a line that holds none. */
    private static final int SHORT_INPUT = 8;

    /** More doubtful events than this before the first proven one are no damage, but another kind of file. */
    private static final int MAX_HELD = 1000;

    private static final int MAX_HELD_BYTES = 4 * Frame.LIMIT;

    private final Consumer<Event> sink;
    private final InputStatistics statistics;
    private final Deque<Event> held = new ArrayDeque<>();
    private long heldBytes;
    private long pieces;
    private boolean radioData;
    private boolean hasOtherContent;

    EvidenceFilter(Consumer<Event> sink, InputStatistics statistics) {
        this.sink = sink;
        this.statistics = statistics;
    }

    void proven(Event event) {
        statistics.noteMessage();
        sawRadioData();
        sink.accept(event);
    }

    /** Passes on an error that holds whatever the input is, and so says nothing about that. */
    void certain(Event error) {
        sink.accept(error);
    }

    void doubtful(Event event) {
        if (radioData) {
            sink.accept(event);
            return;
        }
        held.addLast(event);
        heldBytes += event.bytes().length;
        while (held.size() > MAX_HELD || heldBytes > MAX_HELD_BYTES) {
            dropOldest();
        }
    }

    void sawRadioData() {
        radioData = true;
        release();
    }

    void sawPiece() {
        pieces++;
    }

    /** The input has words, or is a dump of something else. It then stands alone only as a single piece. */
    void sawOtherContent() {
        hasOtherContent = true;
    }

    /**
     * The input has paused. Someone who types or pastes into a live pipe gets each answer as if the input had ended.
     */
    void pause() {
        if (!held.isEmpty() && standsAlone()) {
            release();
            pieces = 0;
        }
    }

    void finish() {
        pause();
        while (!held.isEmpty()) {
            dropOldest();
        }
    }

    private boolean standsAlone() {
        return pieces <= (hasOtherContent ? 1 : SHORT_INPUT);
    }

    private void release() {
        heldBytes = 0;
        while (!held.isEmpty()) {
            sink.accept(held.removeFirst());
        }
    }

    private void dropOldest() {
        heldBytes -= held.removeFirst().bytes().length;
        statistics.count(InputStatistics.UNKNOWN_HEX);
    }
}
