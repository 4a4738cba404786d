package tms.system;

import java.io.IOException;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** The tasks and timers of a thread that waits on a selector. */
public final class SelectorLoop implements EventLoop {
    private record Timer(Instant time, Runnable task) implements Comparable<Timer> {
        @Override
        public int compareTo(Timer other) {
            return time.compareTo(other.time);
        }
    }

    private final Selector selector;
    private final InstantSource clock;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final PriorityQueue<Timer> timers = new PriorityQueue<>();

    public SelectorLoop(Selector selector, InstantSource clock) {
        this.selector = selector;
        this.clock = clock;
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        selector.wakeup();
    }

    @Override
    public void schedule(Duration delay, Runnable task) {
        timers.add(new Timer(clock.instant().plus(delay), task));
    }

    /** Runs one task or one timer that is due. Returns whether there was one. */
    public boolean runNext() {
        Runnable task = tasks.poll();
        if (task == null && !timers.isEmpty() && !timers.element().time.isAfter(clock.instant())) {
            task = timers.remove().task;
        }
        if (task != null) {
            task.run();
        }
        return task != null;
    }

    public void runAll() {
        boolean ran = true;
        while (ran) {
            ran = runNext();
        }
    }

    /** Waits until a channel is ready, a task or a timer is due, or the deadline, if there is one. */
    public void select(@Nullable Instant deadline) throws IOException {
        Instant end = deadline;
        if (!timers.isEmpty()) {
            end = SteadyClock.earlier(end, timers.element().time);
        }
        Instant now = clock.instant();
        if (!tasks.isEmpty() || (end != null && !end.isAfter(now))) {
            selector.selectNow();
        } else if (end == null) {
            selector.select();
        } else {
            selector.select(Duration.between(now, end).toMillis() + 1);
        }
        selector.selectedKeys().clear();
    }
}
