package tms.message;

import org.jspecify.annotations.Nullable;
import tms.protocol.Service;

/**
 * A text as it was asked for, before it is checked and split.
 *
 * @param subject the subject, or empty
 * @param address the address field, or empty
 * @param formatChosen whether the format was named for this text, and so goes before each radio's own
 * @param ack whether a radio is asked to acknowledge it
 * @param seq a number that it had in an earlier run
 * @param whole whether it comes from an earlier run, and so was split already
 */
public record Draft(
        String text,
        String subject,
        String address,
        Format format,
        boolean formatChosen,
        Service service,
        boolean ack,
        @Nullable Integer seq,
        boolean whole) {
    /** A plain text that wants an acknowledgement. The format is for radios of which no other is known. */
    public static Draft of(String text, String address, Format format) {
        return new Draft(text, "", address, format, false, Service.NORMAL, true, null, false);
    }

    public Draft withText(String words, String title) {
        return new Draft(words, title, address, format, formatChosen, service, ack, seq, whole);
    }

    public Draft withAck(boolean wanted) {
        return new Draft(text, subject, address, format, formatChosen, service, wanted, seq, whole);
    }

    public Draft withChosenFormat(Format chosen) {
        return new Draft(text, subject, address, chosen, true, service, ack, seq, whole);
    }

    public Draft withService(Service wanted) {
        return new Draft(text, subject, address, format, formatChosen, wanted, ack, seq, whole);
    }
}
