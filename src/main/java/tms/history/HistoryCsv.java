package tms.history;

import static java.util.Objects.requireNonNullElse;

import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import tms.message.Contacts;
import tms.protocol.PlainText;
import tms.protocol.Text;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.Terminal;

/** Writes the history for a spreadsheet. */
public final class HistoryCsv {
    /** Without it, Excel reads UTF-8 in the PC's code page. */
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    /** The start of a formula, in a cell or in what a spreadsheet that splits at semicolons takes for one. */
    private static final Pattern FORMULA = Pattern.compile("(^\\s*+|;\"?)(?=[-=+@＝＋－＠])");

    private final Terminal terminal;
    private final Contacts contacts;

    /** Writes the header. */
    public HistoryCsv(Terminal terminal, Contacts contacts) {
        this.terminal = terminal;
        this.contacts = contacts;
        terminal.write(BYTE_ORDER_MARK);
        writeRow("time", "direction", "from", "to", "name", "status", "subject", "text");
    }

    public void write(HistoryEntry entry) {
        String time = Wording.time(entry.time());
        String party = entry.party().toString();
        String name = asText(requireNonNullElse(contacts.name(entry.party()), ""));
        String subject = "";
        String body;
        if (entry.pdu() instanceof Text text) {
            subject = asText(text.subject());
            body = asText(text.body());
        } else {
            body = asText(((PlainText) entry.pdu()).body());
        }

        if (entry instanceof HistoryEntry.Outgoing outgoing) {
            writeRow(time, "out", "", party, name, asText(outgoing.delivery().status()), subject, body);
        } else {
            String to = Objects.toString(((HistoryEntry.Incoming) entry).to(), "");
            writeRow(time, "in", party, to, name, "", subject, body);
        }
    }

    /** An apostrophe keeps a spreadsheet from computing what follows it. */
    private static String asText(String foreign) {
        return FORMULA.matcher(SafeText.line(foreign)).replaceAll("$1'");
    }

    private void writeRow(Object... cells) {
        terminal.write(CSVFormat.RFC4180.format(cells) + "\r\n");
    }
}
