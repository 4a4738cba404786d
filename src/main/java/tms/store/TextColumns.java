package tms.store;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import tms.message.Format;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;
import tms.strings.Choices;

/** The values under which a text's PDU is stored.  */
public record TextColumns(String text, String subject, String address, String format, boolean ackRequested) {

    public static TextColumns of(@Nullable Pdu pdu) {
        if (pdu instanceof Text text) {
            String format = Choices.name(Format.MOTOROLA);
            return new TextColumns(text.body(), text.subject(), text.address(), format, text.ackRequested());
        }
        String body = ((PlainText) requireNonNull(pdu)).body();
        return new TextColumns(body, "", "", Choices.name(Format.of(pdu)), false);
    }

    public static Pdu readPdu(ResultSet row) throws SQLException {
        String body = row.getString("text");
        Format format = Choices.named(Format.values(), row.getString("format"));
        if (format != Format.MOTOROLA) {
            return format.plainText(body);
        }
        return new Text(0, row.getBoolean("ack_requested"), row.getString("address"), row.getString("subject"), body);
    }

    /** The first call of a record's own {@code equals} would add a fifth to the time of a {@code send --queue}. */
    public boolean isSameAs(TextColumns other) {
        return text.equals(other.text) && hasSameOptionsAs(other);
    }

    public boolean hasSameOptionsAs(TextColumns other) {
        return subject.equals(other.subject)
                && address.equals(other.address)
                && format.equals(other.format)
                && ackRequested == other.ackRequested;
    }
}
