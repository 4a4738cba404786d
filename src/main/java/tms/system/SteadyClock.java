package tms.system;

import java.io.IOException;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** The time of day as it was at the start, moving on steadily whatever is done to the system's clock. */
public final class SteadyClock implements InstantSource {
    private final Instant start = Instant.now();
    private final long startNanos = System.nanoTime();

    @Override
    public Instant instant() {
        return start.plusNanos(System.nanoTime() - startNanos);
    }

    /** Waits until a channel is ready, the selector is woken, or the deadline, if there is one. */
    public void select(Selector selector, @Nullable Instant deadline) throws IOException {
        Instant now = instant();
        if (deadline == null) {
            selector.select();
        } else if (deadline.isAfter(now)) {
            selector.select(Duration.between(now, deadline).toMillis() + 1);
        } else {
            selector.selectNow();
        }
        selector.selectedKeys().clear();
    }

    /** The earlier of two times, where none means never. */
    public static @Nullable Instant earlier(@Nullable Instant one, @Nullable Instant other) {
        return one == null || (other != null && other.isBefore(one)) ? other : one;
    }

    public static Instant later(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }
}
