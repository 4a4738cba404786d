package tms.output.incoming;

import java.time.Instant;
import java.util.function.Supplier;
import tms.feature.listen.Received;
import tms.feature.listen.ReceivedPosition;
import tms.feature.listen.ServiceLog;
import tms.feature.outbox.QueuedText;
import tms.feature.question.Question;
import tms.feature.question.QuestionStep;
import tms.message.Contacts;
import tms.output.Palette;
import tms.output.Printer;
import tms.output.outgoing.OutcomeResult;
import tms.output.outgoing.QuestionResult;
import tms.output.outgoing.QueuedResult;
import tms.output.outgoing.StoryResult;
import tms.station.Outcome;
import tms.station.Request;

/** Prints what a listener hears, and words what it sends. */
public record ServicePrinter(Printer printer, Supplier<Contacts> contacts) implements ServiceLog {
    @Override
    public void received(Received received, Instant time) {
        printer.print(EventResult.of(received, time, contacts.get()));
    }

    @Override
    public void located(ReceivedPosition report, Instant time) {
        printer.print(EventResult.of(report, time, contacts.get()));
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
