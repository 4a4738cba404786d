package tms.cli.output;

import java.io.IOException;
import tms.delivery.Outgoing;
import tms.delivery.Tally;
import tms.link.LinkPlan;
import tms.message.Contacts;
import tms.station.Outcome;
import tms.text.Words;

/** Prints the outcomes of a run as they come, and sums them up. */
public final class Report {
    public final Tally tally = new Tally(this::print);

    private final Terminal terminal;
    private final Printer printer;
    private final Contacts contacts;
    private final int size;

    /** The size of the run is 0 if it is not known. */
    public Report(Terminal terminal, Printer printer, Contacts contacts, int size) {
        this.terminal = terminal;
        this.printer = printer;
        this.contacts = contacts;
        this.size = size;
    }

    private void print(Outgoing message, Outcome outcome) {
        var result = new OutcomeResult(
                message.target(), contacts.name(message.request().to()), message.request(), outcome, size);
        printer.report(result);
        if (printer.form() == Printer.Form.HEX
                && outcome.attempts() > 0
                && !outcome.status().succeeded()) {
            terminal.note("", result);
        }
    }

    /** Says what the user should know at the end, and returns the exit code. */
    public int finish(LinkPlan plan, boolean list, boolean completed) throws IOException {
        if (tally.of(Outcome.Status.UNCONFIRMED) > 0 && completed && tally.fault() == null) {
            terminal.note("tms: unconfirmed means that no acknowledgement came; the text may still have arrived.\n"
                    + plan.silenceAdvice());
        }
        if (list) {
            terminal.note(Words.count(tally.total(), "message")
                    + (tally.total() == 0 ? "" : ": " + tally)
                    + (completed ? "" : " (stopped)"));
        }
        if (tally.fault() != null) {
            throw new IOException(tally.fault());
        }
        printer.finish();
        return completed && tally.allSucceeded() ? Exit.OK : Exit.FAILED;
    }
}
