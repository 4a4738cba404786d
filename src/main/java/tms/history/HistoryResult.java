package tms.history;

import java.time.temporal.ChronoUnit;
import java.util.List;
import tms.decode.EventResult;
import tms.decode.event.Event;
import tms.message.Contacts;
import tms.protocol.Target;
import tms.request.OutcomeResult;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.TableRow;

/** A text of the history. */
public record HistoryResult(HistoryEntry entry, Contacts contacts) implements TableRow {
    public HistoryResult {
        contacts = entry.namesIn(contacts);
    }

    @Override
    public void write(JsonLine row) {
        if (entry instanceof HistoryEntry.Incoming incoming) {
            row.put("direction", "in");
            event(incoming, contacts).write(row);
            return;
        }
        var outgoing = (HistoryEntry.Outgoing) entry;
        HistoryEntry.DeliveryState delivery = outgoing.delivery();
        row.put("direction", "out");
        row.putTime("time", entry.time());
        OutcomeResult.addressee(row, entry.party(), entry.party(), contacts.name(entry.party()));
        row.put("status", delivery.status());
        row.putNonZero("id", outgoing.textId());
        OutcomeResult.content(row, entry.party(), entry.pdu(), delivery.seq(), outgoing.service());
        row.put("attempts", delivery.tries());
        row.put("elapsed_ms", delivery.elapsed().toMillis());
        row.putAddress("station", entry.station());
        row.put("error", delivery.error());
    }

    @Override
    public List<String> cells(Palette palette) {
        String time = Wording.time(entry.time());
        String words = OutcomeResult.content(entry.pdu());
        if (entry instanceof HistoryEntry.Outgoing outgoing) {
            String status = outgoing.delivery().status();
            boolean good = List.of("delivered", "sent", "queued").contains(status);
            return List.of(
                    time, "  to " + party(entry.party()) + ":", words + "  (" + palette.paint(status, good) + ")");
        }
        Target to = ((HistoryEntry.Incoming) entry).to();
        String talkgroup = to != null && to.isGroup() ? " to " + party(to) : "";
        return List.of(time, "from " + party(entry.party()) + talkgroup + ":", words);
    }

    private String party(Target target) {
        return Wording.party(target, contacts.name(target));
    }

    /** A received text as {@code listen} prints it. */
    public static EventResult event(HistoryEntry.Incoming entry, Contacts contacts) {
        var origin = new Event.Origin(0, entry.time().truncatedTo(ChronoUnit.MILLIS));
        var parties = new Event.Parties(entry.party(), entry.to(), entry.port());
        var body = new Event.Payload(entry.pdu());
        String warning = Event.sizeWarning(body, entry.payload());
        return new EventResult(
                new Event(origin, parties, body, entry.payload(), 0, warning), contacts, entry.station());
    }
}
