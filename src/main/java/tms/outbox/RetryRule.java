package tms.outbox;

import java.time.Duration;
import tms.station.Backoff;

/** What follows a try that has not got through. It only decides; {@link TryRecorder} has the facts, and stores the result. */
final class RetryRule {
    /** A radio's text gets short pauses after as many refusals as a direct send retries. More mean that it is out of range. */
    private static final int BRIEF_REFUSALS = 2;

    /**
     * A delivery's tries so far.
     *
     * @param presentTries after how many unanswered ones in a row its radio was there
     * @param retries counts only where a retry may show twice
     */
    record Tries(int all, int refusals, int silences, int presentTries, int retries) {}

    /**
     * When to try again.
     *
     * @param yields whether it gives way to texts that have not been tried
     * @param isBrief whether the cause may be no more than a busy moment
     */
    record Retry(Duration pause, boolean yields, boolean isBrief) {}

    /** What silence means. */
    enum Silence {
        TRY_AGAIN,
        UNCONFIRMED,
        RADIO_NEVER_ACKNOWLEDGES
    }

    private RetryRule() {}

    /** A talkgroup is never heard, which would bring its next try forward, so its pauses stay short. */
    static Retry afterRefusal(Tries tries, boolean toTalkgroup, boolean inList, Duration timeout) {
        if (toTalkgroup || tries.refusals < BRIEF_REFUSALS) {
            // A retry keeps its early turn, so those of a long list would all go ahead of a new alarm.
            return new Retry(Backoff.afterRefusal(tries.refusals, timeout), inList && !toTalkgroup, true);
        }
        return new Retry(Backoff.afterSilence(tries.refusals - BRIEF_REFUSALS), true, false);
    }

    /** Where a retry may show twice, silence ends a text after its retries, unless its radio is known to acknowledge. */
    static Silence afterSilence(Tries tries, boolean isExpectedToAcknowledge) {
        if (isExpectedToAcknowledge || tries.silences <= tries.retries) {
            return Silence.TRY_AGAIN;
        }
        return tries.presentTries > 0 ? Silence.RADIO_NEVER_ACKNOWLEDGES : Silence.UNCONFIRMED;
    }
}
