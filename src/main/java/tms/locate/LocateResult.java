package tms.locate;

import java.time.Instant;
import java.util.StringJoiner;
import tms.message.Contacts;
import tms.position.Position;
import tms.protocol.Target;
import tms.request.OutgoingMessage;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.PositionFormat;
import tms.terminal.Result;

/** What {@code locate} has learnt of one radio, as it stands at a time. */
public record LocateResult(OutgoingMessage radio, Contacts contacts, LocateOutcome outcome, Instant now)
        implements Result {
    @Override
    public void write(JsonLine row) {
        Target to = radio.request().to();
        row.put("target", radio.target().toString());
        row.putId("to", to);
        row.put("name", contacts.name(to));
        row.put("status", Wording.key(outcome.status()));
        Position position = outcome.position();
        if (position != null) {
            PositionFormat.write(row, position);
            row.put("warning", position.warning());
        }
        row.put("error", outcome.error());
        row.put("attempts", outcome.last().attempts());
        row.putAddress("station", outcome.last().station());
    }

    @Override
    public String plain(Palette palette) {
        var line = new StringJoiner("  ");
        line.add(Wording.party(radio.target(), contacts.name(radio.request().to())));
        line.add(palette.paint(Wording.key(outcome.status()), outcome.status().succeeded()));
        Position position = outcome.position();
        if (position != null) {
            line.add(PositionFormat.plain(position));
        }
        if (position != null && position.point() != null) {
            line.add(PositionFormat.age(position.details().time(), now));
        }
        if (position != null && position.warning() != null) {
            line.add("(warning: " + position.warning() + ")");
        }
        if (outcome.error() != null) {
            line.add("(" + SafeText.line(outcome.error()) + ")");
        }
        return line.toString();
    }
}
