package tms.service;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tms.system.Threads;

/** Runs work off the receiving thread: in order for one radio, a few radios at a time, with a bounded backlog. */
final class HookQueue {
    static final int BACKLOG = 256;

    private static final int AT_ONCE = 4;

    private final Executor home;
    private final Map<Integer, Deque<Task>> radios = new HashMap<>();
    /** The radios with work that none is being done for, the longest waiting first. */
    private final Deque<Integer> idle = new ArrayDeque<>();

    private int running;
    private int size;
    private boolean stopped;

    private record Task(Supplier<Hook.Run> work, Consumer<Hook.Run> done) {}

    /** Every call comes on the home thread, and results are handed back to it. */
    HookQueue(Executor home) {
        this.home = home;
    }

    /** The tasks that are waiting or running. */
    int size() {
        return size;
    }

    void add(int radio, Supplier<Hook.Run> work, Consumer<Hook.Run> done) {
        if (!radios.containsKey(radio)) {
            idle.addLast(radio);
        }
        radios.computeIfAbsent(radio, key -> new ArrayDeque<>()).addLast(new Task(work, done));
        size++;
        start();
    }

    void stop() {
        stopped = true;
    }

    private void start() {
        for (; running < AT_ONCE && !idle.isEmpty(); running++) {
            int radio = idle.removeFirst();
            Task task = requireNonNull(radios.get(radio)).removeFirst();
            Threads.start("tms-hook", () -> {
                Hook.Run run = task.work.get();
                home.execute(() -> finished(radio, task, run));
            });
        }
    }

    private void finished(int radio, Task task, Hook.Run run) {
        if (stopped) {
            return;
        }
        running--;
        size--;
        if (requireNonNull(radios.get(radio)).isEmpty()) {
            radios.remove(radio);
        } else {
            idle.addLast(radio);
        }
        task.done.accept(run);
        start();
    }
}
