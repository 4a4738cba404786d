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
import tms.outbox.QueuedResult;
import tms.outbox.QueuedText;
import tms.position.Lrrp;
import tms.position.Position;
import tms.protocol.Target;
import tms.request.OutcomeResult;
import tms.station.Outcome;
import tms.station.Request;
import tms.terminal.Palette;
import tms.terminal.Printer;

/** Prints what a listener hears, and words what it sends. */
public record ServicePrinter(Printer printer, Supplier<Contacts> contacts) implements ServiceLog {
    @Override
    public void received(Received received, Instant time) {

        printer.print(HistoryResult.event(received.asHistory(time), contacts.get()));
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
        return purpose + ": " + new OutcomeResult(request.to(), null, request, outcome, 0).plain(Palette.NONE);
    }

    @Override
    public String describeSettled(QueuedText text) {
        return "outbox: " + QueuedResult.of(text, contacts.get()).plain(Palette.NONE);
    }

    @Override
    public String describeStep(Question question, QuestionStep step) {
        return "alarm #" + question.number() + ": " + StoryResult.describe(question, step, contacts.get());
    }
}
