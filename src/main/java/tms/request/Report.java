package tms.request;

import java.io.IOException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.message.Contacts;
import tms.station.Outcome;
import tms.strings.Wording;
import tms.terminal.Exit;
import tms.terminal.Printer;
import tms.terminal.Result;
import tms.terminal.Terminal;

/** Prints the outcomes of a run as they come, and sums them up. */
public final class Report {
    public final OutcomeCounter outcomes = new OutcomeCounter(this::print);

    private final Terminal terminal;
    private final Printer printer;
    private final Contacts contacts;
    private final int size;
    private boolean sumsUp;
    private @Nullable UnaryOperator<Result> extension;

    /** The size of the run is 0 if it is not known. */
    public Report(Terminal terminal, Printer printer, Contacts contacts, int size) {
        this.terminal = terminal;
        this.printer = printer;
        this.contacts = contacts;
        this.size = size;
        sumsUp = size > 1;
    }

    private void print(OutgoingMessage message, Outcome outcome) {
        var result = new OutcomeResult(
                message.target(), contacts.name(message.request().to()), message.request(), outcome, size);
        printer.report(extension == null ? result : extension.apply(result));
        if (printer.form() == Printer.Form.HEX
                && outcome.attempts() > 0
                && !outcome.status().succeeded()) {
            terminal.note(result);
        }
    }

    /** Has the run summed up even if it comes to one message. */
    public void alwaysSumUp() {
        sumsUp = true;
    }

    /** Has each row say more, such as how its alarm was read. */
    public void extendRows(UnaryOperator<Result> more) {
        extension = more;
    }

    /** Says what the user should know at the end, and returns the exit code. */
    public int finish(LinkConfig linkConfig, boolean completed) throws IOException {
        if (outcomes.of(Outcome.Status.UNCONFIRMED) > 0 && completed && outcomes.fault() == null) {
            terminal.note("tms: unconfirmed means that no acknowledgement came; the text may still have arrived.\n"
                    + linkConfig.silenceAdvice());
        }
        if (sumsUp) {
            terminal.note(Wording.count(outcomes.total(), "message")
                    + (outcomes.total() == 0 ? "" : ": " + outcomes)
                    + (completed ? "" : " (stopped)"));
        }
        if (outcomes.fault() != null) {
            throw new IOException(outcomes.fault());
        }
        printer.finish();
        return completed && outcomes.allSucceeded() ? Exit.OK : Exit.FAILED;
    }
}
