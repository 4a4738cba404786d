package tms.station;

import java.time.Duration;

/** The pauses between tries. */
public final class Backoff {
    private static final Duration FIRST_AFTER_REFUSAL = Duration.ofSeconds(4);
    private static final Duration FIRST_AFTER_SILENCE = Duration.ofMinutes(1);
    private static final Duration LONGEST_AFTER_SILENCE = Duration.ofMinutes(30);

    private Backoff() {}

    /** A refusal may only mean a full queue, so the pause is short, and never longer than the wait for an answer. */
    public static Duration afterRefusal(int earlierTries, Duration timeout) {
        return doubling(FIRST_AFTER_REFUSAL, earlierTries, timeout);
    }

    /** From one try of a stored text to the next, while its radio stays silent. */
    public static Duration afterSilence(int earlierTries) {
        return doubling(FIRST_AFTER_SILENCE, earlierTries, LONGEST_AFTER_SILENCE);
    }

    public static Duration doubling(Duration first, int times, Duration longest) {
        Duration pause = first.multipliedBy(1L << Math.min(times, 20));
        return pause.compareTo(longest) < 0 ? pause : longest;
    }
}
