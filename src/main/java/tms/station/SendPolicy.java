package tms.station;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How hard to try, and how gently.
 *
 * @param timeout the wait for an answer to each transmission; none for the link's usual wait
 * @param retries the tries after the first
 * @param duty the percentage of the channel to use on average, or {@link #UNPACED}
 * @param stream whether more messages may follow without end. Then retries do not wait for them, and a link that is
 *     down is never given up.
 * @param anyLink whether every link reaches every radio, as on Capacity Plus
 */
public record SendPolicy(@Nullable Duration timeout, int retries, int duty, boolean stream, boolean anyLink) {
    public static final int UNPACED = 0;

    public boolean paced() {
        return duty != UNPACED;
    }
}
