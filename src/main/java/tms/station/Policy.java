package tms.station;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How hard to try, and how gently.
 *
 * @param timeout the wait for an answer to each try; none for the protocol's retry wait
 * @param retries the tries after the first
 * @param duty the percentage of the channel to use on average, or {@link #UNPACED}
 * @param stream whether more messages may follow without end, so that retries must not wait for them
 */
public record Policy(@Nullable Duration timeout, int retries, int duty, boolean stream) {
    public static final int UNPACED = 0;

    public boolean paced() {
        return duty != UNPACED;
    }
}
