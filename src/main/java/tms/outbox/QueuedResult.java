package tms.outbox;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.request.OutcomeResult;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.system.SteadyClock;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.TableRow;

/** A text of the outbox, as it stands at a time. */
public record QueuedResult(QueuedText text, @Nullable String name, Instant now) implements TableRow {
    public static QueuedResult of(QueuedText text, Contacts contacts) {
        return new QueuedResult(text, contacts.name(text.to()), Instant.now().truncatedTo(ChronoUnit.MILLIS));
    }

    @Override
    public void write(JsonLine row) {
        row.put("id", text.id());
        OutcomeResult.addressee(row, text.to(), text.to(), name);
        row.put("status", text.status().key());
        OutcomeResult.content(row, text.to(), text.pdu(), text.seq(), text.service());
        row.put("attempts", text.tries()).putAddress("station", text.station()).put("error", text.error());
        row.put("link", text.scope().link()).put("cai", text.scope().cai());
        row.putText("stations", text.scope().stationList());
        row.putNonZero("question", text.scope().questionId());
        QueuedText.Times times = text.times();
        row.putTime("queued", times.queued());
        row.putTime("expires", times.expires());
        if (times.due() != null) {
            row.putTime("next_try", SteadyClock.later(times.due(), now));
        }
        row.putTime("finished", times.finished());
    }

    @Override
    public List<String> cells(Palette palette) {

        return List.of(
                "id " + text.id(),
                Wording.party(text.to(), name),
                palette.paint(text.status().key(), text.waits() || text.status().succeeded()),
                Wording.duration(
                                text.times().age().isNegative()
                                        ? Duration.ZERO
                                        : text.times().age()) + " old",
                text.tries() + (text.tries() == 1 ? " try" : " tries"),
                text.waits() ? nextTry() : "",
                OutcomeResult.content(text.pdu())
                        + (text.error() == null ? "" : "  (" + SafeText.line(text.error()) + ")"));
    }

    private String nextTry() {
        Instant due = text.times().due();
        if (due == null) {
            return text.pings() && text.tries() > 0 ? "again when heard" : "behind another";
        }
        if (due.isAfter(now)) {
            return "next in " + Wording.duration(Duration.between(now, due));
        }
        return "due now";
    }
}
