package tms.sharing;

import org.jspecify.annotations.Nullable;
import tms.station.SchedulerClient;
import tms.system.Log;

/** The command on whose behalf the outbox is delivered. */
public interface OutboxObserver {
    /** A text has got its outcome, which is stored. */
    default void settled(long textId) {}

    /** A question may have new steps. This is also said once at the start. */
    default void questionsChanged() {}

    /** Nothing waits that this command could deliver. */
    default void idle() {}

    /**
     * Something has gone wrong with the outbox or on this machine. Delivery goes on as it can. A command is not
     * told the same again until a text has been settled.
     *
     * @param passing whether it is likely to pass by itself, as a full disk may
     */
    void fault(String message, boolean passing);

    /** Only the port's owner takes this. A command gets it as a notice, like any other warning. */
    default void warn(String message) {}

    /** See {@link SchedulerClient#trace}. */
    default void trace(Log log, @Nullable Object... parts) {}
}
