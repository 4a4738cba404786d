package tms.station;

import java.time.Duration;
import java.util.List;
import tms.link.Link;

/** The tie between a request and the outbox. The scheduler transmits such a request only with the outbox's permit. */
public interface StoredText {

    /** Tells the text from every other, so that it gets the same sequence number each time. */
    long key();

    /** See {@link Precedence#rank()}. */
    int rank();

    /** See {@link Precedence#turn()}. */
    long turn();

    /** Whether it asks a question. */
    boolean isQuestion();

    /** Whether a bare "yes" may be meant for it, as it cannot be for an all-clear or a hint. */
    boolean isPlain();

    /** The client's links by which the text may go. */
    List<Link> links();

    /**
     * The text's turn has come. The client answers later, by {@link Scheduler#transmitPermitted} or {@link
     * Scheduler#withdraw}.
     *
     * @param wait how long the scheduler would wait for the outcome of this transmission
     */
    void requestPermit(Duration wait);
}
