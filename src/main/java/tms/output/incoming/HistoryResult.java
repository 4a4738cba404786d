package tms.output.incoming;

import java.util.List;
import tms.feature.history.HistoryEntry;
import tms.feature.outbox.TextStatus;
import tms.message.Contacts;
import tms.output.JsonLine;
import tms.output.Palette;
import tms.output.TableRow;
import tms.output.outgoing.OutcomeResult;
import tms.protocol.Target;
import tms.strings.Wording;

/** A text of the history. */
public record HistoryResult(HistoryEntry entry, Contacts contacts) implements TableRow {
    @Override
    public void write(JsonLine row) {
        if (entry instanceof HistoryEntry.Incoming incoming) {
            row.put("direction", "in");
            EventResult.of(incoming, contacts).write(row);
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
            boolean good = List.of("delivered", "sent", TextStatus.QUEUED.key()).contains(status);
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
}
