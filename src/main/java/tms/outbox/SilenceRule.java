package tms.outbox;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.station.cache.LastHeardStore;

/**
 * Tells a radio that shows texts and never acknowledges from one that is off, or at the edge of coverage.
 *
 * <p>After each unanswered try the radio is pinged. A text is given up only after an unbroken run of tries after which the
 * radio was there. A radio at the edge loses pings as well as texts, and any ping that it misses starts the count afresh.
 */
final class SilenceRule {
    /** The wait for a ping's answer, and for the acknowledgement of a radio that was there a moment ago. */
    static final Duration SHORT_WAIT = Duration.ofSeconds(6);

    private static final Duration JUST_HEARD = Duration.ofMinutes(3);
    private static final Duration JUST_BEFORE = Duration.ofSeconds(30);

    /** With a third of all packets lost, which is the worst case, six such tries all miss the screen once in 90,000 times. */
    private static final int TRIES = 6;

    private static final int TRIES_IF_IT_HAS_ACKNOWLEDGED = 9;

    private SilenceRule() {}

    /**
     * Whether a radio that has not answered the ping counts as there all the same. Some makes answer neither texts nor pings.
     * Any other radio that is heard and then answers nothing has just been switched off.
     */
    static boolean wasJustHeard(
            RadioTable.Radio radio, boolean hasAcknowledged, LastHeardStore.@Nullable LastHeard heard, Instant now) {
        if (hasAcknowledged || radio.answersPings() || heard == null || Boolean.FALSE.equals(heard.registered())) {
            return false;
        }
        return Duration.between(heard.time(), now).abs().compareTo(JUST_HEARD) < 0;
    }

    /** How many tries in a row the radio must have been there after, before its text ends as unconfirmed. */
    static int triesNeeded(RadioTable.Radio radio, boolean hasAcknowledged, boolean hidesRepeats, Instant tried) {
        if (radio.isSilent()) {
            boolean wasThereBeforeToo =
                    !radio.present().isAfter(tried) && radio.present().isAfter(tried.minus(JUST_BEFORE));
            return wasThereBeforeToo ? 1 : 2;
        }
        if (hasAcknowledged) {
            return TRIES_IF_IT_HAS_ACKNOWLEDGED;
        }
        // Where each try may show on the screen, the text ends after its own retries.
        return hidesRepeats ? TRIES : Integer.MAX_VALUE;
    }
}
