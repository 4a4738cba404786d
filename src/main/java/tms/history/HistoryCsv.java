package tms.history;

import static java.util.Objects.requireNonNullElse;

import java.util.Objects;
import tms.message.Contacts;
import tms.protocol.PlainText;
import tms.protocol.Text;
import tms.strings.Wording;
import tms.terminal.CsvOutput;
import tms.terminal.Terminal;

/** Writes the history for a spreadsheet. */
public final class HistoryCsv {
    private final CsvOutput table;
    private final Contacts contacts;

    /** Writes the header. */
    public HistoryCsv(Terminal terminal, Contacts contacts) {
        this.contacts = contacts;
        table = new CsvOutput(terminal, "time", "direction", "from", "to", "name", "status", "subject", "text");
    }

    public void write(HistoryEntry entry) {
        String time = Wording.time(entry.time());
        String party = entry.party().toString();
        String name = requireNonNullElse(entry.namesIn(contacts).name(entry.party()), "");
        String subject = "";
        String body;
        if (entry.pdu() instanceof Text text) {
            subject = text.subject();
            body = text.body();
        } else {
            body = ((PlainText) entry.pdu()).body();
        }

        if (entry instanceof HistoryEntry.Outgoing outgoing) {
            table.write(time, "out", "", party, name, outgoing.delivery().status(), subject, body);
        } else {
            String to = Objects.toString(((HistoryEntry.Incoming) entry).to(), "");
            table.write(time, "in", party, to, name, "", subject, body);
        }
    }
}
