package tms.system;

import java.time.Duration;
import java.util.concurrent.Executor;

/** The one thread on which a command's state is changed. Any thread may call {@link #execute}. */
public interface EventLoop extends Executor {
    /** Runs a task after a delay. Only the loop's own thread may call this. */
    void schedule(Duration delay, Runnable task);
}
