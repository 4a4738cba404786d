package tms.output.status;

import java.util.StringJoiner;
import tms.message.Contacts;
import tms.output.JsonLine;
import tms.output.Palette;
import tms.output.Result;
import tms.strings.Choices;
import tms.strings.SafeText;
import tms.strings.Wording;

/** A contact, as it was read. */
public record ContactResult(Contacts.Contact contact, int nameWidth) implements Result {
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
    public String plain(Palette palette) {
        Contacts.Details details = contact.details();
        var line = new StringJoiner("  ");
        line.add(Wording.pad(SafeText.line(contact.name()), nameWidth));
        line.add(Wording.pad(contact.target() + (contact.kindIsKnown() ? "" : "?"), 11));
        line.add(Wording.pad(details.format() == null ? "" : Choices.name(details.format()), 15));
        line.add(Wording.pad(details.acks() ? "" : "no acks", 7));
        line.add(SafeText.line(String.join(", ", details.teams())));
        return line.toString().stripTrailing();
    }
}
