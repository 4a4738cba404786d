package tms.system;

import java.io.IOException;
import java.util.function.Consumer;

/** Runs tasks that may block, one after another, so that the caller's thread need not wait for them. */
public interface Worker {
    /** Work that may block. */
    @FunctionalInterface
    interface Task<T> {
        T run() throws IOException;
    }

    /** Exactly one of the callbacks is called, later, on the caller's thread. */
    <T> void submit(Task<T> task, Consumer<T> succeeded, Consumer<IOException> failed);
}
