package tms.system;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/** A worker on a thread of its own, which starts with the first task. */
public final class WorkerThread implements Worker {
    private final String name;
    private final Executor callerThread;
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final CountDownLatch ended = new CountDownLatch(1);
    private boolean started;
    private boolean ending;

    public WorkerThread(String name, Executor callerThread) {
        this.name = name;
        this.callerThread = callerThread;
    }

    @Override
    public <T> void submit(Task<T> task, Consumer<T> succeeded, Consumer<IOException> failed) {
        enqueue(() -> {
            try {
                T result = task.run();
                callerThread.execute(() -> succeeded.accept(result));
            } catch (IOException e) {
                callerThread.execute(() -> failed.accept(e));
            } catch (RuntimeException | Error e) {
                // A bug must end the command, not just this thread.
                callerThread.execute(() -> {
                    throw e;
                });
            }
        });
    }

    private synchronized void enqueue(Runnable task) {
        tasks.add(task);
        if (!started) {
            started = true;
            Threads.start(name, this::runTasks);
        }
    }

    private void runTasks() {
        try {
            while (!ending) {
                tasks.take().run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        ended.countDown();
    }

    /** Closes something after the tasks that use it. Nothing can be done about a failure by then. */
    public void closeLater(Closeable resource) {
        Task<Boolean> task = () -> {
            resource.close();
            return true;
        };
        submit(task, closed -> {}, fault -> {});
    }

    /**
     * Ends the thread after the tasks that it has, and waits for that up to a limit, which may be zero. Returns whether
     * it has ended.
     */
    public boolean finish(Duration limit) {
        enqueue(() -> ending = true);
        return Threads.await(ended, limit);
    }
}
