package tms.system;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs tasks on up to so many background threads. Further tasks wait their turn, and the caller never does. */
public final class BoundedThreads implements Executor, AutoCloseable {
    private final ExecutorService pool;

    public BoundedThreads(String name, int limit) {
        this(name, limit, Integer.MAX_VALUE);
    }

    /** While so many tasks wait, another is refused with a {@link RejectedExecutionException}. */
    public BoundedThreads(String name, int limit, int maxWaiting) {
        BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>(maxWaiting);
        pool = new ThreadPoolExecutor(limit, limit, 0, TimeUnit.SECONDS, waiting, task -> {
            var thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    @Override
    public void execute(Runnable task) {
        pool.execute(task);
    }

    /** Takes no more tasks, and waits so long for those that it has. Returns whether they have ended. */
    public boolean finish(Duration limit) {
        pool.shutdown();
        try {
            return pool.awaitTermination(limit.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** Drops the tasks that have not started. */
    @Override
    public void close() {
        pool.shutdownNow();
    }
}
