package tms.outbox;

import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What is built on the outbox and moves on with its texts, which is the alarms. One object serves one transaction. */
public interface Followup {
    /** What a try of a question's text has come to. */
    enum Report {
        DELIVERED,
        /** It has been transmitted to a target that gives no acknowledgement. */
        SENT,
        /** It has been transmitted to a radio that may give none. */
        TRIED,
        REJECTED,
        UNREACHABLE,
        SILENT
    }

    void transmitted(QueuedText question) throws SQLException;

    /** The target's time for an answer starts, unless it has already. */
    void startWait(QueuedText question) throws SQLException;

    /** From now on, this is the question that the target's radios answer if they give no number. */
    void reached(QueuedText question, Report how) throws SQLException;

    /** A text that counted as shown has been refused after all, or its radio is not there. */
    void notReached(QueuedText question) throws SQLException;

    void failed(QueuedText question, Report how, String cause) throws SQLException;

    /** A text's radio has been silent, so the other questions that wait for it need not each find that out. */
    void foundSilent(QueuedText text) throws SQLException;

    /** When {@link #advance} will have something to do; null if never, as things stand. */
    @Nullable
    Instant nextChange(boolean asksQuestions) throws SQLException;

    /** Ends the waits that are over. Those of questions end only where someone listens for the answers. */
    void advance(boolean asksQuestions) throws SQLException;

    /** A number that rises with each step of any question. */
    long lastStep() throws SQLException;

    /** Deletes what has ended before a time, and erases the words whose time is over. */
    void tidy(Instant oldest) throws SQLException;

    boolean hasWordsToErase() throws SQLException;
}
