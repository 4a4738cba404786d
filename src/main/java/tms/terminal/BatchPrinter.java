package tms.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Formats and prints results on a second thread, in batches, while the caller finds the next ones. Everything that is
 * added is printed in order, and by the time that {@link #flush} returns.
 */
public final class BatchPrinter implements AutoCloseable {
    private static final int BATCH_RESULTS = 1024;

    /** With the two batches that can exist, this bounds the memory, however large the results are. */
    private static final int BATCH_BYTES = 256 << 10;

    private final Printer printer;
    private final Terminal terminal;
    private List<Result> batch = new ArrayList<>();
    private long batchBytes;
    private @Nullable ExecutorService thread;
    private @Nullable Future<?> printing;

    public BatchPrinter(Printer printer, Terminal terminal) {
        this.printer = printer;
        this.terminal = terminal;
    }

    /** The size is that of the bytes which the result holds on to. */
    public void add(Result result, int size) {
        batch.add(result);
        batchBytes += size;
        if (batch.size() == BATCH_RESULTS || batchBytes > BATCH_BYTES) {
            List<Result> full = takeBatch();
            if (thread == null) {
                thread = Executors.newSingleThreadExecutor();
            }
            printing = thread.submit(() -> printer.buffer(full));
        }
    }

    /** A batch that is not full is printed by the caller, so a short input starts no thread. */
    public void flush() {
        printer.buffer(takeBatch());
        terminal.flush();
    }

    /** Waits until the batch before it is printed. */
    private List<Result> takeBatch() {
        List<Result> taken = batch;
        batch = new ArrayList<>();
        batchBytes = 0;
        try {
            if (printing != null) {
                printing.get();
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return taken;
    }

    @Override
    public void close() {
        if (thread != null) {
            thread.shutdown();
        }
    }
}
