package tms.contacts;

import java.util.List;
import tms.message.Contacts;
import tms.strings.Choices;
import tms.strings.SafeText;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.TableRow;

/** A contact, as it was read. */
public record ContactResult(Contacts.Contact contact) implements TableRow {
    @Override
    public void write(JsonLine row) {
        Contacts.Details details = contact.details();
        row.put("name", contact.name());
        row.put("target", contact.target().toString());
        row.putId("to", contact.target());
        row.put("group", contact.kindIsKnown() ? contact.target().isGroup() : null);
        row.put("format", details.format() == null ? null : Choices.name(details.format()));
        row.put("acks", details.acks());
        row.put("teams", details.teams());
    }

    @Override
    public List<String> cells(Palette palette) {
        Contacts.Details details = contact.details();
        return List.of(
                SafeText.line(contact.name()),
                contact.target() + (contact.kindIsKnown() ? "" : "?"),
                details.format() == null ? "" : Choices.name(details.format()),
                details.acks() ? "" : "no acks",
                SafeText.line(String.join(", ", details.teams())));
    }
}
