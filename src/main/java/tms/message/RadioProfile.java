package tms.message;

import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;

/**
 * How one radio takes its texts.
 *
 * @param acks whether it is asked to acknowledge them
 */
public record RadioProfile(Format format, boolean acks) {
    /** The same words in this radio's format. DMR Standard has no subject and no address, so those lead the text. */
    public Pdu adapt(Pdu pdu) {
        if (pdu instanceof Text text) {
            return format == Format.MOTOROLA
                    ? new Text(text.seq(), acks, text.address(), text.subject(), text.body())
                    : format.plainText(lead(text.address(), lead(text.subject(), text.body())));
        }
        String words = ((PlainText) pdu).body();
        return format == Format.MOTOROLA ? new Text(0, acks, "", "", words) : format.plainText(words);
    }

    private static String lead(String field, String text) {
        return field.isEmpty() ? text : field + ": " + text;
    }
}
