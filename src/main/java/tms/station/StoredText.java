package tms.station;

import java.time.Duration;
import java.util.List;
import tms.link.Link;

/** The tie between a request and the outbox. The scheduler transmits such a request only with the outbox's permit. */
public interface StoredText {
    /** The urgency of a text that gives way to all other traffic. */
    int YIELDING = -1;

    /** The urgency of a question, which is above that of every service. */
    int QUESTION = 3;

    /** Tells the text from every other, so that it gets the same sequence number each time. */
    long key();

    /** That of its service or of a question; or {@link #YIELDING} once it has been tried, until its radio is heard. */
    int urgency();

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
