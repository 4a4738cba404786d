package tms.message;

import java.time.Duration;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import tms.protocol.Pdu;
import tms.protocol.Text;

/**
 * The one rule that tells a radio's retransmission from a new text: it is a repeat if one of its sender's latest few
 * texts within {@link #WINDOW} has the same fingerprint.
 *
 * <p>The store applies the rule for all commands, so that a text is recorded, taken as an answer and given to a hook once. Each
 * listener applies it in memory too, so that a text is printed once even with a full disk.
 *
 * @param fingerprint what a retransmission has too; null for a text without a number, which never is one
 * @param lookBack among how many of its sender's latest texts a repeat is sought
 */
public record RepeatKey(@Nullable Long fingerprint, int lookBack) {
    /** How long a radio may go on repeating a text: a datagram may sit in it for 210 s, and it tries three times. */
    public static final Duration WINDOW = Duration.ofMinutes(5);

    /** Fewer than a sender has sequence numbers, so that the same words are new when their number comes round again. */
    public static final int LONGEST_LOOK_BACK = 16;

    /** The shorter look back for texts that ask for no acknowledgement, since talkgroups share few numbers. */
    private static final int UNACKNOWLEDGED_LOOK_BACK = 4;

    public static RepeatKey of(Pdu pdu) {
        if (!(pdu instanceof Text text)) {
            return new RepeatKey(null, 0);
        }
        var crc = new CRC32();
        crc.update(text.encode());
        return new RepeatKey(
                crc.getValue() << 8 | text.seq(), text.ackRequested() ? LONGEST_LOOK_BACK : UNACKNOWLEDGED_LOOK_BACK);
    }
}
