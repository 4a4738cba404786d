package tms.system;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** The one thread on which a command's state is changed. Any thread may call {@link #execute}. */
public interface EventLoop extends Executor {
    /** Runs a task after a delay. Only the loop's own thread may call this. */
    void schedule(Duration delay, Runnable task);

    /** Work that may block. */
    @FunctionalInterface
    interface Task<T> {
        T run() throws IOException;
    }

    /** Runs a task on a worker, and then exactly one of the callbacks on this loop. */
    default <T> void offload(Executor worker, Task<T> task, Consumer<T> succeeded, Consumer<IOException> failed) {
        worker.execute(() -> {
            try {
                T result = task.run();
                execute(() -> succeeded.accept(result));
            } catch (IOException e) {
                execute(() -> failed.accept(e));
            } catch (RuntimeException | Error e) {
                // A bug must end the command, not just the worker's task.
                execute(() -> {
                    throw e;
                });
            }
        });
    }
}
