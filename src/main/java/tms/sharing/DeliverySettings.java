package tms.sharing;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.station.SendPolicy;

/**
 * What a command asks of the dispatcher that works for it.
 *
 * @param policy of which the timeout, the duty and whether any link will do count
 * @param history how long the texts that it transmits are kept in the history, if they are not there yet
 */
public record DeliverySettings(
        Work work, SendPolicy policy, @Nullable Duration history) {
    /** The part of the outbox that a command sees to. A question needs one that hears the answer. */
    public enum Work {
        TEXTS,
        QUESTIONS,
        ALL
    }
}
