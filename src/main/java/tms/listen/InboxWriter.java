package tms.listen;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.history.HistoryEntry;
import tms.message.RepeatKey;
import tms.strings.Notices;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.Worker;

/** A command's {@link Inbox}, used through workers so that the command does not wait for the database. */
public final class InboxWriter {
    private static final Log LOG = Log.of(InboxWriter.class);

    /** A text that is no answer is acknowledged after this long even if it is not recorded yet, or its radio would send it again. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(5);

    /** An answer is offered to a failing store for as long as its radio may repeat it. */
    private static final long MAX_TRIES = RepeatKey.WINDOW.dividedBy(RETRY_INTERVAL);

    private static final int MAX_PENDING = 20_000;

    /** The first may wait for the write lock. The second only reads. */
    public record Workers(Worker writer, Worker reader) {}

    private final Inbox inbox;
    private final Workers workers;
    private final EventLoop loop;
    private final Notices notices;
    private int pending;
    private boolean failing;

    public InboxWriter(Inbox inbox, Workers workers, EventLoop loop, Notices notices) {
        this.inbox = inbox;
        this.workers = workers;
        this.loop = loop;
        this.notices = notices;
    }

    /** One text on its way into the store. Its verdict is given once. */
    private final class Entry {
        final HistoryEntry.Incoming text;
        final Inbox.Identity identity;
        final boolean wanted;
        private @Nullable Consumer<Boolean> verdict;

        Entry(Received received, Inbox.Identity identity, boolean wanted, Consumer<Boolean> verdict) {
            text = HistoryEntry.Incoming.of(Instant.now(), received.from(), received.pdu(), received.datagram());
            this.identity = identity;
            this.wanted = wanted;
            this.verdict = verdict;
        }

        void decide(boolean isAnswer) {
            Consumer<Boolean> waiting = verdict;
            verdict = null;
            if (waiting != null) {
                waiting.accept(isAnswer);
            }
        }

        /** A store that cannot even be read holds no question that the text could answer. */
        void giveUpUnlessAnswer(Runnable ifAnswer) {
            if (verdict != null) {
                workers.reader.submit(
                        () -> inbox.isAnswer(text, identity),
                        isAnswer -> {
                            if (isAnswer) {
                                ifAnswer.run();
                            } else {
                                decide(false);
                            }
                        },
                        fault -> decide(false));
            }
        }
    }

    /** Notes when a datagram has come, from which time an answer counts. */
    Inbox.Identity identify(Received text, long arrivalId) {
        return inbox.identify(text.datagram().source(), arrivalId, text.pdu());
    }

    /**
     * Takes a text that is acknowledged in any case, and goes on once that is done, has failed, or takes too long. An answer
     * waits until it is stored: once acknowledged, its radio would not send it again.
     */
    void record(Received text, Inbox.Identity identity, Runnable next) {
        var entry = new Entry(text, identity, true, isAnswer -> next.run());
        loop.schedule(
                PATIENCE,
                () -> entry.giveUpUnlessAnswer(() -> LOG.debug("holding back the acknowledgement of an answer")));
        store(entry, 1);
    }

    /**
     * Takes a text, and says whether it answers or declines a question.
     *
     * @param wanted whether it belongs in the history even if it does not
     */
    public void take(Received text, long arrivalId, boolean wanted, Consumer<Boolean> verdict) {
        store(new Entry(text, identify(text, arrivalId), wanted, verdict), 1);
    }

    private void store(Entry entry, long attempt) {
        if (pending == MAX_PENDING) {
            warn("too many texts wait for the database");
            return;
        }
        pending++;
        workers.writer.submit(
                () -> inbox.take(entry.text, entry.identity, entry.wanted),
                isAnswer -> {
                    pending--;
                    failing = false;
                    entry.decide(isAnswer);
                },
                fault -> {
                    pending--;
                    warn(String.valueOf(fault.getMessage()));
                    if (attempt == MAX_TRIES) {
                        entry.decide(false);
                    }
                    entry.giveUpUnlessAnswer(() -> loop.schedule(RETRY_INTERVAL, () -> store(entry, attempt + 1)));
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
        workers.writer.submit(task, done -> pending--, fault -> pending--);
    }

    public boolean isIdle() {
        return pending == 0;
    }
}
