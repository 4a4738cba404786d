package tms.cli.output;

import java.time.Instant;
import tms.message.Contacts;
import tms.outbox.Question;
import tms.outbox.QueuedText;
import tms.service.Received;
import tms.service.ReceivedPosition;
import tms.service.ServiceLog;
import tms.station.Outcome;
import tms.station.Request;

/** Prints what a listener hears, and words what it sends. */
public record ServicePrinter(Printer printer, Contacts contacts) implements ServiceLog {
    @Override
    public void received(Received received, Instant time) {
        printer.print(EventResult.of(received, time, contacts));
    }

    @Override
    public void located(ReceivedPosition report, Instant time) {
        printer.print(EventResult.of(report, time, contacts));
    }

    @Override
    public void ended(Question question) {
        printer.print(new QuestionResult(question, contacts, QuestionResult.Kind.EVENT));
    }

    @Override
    public String describeSent(String purpose, Request request, Outcome outcome) {
        return purpose + ": " + new OutcomeResult(request.to(), null, request, outcome, 0).plain(Palette.NONE);
    }

    @Override
    public String describeSettled(QueuedText text) {
        return "outbox: " + QueuedResult.of(text, contacts).plain(Palette.NONE);
    }
}
