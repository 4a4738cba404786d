package tms.station;

import tms.protocol.Target;

/** Whoever makes requests of the scheduler. */
public interface SchedulerClient {
    /** Is told before each transmission, so that it never takes a sent text for an unsent one, and after each setback. */
    void trying(long id, Progress progress);

    void finished(long id, Outcome outcome);

    /** Something has come from a radio. */
    void heard(Target radio);

    /** Is told at the start, and after each change, whether any of its links is up. */
    default void linked(boolean up) {}

    void warn(String message);

    /** Good news, such as that a link is back. */
    void note(String message);
}
