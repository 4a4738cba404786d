package tms.sharing;

import java.util.function.Consumer;
import tms.station.Outcome;
import tms.station.Request;

/** The way by which requests reach the scheduler. */
public interface RequestSink {
    /** The callback gets the outcome exactly once. */
    void submit(Request request, Consumer<Outcome> finished);
}
