package tms.feature.listen;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import tms.feature.history.HistoryEntry;
import tms.message.RepeatKey;
import tms.strings.Notices;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.Worker;

/** A command's {@link Inbox}, used through a worker so that the command does not wait for the database. */
final class InboxWriter {
    private static final Log LOG = Log.of(InboxWriter.class);

    /** A text is acknowledged after this long even if it is not recorded yet, or its radio would send it again. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private static final int MAX_PENDING = 20_000;

    private final Inbox inbox;
    private final Worker worker;
    private final EventLoop loop;
    private final Notices notices;

    private int pending;
    private boolean failing;

    InboxWriter(Inbox inbox, Worker worker, EventLoop loop, Notices notices) {
        this.inbox = inbox;
        this.worker = worker;
        this.loop = loop;
        this.notices = notices;
    }

    /** Takes a text that is acknowledged in any case, and goes on once that is done, has failed, or takes too long. */
    void record(Received text, long arrivalId, Runnable next) {
        var hasGoneOn = new AtomicBoolean();
        Runnable once = () -> {
            if (!hasGoneOn.getAndSet(true)) {
                next.run();
            }
        };
        loop.schedule(PATIENCE, once);
        take(text, arrivalId, true, isAnswer -> once.run());
    }

    /**
     * Takes a text, and says whether it answers or declines a question.
     *
     * @param wanted whether it belongs in the history even if it does not
     */
    void take(Received text, long arrivalId, boolean wanted, Consumer<Boolean> verdict) {
        if (pending == MAX_PENDING) {
            warn("too many texts wait for the database");
            return;
        }
        var entry = HistoryEntry.Incoming.of(Instant.now(), text.from(), text.pdu(), text.datagram());
        var identity = new Inbox.Identity(text.datagram().source(), arrivalId, RepeatKey.of(text.pdu()));
        pending++;
        worker.submit(
                () -> inbox.take(entry, identity, wanted),
                isAnswer -> {
                    pending--;
                    failing = false;

                    verdict.accept(isAnswer);
                },
                fault -> {
                    pending--;
                    warn(String.valueOf(fault.getMessage()));
                    verdict.accept(false);
                });
    }

    /** Without a history, the dispatcher's own warning of the same fault is enough. */
    private void warn(String cause) {
        LOG.debug("a text was not recorded: ", cause);
        if (!failing && inbox.keepsHistory()) {
            notices.warn("texts are missing from the history: " + cause);
        }
        failing = true;
    }

    void forgetRepeats(int source) {
        if (pending == MAX_PENDING) {
            return;
        }
        Worker.Task<Boolean> task = () -> {
            inbox.forgetRepeats(source);
            return true;
        };
        pending++;
        worker.submit(task, done -> pending--, fault -> pending--);
    }

    boolean isIdle() {
        return pending == 0;
    }
}
