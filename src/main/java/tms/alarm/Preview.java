package tms.alarm;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.request.OutgoingMessage;
import tms.store.TextColumns;
import tms.strings.SafeText;
import tms.terminal.JsonLine;
import tms.terminal.JsonObject;
import tms.terminal.Palette;
import tms.terminal.Result;

/** What a dry run has made of a request or a mail. */
public record Preview(AlarmOrder order, String shape) implements JsonObject {
    private String state() {
        return order.alarm().resolved() ? "resolved" : "firing";
    }

    @Override
    public void write(JsonLine row) {
        row.put("shape", shape);
        row.put("state", state());
        row.put("key", order.alarm().key());
        row.put("urgent", order.isUrgent());
    }

    /** The parts as the first target would get them. */
    public List<String> parts() {
        List<OutgoingMessage> messages = order.preview();
        return messages.stream()
                .filter(message -> message.target().equals(messages.get(0).target()))
                .map(message -> TextColumns.of(message.request().pdu()).text())
                .toList();
    }

    public String plain() {
        String key = order.alarm().key();
        return "Shape: " + shape + ". State: " + state() + (order.isUrgent() ? ", urgent" : "") + ". Key: "
                + (key == null ? "none" : SafeText.line(key)) + ".";
    }

    /** A row with these keys added. */
    public Result around(Result inner) {
        return new Result() {
            @Override
            public void write(JsonLine row) {
                inner.write(row);
                Preview.this.write(row);
            }

            @Override
            public String plain(Palette palette) {
                return inner.plain(palette);
            }

            @Override
            public byte @Nullable [] payload() {
                return inner.payload();
            }
        };
    }
}
