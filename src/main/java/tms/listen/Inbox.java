package tms.listen;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.alarm.Answers;
import tms.history.HistoryWriter;
import tms.listen.hook.TaskTable;
import tms.message.Contacts;
import tms.message.RepeatKey;
import tms.sharing.OutboxSignal;
import tms.station.cache.RadioNotes;
import tms.store.Store;
import tms.store.StoreUnavailableException;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.strings.Notices;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.MachineClock;

/**
 * Stores what a radio's text causes in one transaction: its answer to a question, its row in the history, and its tasks.
 * That happens once, however many commands hear the text and however often it is retransmitted.
 */
public final class Inbox {
    private static final Log LOG = Log.of(Inbox.class);

    /** A text waits this long for the store's lock, counted from its arrival, so that it is acknowledged within a second. */
    private static final Duration PATIENCE = Duration.ofMillis(600);

    private static final Duration RETRY_INTERVAL = Duration.ofMillis(250);
    private static final int MAX_UNSTORED = 20_000;

    /**
     * What a command stores by.
     *
     * @param retention how long the history keeps a text; null if it is off
     */
    public record Settings(
            Store store,
            TaskTable tasks,
            @Nullable Duration retention,
            Supplier<Contacts> contacts,
            MachineClock clock) {}

    /**
     * A text on its way into the store.
     *
     * @param arrivalId is the same for every command that hears one datagram
     * @param heard when it came, from which time an answer counts
     * @param messageId the ID that its hooks get, unless it turns out to be a repeat
     * @param wanted whether it belongs in the history even if it is no answer
     * @param commands those for which it needs a task
     */
    public record Entry(
            Received text,
            long arrivalId,
            MachineClock.Reading heard,
            String messageId,
            boolean wanted,
            List<String> commands) {
        Entry withoutTasks() {
            return new Entry(text, arrivalId, heard, messageId, wanted, List.of());
        }
    }

    /**
     * What has become of a text.
     *
     * @param isAnswer whether it answers or declines a question, or repeats one that did
     * @param tasks null if the store could not take them
     * @param messageId that of its first transmission
     */
    public record Result(boolean isAnswer, @Nullable List<TaskTable.TextTask> tasks, String messageId) {}

    private final Settings settings;
    private final Store store;
    private final EventLoop loop;
    private final Executor thread;
    private final Notices notices;

    /** A text that is not stored yet. One that has been acknowledged all the same waits only for the history. */
    private static final class Waiting {
        Entry entry;

        @Nullable
        Consumer<Result> acknowledge;

        @Nullable
        Boolean isAnswer;

        Waiting(Entry entry, Consumer<Result> acknowledge) {
            this.entry = entry;
            this.acknowledge = acknowledge;
        }
    }

    // Only the thread uses these.
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private boolean failing;

    private int pending;
    private boolean awaitsRetry;

    /** The thread takes one text after another, so each radio's stay in order. All else runs on the loop. */
    public Inbox(Settings settings, EventLoop loop, Executor thread, Notices notices) {
        this.settings = settings;
        this.loop = loop;
        this.thread = thread;
        this.notices = notices;
        store = settings.store;
    }

    public MachineClock.Reading now() {
        return settings.clock.read();
    }

    /** How many texts have yet to be acknowledged. */
    public int pending() {
        return pending;
    }

    /** Prints a text, stores it, and then has it acknowledged. A failure to print ends the command. */
    public void take(Entry entry, Runnable print, Consumer<Result> acknowledge) {
        pending++;
        onThread(() -> {
            print.run();
            waiting.add(new Waiting(entry, acknowledge));
            return storeWaiting(PATIENCE.minus(now().since(entry.heard)));
        });
    }

    private void onThread(EventLoop.Task<Boolean> work) {
        loop.offload(
                thread,
                work,
                anyLeft -> {
                    if (anyLeft && !awaitsRetry) {
                        awaitsRetry = true;
                        loop.schedule(RETRY_INTERVAL, () -> {
                            awaitsRetry = false;
                            onThread(() -> storeWaiting(Duration.ZERO));
                        });
                    }
                },
                fault -> {
                    throw new UncheckedIOException(fault);
                });
    }

    /** Stores the texts in the order of their arrival, and returns whether any is left. */
    private boolean storeWaiting(Duration patience) {
        try {
            while (!waiting.isEmpty()) {
                Result result = store(waiting.getFirst().entry, patience);
                acknowledge(waiting.removeFirst(), result);
                failing = false;
            }
        } catch (IOException e) {
            LOG.debug("a text was not stored: ", e.getMessage());
            waiting.removeIf(text -> !keepsWaiting(text, e));
        }
        return !waiting.isEmpty();
    }

    private void acknowledge(Waiting text, Result result) {
        Consumer<Result> acknowledge = text.acknowledge;
        text.acknowledge = null;
        if (acknowledge != null) {
            loop.execute(() -> {
                pending--;
                acknowledge.accept(result);
            });
        }
    }

    private boolean keepsWaiting(Waiting text, IOException fault) {
        if (text.acknowledge == null || mustBeStoredFirst(text, fault)) {
            return true;
        }
        warn(text.entry, fault);
        acknowledge(text, new Result(false, null, messageIdOf(text.entry)));
        text.entry = text.entry.withoutTasks();
        return settings.retention != null && text.entry.wanted && waiting.size() < MAX_UNSTORED;
    }

    /** Once acknowledged, an answer would not be sent again. Tasks wait only for a lock, since they can be done without the store. */
    private boolean mustBeStoredFirst(Waiting text, IOException fault) {
        Duration age = now().since(text.entry.heard);
        if (text.isAnswer == null) {
            text.isAnswer = isAnswer(text.entry);
        }
        if (text.isAnswer) {
            return age.compareTo(RepeatKey.WINDOW) < 0;
        }
        boolean isLocked = fault instanceof StoreUnavailableException unavailable && unavailable.isLocked();
        return isLocked && !text.entry.commands.isEmpty() && age.compareTo(Store.LOCK_WAIT) < 0;
    }

    /** Without a history or tasks, the dispatcher's own warning of the same fault is enough. */
    private void warn(Entry entry, IOException fault) {
        if (!failing && !entry.commands.isEmpty()) {
            notices.warn("texts cannot be stored, so each is acknowledged only when its hook has ended: "
                    + fault.getMessage());
        } else if (!failing && settings.retention != null) {
            notices.warn("texts are missing from the history for now: " + fault.getMessage());
        }
        failing = true;
    }

    /** A store that cannot even be read holds no question that the text could answer. */
    private boolean isAnswer(Entry entry) {
        try {
            return store.read(false, tx -> new Answers(tx).isAnswer(heard(tx, entry)));
        } catch (IOException e) {
            return false;
        }
    }

    /** A store that takes nothing more may still know the text from before a restart. */
    private String messageIdOf(Entry entry) {
        try {
            return store.read(entry.messageId, tx -> {
                ReceivedTable.Row earlier = ReceivedTable.findEarlier(tx, entry);
                return earlier == null ? entry.messageId : earlier.messageId();
            });
        } catch (IOException e) {
            return entry.messageId;
        }
    }

    private Result store(Entry entry, Duration patience) throws IOException {
        boolean isRecorded = settings.retention != null && entry.wanted;
        // A closed question counts, since a late answer to it must not pass for a new one when it is retransmitted.
        if (!isRecorded && entry.commands.isEmpty() && !store.read(false, tx -> tx.has("questions"))) {
            return new Result(false, List.of(), entry.messageId);
        }
        Stored stored = store.write(Store.Durability.POWER_CUT, patience, tx -> store(tx, entry));
        if (stored.concernsQuestion) {
            OutboxSignal.send(store.folder());
        }
        return stored.result;
    }

    private record Stored(Result result, boolean concernsQuestion) {}

    private Stored store(Transaction tx, Entry entry) throws SQLException {
        Received text = entry.text;
        Answers.Result answer = Answers.Result.NONE;
        ReceivedTable.Row row = ReceivedTable.findEarlier(tx, entry);
        if (row == null) {
            answer = new Answers(tx).hear(heard(tx, entry), settings.contacts.get());
            row = ReceivedTable.add(tx, entry, answer.isAnswer());
        }
        if (settings.retention != null && (entry.wanted || row.isAnswer()) && ReceivedTable.markRecorded(tx, row)) {
            new HistoryWriter(tx, settings.retention)
                    .add(text.asHistory(entry.heard.calendar(), settings.contacts.get()), answer.question());
        }
        List<TaskTable.TextTask> tasks = settings.tasks.add(tx, row.messageId(), text.datagram(), entry.commands);
        return new Stored(new Result(row.isAnswer(), tasks, row.messageId()), answer.question() != null);
    }

    private Answers.Heard heard(Transaction tx, Entry entry) {
        Received text = entry.text;
        boolean plainTextSince = new RadioNotes(store.folder())
                .hasPlainTextSinceQuestion(text.datagram().source());
        return new Answers.Heard(
                text.from(),
                TextColumns.of(text.pdu()),
                text.isForGroup(),
                tx.now().minus(now().since(entry.heard)),
                plainTextSince);
    }

    /** Whether every text that was taken has reached the store. */
    public boolean isIdle() {
        return pending == 0 && !awaitsRetry;
    }

    /** A radio that has been switched on again may start its numbers afresh, so its next text is no repeat. Call it on the thread. */
    public void forgetRepeats(int source) {
        try {
            if (store.read(false, tx -> tx.has("received WHERE source = ? AND fingerprint IS NOT NULL", source))) {
                store.write(
                        Store.Durability.KILL,
                        PATIENCE,
                        tx -> tx.update("UPDATE received SET fingerprint = NULL WHERE source = ?", source));
            }
        } catch (IOException e) {
            LOG.debug("cannot forget a radio's numbers: ", e.getMessage());
        }
    }
}
