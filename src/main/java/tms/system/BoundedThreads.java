package tms.system;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Runs tasks on up to so many background threads. Further tasks wait their turn, and the caller never does. */
public final class BoundedThreads implements Executor, AutoCloseable {
    private final ExecutorService pool;

    public BoundedThreads(String name, int limit) {
        pool = Executors.newFixedThreadPool(limit, task -> {
            var thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    @Override
    public void execute(Runnable task) {
        pool.execute(task);
    }

    /** Drops the tasks that have not started. */
    @Override
    public void close() {
        pool.shutdownNow();
    }
}
