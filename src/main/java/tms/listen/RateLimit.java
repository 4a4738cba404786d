package tms.listen;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Allows each key so much in any minute. It remembers only what it allowed in the last one. */
final class RateLimit {
    private static final Duration WINDOW = Duration.ofMinutes(1);

    private final InstantSource clock;
    private final int most;
    private final Deque<Use> uses = new ArrayDeque<>();
    private final Map<Integer, Integer> totals = new HashMap<>();

    private record Use(int key, int amount, Instant expires) {}

    RateLimit(InstantSource clock, int most) {
        this.clock = clock;
        this.most = most;
    }

    /** Allows the whole amount if the key is under its limit, so that a text in parts is never cut. */
    boolean allow(int key, int amount) {
        Instant now = clock.instant();
        while (!uses.isEmpty() && !uses.getFirst().expires.isAfter(now)) {
            Use old = uses.removeFirst();
            totals.merge(old.key, -old.amount, Integer::sum);
            totals.remove(old.key, 0);
        }
        if (totals.getOrDefault(key, 0) >= most) {
            return false;
        }
        uses.addLast(new Use(key, amount, now.plus(WINDOW)));
        totals.merge(key, amount, Integer::sum);
        return true;
    }
}
