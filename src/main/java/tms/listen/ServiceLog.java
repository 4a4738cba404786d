package tms.listen;

import java.time.Instant;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.link.Arrival;
import tms.outbox.QueuedText;
import tms.position.Position;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Request;

/** Is told what a listener hears and does, on threads that may wait. */
public interface ServiceLog {
    /** Writes it out. If that throws, it is not acknowledged. */
    void received(Received received, Instant time);

    /** Writes out where a radio is. */
    void located(Target from, Arrival.Datagram datagram, Position position, Instant time);

    /** Writes out that a question has ended. */
    void ended(Question question);

    /** Whether what is written out appears beside the log, which then need not repeat it. */
    boolean isOnScreen();

    /** The line for a step of a question. */
    String describeStep(Question question, QuestionStep step);

    /** The line that says what became of something that the listener sent, and why it did. */
    String describeSent(String purpose, Request request, Outcome outcome);

    /** The line for a text of the outbox that has got its outcome. */
    String describeSettled(QueuedText text);
}
