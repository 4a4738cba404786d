package tms.cli.output;

import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.cli.command.Command;
import tms.delivery.Outgoing;
import tms.message.Contacts;
import tms.station.Outcome;
import tms.text.Words;

/** Prints the outcomes of a run as they come, and sums them up. */
public final class Report {
    private final Terminal terminal;
    private final Printer printer;
    private final Contacts contacts;
    private final Map<Outcome.Status, Integer> counts = new EnumMap<>(Outcome.Status.class);
    private int total;
    private @Nullable String fault;

    public Report(Terminal terminal, Printer printer, Contacts contacts) {
        this.terminal = terminal;
        this.printer = printer;
        this.contacts = contacts;
    }

    public void add(Outgoing message, Outcome outcome) {
        count(outcome.status());
        fault = outcome.localFault() ? outcome.error() : fault;
        var result = new OutcomeResult(
                message.target(), contacts.name(message.request().to().target()), message.request(), outcome);
        printer.print(result);
        if (printer.form() == Printer.Form.HEX
                && outcome.attempts() > 0
                && !outcome.status().succeeded()) {
            terminal.note("", result);
        }
    }

    public void count(Outcome.Status status) {
        counts.put(status, counts.getOrDefault(status, 0) + 1);
        total++;
    }

    public int total() {
        return total;
    }

    /** Such as "12 delivered, 4 unconfirmed". */
    public String counts() {
        var words = new StringJoiner(", ").setEmptyValue("none yet");
        counts.forEach((status, count) -> words.add(count + " " + Words.key(status)));
        return words.toString();
    }

    /** Says what the user should know at the end, and returns the exit code. */
    public int finish(boolean list, boolean completed) {
        if (counts.containsKey(Outcome.Status.UNCONFIRMED) && completed && fault == null) {
            terminal.note(
                    "tms: unconfirmed means that no acknowledgement came; the text may still have arrived.\n"
                            + "The radio may be off, out of range or on another channel, or Forward to PC may be off in the control station.");
        }
        if (list) {
            terminal.note(Words.count(total, "message")
                    + (total == 0 ? "" : ": " + counts())
                    + (completed ? "" : " (stopped)"));
        }
        if (fault != null) {
            terminal.error(fault);
            return Command.FAULT;
        }
        int succeeded = counts.getOrDefault(Outcome.Status.DELIVERED, 0) + counts.getOrDefault(Outcome.Status.SENT, 0);
        return completed && succeeded == total ? Command.OK : Command.FAILED;
    }
}
