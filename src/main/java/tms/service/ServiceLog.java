package tms.service;

import tms.outbox.QueuedText;
import tms.station.Outcome;
import tms.station.Request;

/** Is told what a listener hears and does. */
public interface ServiceLog {
    /** Writes it out. If that throws, it is not acknowledged. */
    void received(Received received);

    /** What became of something that the listener sent, and why it did. */
    void sent(String purpose, Request request, Outcome outcome);

    /** A text of the outbox has got its outcome. */
    void settled(QueuedText text);
}
