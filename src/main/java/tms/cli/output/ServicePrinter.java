package tms.cli.output;

import tms.message.Contacts;
import tms.outbox.QueuedText;
import tms.service.Received;
import tms.service.ServiceLog;
import tms.station.Outcome;
import tms.station.Request;

/** Prints what a listener hears, and logs what it sends on standard error. */
public record ServicePrinter(Terminal terminal, Printer printer, Contacts contacts) implements ServiceLog {
    @Override
    public void received(Received received) {
        printer.print(EventResult.of(received, contacts));
    }

    @Override
    public void sent(String purpose, Request request, Outcome outcome) {
        terminal.note(purpose + ": ", new OutcomeResult(request.to(), null, request, outcome, 0));
    }

    @Override
    public void settled(QueuedText text) {
        terminal.note("outbox: ", QueuedResult.of(text, contacts));
    }
}
