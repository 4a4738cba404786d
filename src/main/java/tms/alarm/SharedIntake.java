package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** An {@link Intake} for many threads. The alarms that gather during one commit are stored together in the next. */
public final class SharedIntake {
    private static final class Pending {
        final AlarmOrder order;
        final long arrivedNanos;

        @Nullable
        Receipt receipt;

        @Nullable
        Exception failure;

        Pending(AlarmOrder order, long arrivedNanos) {
            this.order = order;
            this.arrivedNanos = arrivedNanos;
        }
    }

    private final Intake intake;
    private final Queue<Pending> waiting = new ConcurrentLinkedQueue<>();

    /** When the outbox last failed, and why. */
    private long failedAtNanos;

    private @Nullable IOException lastFailure;

    public SharedIntake(Intake intake) {
        this.intake = intake;
    }

    /** The time is that of {@link System#nanoTime} when the request came. */
    public Receipt accept(AlarmOrder order, long arrivedNanos) throws IOException {
        var pending = new Pending(order, arrivedNanos);
        waiting.add(pending);
        synchronized (this) {
            if (pending.receipt == null && pending.failure == null) {
                store(takeWaiting());
            }
        }
        if (pending.failure instanceof IOException fault) {
            throw fault;
        }
        if (pending.failure instanceof RuntimeException refusal) {
            throw refusal;
        }
        return requireNonNull(pending.receipt);
    }

    /** Behind a locked outbox, each request would otherwise wait its full time after all those before it. */
    private List<Pending> takeWaiting() {
        List<Pending> batch = new ArrayList<>();
        for (Pending next = waiting.poll(); next != null; next = waiting.poll()) {
            if (lastFailure != null && failedAtNanos - next.arrivedNanos > 0) {
                next.failure = lastFailure;
            } else {
                batch.add(next);
            }
        }
        return batch;
    }

    private void store(List<Pending> batch) {
        try {
            List<Receipt> receipts = batch.isEmpty()
                    ? List.of()
                    : intake.acceptAll(
                            batch.stream().map(pending -> pending.order).toList());
            for (int i = 0; i < batch.size(); i++) {
                batch.get(i).receipt = receipts.get(i);
            }
        } catch (IOException e) {
            failedAtNanos = System.nanoTime();
            lastFailure = e;
            batch.forEach(pending -> pending.failure = e);
        } catch (RuntimeException e) {
            if (batch.size() == 1) {
                batch.get(0).failure = e;
            } else {
                batch.forEach(pending -> store(List.of(pending))); // one that is refused must not cost the others
            }
        }
    }
}
