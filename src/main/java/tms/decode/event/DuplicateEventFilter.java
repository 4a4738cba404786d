package tms.decode.event;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;

/**
 * Knows a transmission that comes again in another form: a log may show its blocks and then the whole of it, and a
 * server echoes it on another path. A retry on the air comes again in the same form, and is an event of its own.
 */
public final class DuplicateEventFilter {
    private static final int REMEMBERED = 8;
    private static final int MAX_LINES_APART = 400;
    private static final int MAX_SECONDS_APART = 5;

    private final Deque<Seen> recent = new ArrayDeque<>();

    private record Seen(Event event, List<Long> forms) {}

    /** The form is any number that stands for one way of showing transmissions. */
    public boolean isDuplicate(Event event, long form) {
        for (Seen seen : recent) {
            if (Arrays.equals(seen.event.bytes(), event.bytes())
                    && isSame(seen.event, event)
                    && !seen.forms.contains(form)
                    && seen.forms.size() < REMEMBERED) {
                seen.forms.add(form);
                return true;
            }
        }
        recent.addLast(new Seen(event, new ArrayList<>(List.of(form))));
        if (recent.size() > REMEMBERED) {
            recent.removeFirst();
        }
        return false;
    }

    private static boolean isSame(Event one, Event other) {
        boolean late = one.origin().time() instanceof Instant first
                && other.origin().time() instanceof Instant second
                && Duration.between(first, second).abs().toSeconds() >= MAX_SECONDS_APART;
        return !late
                && Math.abs(one.origin().line() - other.origin().line()) <= MAX_LINES_APART
                && agree(one.path().from(), other.path().from())
                && agree(one.path().to(), other.path().to())
                && one.body().getClass() == other.body().getClass()
                && (one.bytes().length > 0 || one.body().equals(other.body()));
    }

    private static boolean agree(@Nullable Target one, @Nullable Target other) {
        return one == null || other == null || one.id() == other.id();
    }
}
