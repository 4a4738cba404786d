package tms.station;

import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.system.Log;

/** Whoever makes requests of the scheduler. */
public interface SchedulerClient {
    /**
     * Is called before each transmission, so that a sent text is never taken for an unsent one, and after each setback.
     */
    void trying(long id, Progress progress);

    void finished(long id, Outcome outcome);

    /** A request that ended as sent has been refused by its control station after all. */
    void refusedLate(long id, Target to, String cause);

    /** Something has come from a radio, for whichever client. */
    default void heard(Target radio) {}

    /** Is called at the start, and after each change of a link. */
    void linksChanged(boolean anyUp);

    /** A link has gone down or come back. Unless that is a fault, it is no warning. */
    default void linkNotice(String message, boolean isFault) {}

    void warn(String message);

    /** A line of the log about one of its requests, for a client whose log is another process's. */
    default void trace(Log log, @Nullable Object... parts) {}
}
