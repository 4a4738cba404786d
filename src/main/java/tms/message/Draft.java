package tms.message;

import org.jspecify.annotations.Nullable;
import tms.protocol.Service;

/**
 * A text as it was asked for, before it is checked and split.
 *
 * @param text the words
 * @param subject the subject, or empty
 * @param address the address field, or empty
 * @param format the format
 * @param service the service
 * @param ack whether a radio is asked to acknowledge it
 * @param seq a number that it had in an earlier run
 * @param whole whether it comes from an earlier run, and so was split already
 */
public record Draft(
        String text,
        String subject,
        String address,
        Format format,
        Service service,
        boolean ack,
        @Nullable Integer seq,
        boolean whole) {
    /** A plain text that wants an acknowledgement. */
    public static Draft of(String text, String address, Format format) {
        return new Draft(text, "", address, format, Service.NORMAL, true, null, false);
    }

    public Draft withText(String words, String title) {
        return new Draft(words, title, address, format, service, ack, seq, whole);
    }

    public Draft withAck(boolean wanted) {
        return new Draft(text, subject, address, format, service, wanted, seq, whole);
    }
}
