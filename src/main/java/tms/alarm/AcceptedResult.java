package tms.alarm;

import org.jspecify.annotations.Nullable;
import tms.request.OutcomeResult;
import tms.request.OutgoingMessage;
import tms.station.Request;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/** The row of {@code send} for a message that it has put in the outbox. */
public record AcceptedResult(
        OutgoingMessage message, @Nullable String name, long id, Receipt.Fate fate) implements Result {
    @Override
    public void write(JsonLine row) {
        Request request = message.request();
        OutcomeResult.addressee(row, message.target(), request.to(), name);
        row.put("status", Wording.key(fate)).put("id", id);
        OutcomeResult.content(row, request.to(), request.pdu(), null, request.service());
        row.put("attempts", 0).put("elapsed_ms", 0);
    }

    @Override
    public String plain(Palette palette) {
        return Wording.party(message.target(), name) + "  " + palette.paint(Wording.key(fate), true) + "  id " + id
                + "  " + OutcomeResult.content(message.request().pdu());
    }

    @Override
    public byte[] payload() {
        return message.request().packet().payload();
    }
}
