package tms.decode.dissector;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;

/**
 * Keeps {@code decode} from inventing things, since any source file or dump holds bytes that read as something. An event
 * that is labelled or checksummed is passed on at once, and shows that the input is radio data. An {@link Trust#UNPROVEN}
 * one is held back until the input shows that, or turns out to stand alone. If neither happens, it is dropped.
 */
public final class EvidenceFilter {
    /** An input of more pieces than this does not stand alone. A piece is a frame, or a line that holds none. */
    private static final int SHORT_INPUT = 8;

    /** More unproven events than this before the first proven one are no damage, but another kind of file. */
    private static final int MAX_HELD = 1000;

    private static final int MAX_HELD_BYTES = 4 * Frame.LIMIT;

    private final Consumer<Event> sink;
    private final InputStatistics statistics;
    private final Deque<Event> held = new ArrayDeque<>();
    private long heldBytes;
    private long pieces;
    private boolean radioData;
    private boolean isLog;
    private boolean hasWords;
    private boolean isDump;
    private long lastLine;

    EvidenceFilter(Consumer<Event> sink, InputStatistics statistics) {
        this.sink = sink;
        this.statistics = statistics;
    }

    void accept(Event event, Trust trust) {
        if (trust != Trust.UNPROVEN) {
            statistics.noteMessage();
            sawRadioData();
        }
        if (radioData) {
            sink.accept(event);
        } else {
            hold(event);
        }
    }

    /** Passes on an error that holds whatever the input is, and so says nothing about that. */
    void certain(Event error) {
        sink.accept(error);
    }

    private void hold(Event event) {
        held.addLast(event);
        heldBytes += event.bytes().length;
        while (held.size() > MAX_HELD || heldBytes > MAX_HELD_BYTES) {
            dropOldest();
        }
    }

    /** The input is known to be radio data, as a capture file or a command's argument is. */
    public void sawRadioData() {
        radioData = true;
        release();
    }

    /** The input is the log of a known program, in which unknown hex is no error. */
    public void sawLog() {
        isLog = true;
        hasWords = true;
        sawRadioData();
    }

    public boolean isLog() {
        return isLog;
    }

    /** All that stands on one line is one piece. Line 0 stands for an input that has no lines. */
    public void sawPiece(long line) {
        if (line == 0 || line != lastLine) {
            pieces++;
        }
        lastLine = line;
    }

    public void sawWords() {
        hasWords = true;
    }

    boolean hasWords() {
        return hasWords;
    }

    /** The input is a binary file of another kind, or a dump of one. */
    void sawDump() {
        isDump = true;
    }

    /**
     * The input has paused. Someone who types or pastes into a live pipe gets each answer as if the input had ended.
     */
    public void pause() {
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
        return pieces <= (hasWords || isDump ? 1 : SHORT_INPUT);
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
