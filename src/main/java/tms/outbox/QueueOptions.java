package tms.outbox;

import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;

/**
 * How texts, or a question, are stored.
 *
 * @param life how long they may wait
 * @param stamped whether each text starts with the time, which a repeat need not share
 * @param history how long they are kept in the history, if they are
 * @param maxLength the characters that a radio shows, within which a late text's stamp must fit
 * @param wantsProof whether a radio that cannot acknowledge is pinged instead
 * @param names gives the name to record of each target
 */
public record QueueOptions(
        Duration life,
        @Nullable String key,
        boolean stamped,
        @Nullable Duration history,
        int maxLength,
        boolean wantsProof,
        Function<Target, @Nullable String> names) {
    public static final Duration DEFAULT_LIFE = Duration.ofHours(24);

    public QueueOptions withoutKey() {
        return new QueueOptions(life, null, stamped, history, maxLength, wantsProof, names);
    }
}
