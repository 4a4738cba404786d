package tms.listen;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.Supplier;
import tms.alarm.Question;
import tms.alarm.QuestionResult;
import tms.alarm.QuestionStep;
import tms.alarm.StoryResult;
import tms.decode.EventResult;
import tms.decode.event.Event;
import tms.history.HistoryResult;
import tms.link.Arrival;
import tms.message.Contacts;
import tms.outbox.QueuedText;
import tms.position.Lrrp;
import tms.position.Position;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Request;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.Printer;

/** Prints what a listener hears, and words what it sends. Its log has IDs and no words, since nothing erases a log. */
public record ServicePrinter(Printer printer, Supplier<Contacts> contacts, boolean isOnScreen) implements ServiceLog {
    @Override
    public void received(Received received, Instant time) {

        printer.print(HistoryResult.event(received.asHistory(time, Contacts.NONE), contacts.get()));
    }

    @Override
    public void located(Target from, Arrival.Datagram datagram, Position position, Instant time) {

        var origin = new Event.Origin(0, time.truncatedTo(ChronoUnit.MILLIS));
        var parties = new Event.Parties(from, datagram.to(), Lrrp.PORT);
        var event = new Event(origin, parties, new Event.Located(position), datagram.payload());
        printer.print(new EventResult(event, contacts.get(), datagram.via().station()));
    }

    @Override
    public void ended(Question question) {
        printer.print(new QuestionResult(question, contacts.get(), QuestionResult.Kind.EVENT));
    }

    @Override
    public String describeSent(String purpose, Request request, Outcome outcome) {
        String cause =
                outcome.error() == null || outcome.localFault() ? "" : " (" + SafeText.line(outcome.error()) + ")";
        return purpose + ": " + request.to() + "  " + Wording.key(outcome.status()) + cause;
    }

    @Override
    public String describeSettled(QueuedText text) {
        String cause = text.error() == null ? "" : " (" + SafeText.line(text.error()) + ")";
        return "outbox: id " + text.id() + "  "
                + Wording.party(text.to(), contacts.get().name(text.to())) + "  "
                + text.status().key() + cause;
    }

    @Override
    public String describeStep(Question question, QuestionStep step) {
        return "alarm #" + question.number() + ": "
                + StoryResult.describe(question.withoutWords(), step.withoutWords(), contacts.get());
    }
}
