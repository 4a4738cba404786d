package tms.contacts;

import java.util.List;
import java.util.Objects;
import tms.message.Contacts;
import tms.protocol.Target;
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
        Target target = contact.target();
        // A list that is made of these rows must not reach a contact that is in doubt.
        if (target != null && contact.fault() == null) {
            row.put("target", target.toString());
            row.putId("to", target);
            row.put("group", target.isGroup());
        }
        row.put("format", details.format() == null ? null : Choices.name(details.format()));
        row.put("acks", details.acks());
        row.put("teams", details.teams());
        row.put("error", contact.fault());
    }

    @Override
    public List<String> cells(Palette palette) {
        Contacts.Details details = contact.details();
        return List.of(
                SafeText.line(contact.name()),
                Objects.toString(contact.target(), "") + (contact.fault() == null ? "" : "?"),
                details.format() == null ? "" : Choices.name(details.format()),
                details.acks() ? "" : "no acks",
                SafeText.line(contact.fault() == null ? String.join(", ", details.teams()) : contact.fault()));
    }
}
