package tms.sharing;

import tms.station.Request;

/** Takes requests for the station. */
public interface RequestSink {
    /** Queues a request, and returns the ID by which it can be withdrawn. */
    long submit(Request request, Session.RequestListener listener);

    /** Has a request end soon, with an outcome that says how far it came. */
    void withdraw(long id);
}
