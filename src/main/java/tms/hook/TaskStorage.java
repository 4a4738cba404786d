package tms.hook;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import tms.strings.Notices;
import tms.system.EventLoop;
import tms.system.StateFolder;
import tms.system.Worker;

/** A listener's {@link TaskStore}, used through a worker so that the listener does not wait for the database. */
public final class TaskStorage {
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(5);

    /** A change that nobody waits for. */
    @FunctionalInterface
    public interface Update {
        void apply(TaskStore store) throws IOException;
    }

    private final TaskStore store;
    private final Worker worker;
    private final EventLoop loop;
    private final Notices notices;
    private boolean failing;

    public TaskStorage(TaskStore store, Worker worker, EventLoop loop, Notices notices) {
        this.store = store;
        this.worker = worker;
        this.loop = loop;
        this.notices = notices;
    }

    /** Takes over what earlier listeners have left, as soon as that can be done. */
    public void inherit(List<String> commands, Consumer<TaskStore.Inheritance> inherited) {
        submit(() -> store.inherit(commands), inherited, () -> later(() -> inherit(commands, inherited)));
    }

    public void add(
            TaskStore.Incoming text,
            List<String> commands,
            Consumer<List<TaskStore.StoredTask>> stored,
            Runnable failed) {
        submit(() -> store.add(text, commands), stored, failed);
    }

    /** Makes a change as soon as it can be made. */
    public void update(Update update) {
        Worker.Task<Boolean> task = () -> {
            update.apply(store);
            return true;
        };
        submit(task, done -> {}, () -> later(() -> update(update)));
    }

    private void later(Runnable retry) {
        loop.schedule(RETRY_INTERVAL, retry);
    }

    private <T> void submit(Worker.Task<T> task, Consumer<T> succeeded, Runnable failed) {
        worker.submit(
                task,
                result -> {
                    failing = false;
                    succeeded.accept(result);
                },
                fault -> {
                    warn(fault);
                    failed.run();
                });
    }

    private void warn(IOException fault) {
        if (!failing) {
            failing = true;
            String file = "";
            if (fault instanceof FileSystemException onFile) {
                file = onFile.getFile() + ": ";
            }
            notices.warn("texts cannot be stored, so each is acknowledged only when its hook has ended: " + file
                    + StateFolder.cause(fault));
        }
    }
}
