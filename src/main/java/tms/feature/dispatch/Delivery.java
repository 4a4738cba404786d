package tms.feature.dispatch;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.feature.outbox.QueuedText;
import tms.feature.outbox.Scope;
import tms.station.StoredText;

/**
 * A stored text on its way to its target. A talkgroup text has one for each control station.
 *
 * @param scope the way by which this one is to go
 * @param isPart whether other stations have deliveries of the same text
 * @param numberKey see {@link StoredText#key}
 * @param rank see {@link StoredText#urgency}
 * @param timeout the wait for an answer that its question was asked with, which goes before the deliverer's own
 */
record Delivery(
        long id,
        QueuedText text,
        Scope scope,
        boolean isPart,
        long numberKey,
        int rank,
        @Nullable Duration timeout) {
    /** Its rank before it has been tried. */
    int urgency() {
        return scope.isForQuestion() ? StoredText.QUESTION : text.service().urgency();
    }
}
