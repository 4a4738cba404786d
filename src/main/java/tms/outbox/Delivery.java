package tms.outbox;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.station.Precedence;
import tms.station.StoredText;

/**
 * A stored text on its way to its target. A talkgroup text has one for each control station.
 * @param sponsorId the command by whose links it is tried
 * @param scope the way by which this one is to go
 * @param isPart whether other stations have deliveries of the same text
 * @param numberKey see {@link StoredText#key}
 * @param inList whether it is one of many in its request
 * @param timeout the wait for an answer that its question was asked with, which goes before the sponsor's own
 * @param stamp the {@link LateStamp} with which its text starts
 */
record Delivery(
        long id,
        long sponsorId,
        QueuedText text,
        Scope scope,
        boolean isPart,
        long numberKey,
        Precedence precedence,
        boolean inList,
        @Nullable Duration timeout,
        Silences silences,
        String stamp) {
    /**
     * What its earlier tries have shown.
     *
     * @param radioIsThere whether its radio has been found to be there without acknowledging
     * @param retriesLeft counts only where a retry may show twice
     */
    record Silences(boolean radioIsThere, int retriesLeft) {}

    /** Its rank before it has been tried. */
    int urgency() {
        return Precedence.rank(text.service(), asks());
    }

    /** Whether this is the first try of a text that no acknowledgement can prove, so that a ping has to. */
    boolean needsProof() {
        return text.pings() && text.tries() == 0;
    }

    boolean asks() {
        return text.kind() == TextKind.QUESTION;
    }
}
