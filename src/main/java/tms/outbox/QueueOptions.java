package tms.outbox;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How texts, or a question, are stored.
 *
 * @param life how long they may wait
 * @param key the name under which a later text replaces them
 * @param stamped whether each text starts with the time, which a repeat need not share
 * @param history how long they are kept in the history, if they are
 * @param coolDown for how long the same text is not sent again, if that is wanted
 */
public record QueueOptions(
        Duration life,
        @Nullable String key,
        boolean stamped,
        @Nullable Duration history,
        @Nullable Duration coolDown) {
    public static final Duration DEFAULT_LIFE = Duration.ofHours(24);
}
