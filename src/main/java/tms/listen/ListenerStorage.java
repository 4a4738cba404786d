package tms.listen;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.alarm.QuestionStore;
import tms.history.HistoryRecorder;
import tms.hook.Hook;
import tms.hook.QuestionHooks;
import tms.hook.TaskStorage;
import tms.hook.TaskStore;
import tms.link.LinkConfig;
import tms.outbox.Outbox;
import tms.sharing.RequestSink;
import tms.sharing.Session;
import tms.store.Database;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.WorkerThread;

/** All that a listener keeps in its state folder, with the threads that wait for the database. */
final class ListenerStorage implements AutoCloseable {
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    final TaskStorage tasks;
    final InboxWriter inbox;
    private final QuestionReporter questions;

    private final WorkerThread taskWorker;

    /** The inbox has its own, since a text waits only so long for it. */
    private final WorkerThread inboxWorker;

    private final WorkerThread inboxReader;
    private final @Nullable QuestionHooks questionHooks;
    private final @Nullable HistoryRecorder history;
    private final Runnable closeStores;

    /** Also has the session deliver the outbox. The worker is the one that prints. */
    ListenerStorage(TextService.Setup setup, Session session, ListenerContext context, WorkerThread output) {
        StateFolder folder = requireNonNull(setup.link().folder());
        LinkConfig config = setup.link().config();
        Duration retention = setup.delivery().history();
        MachineClock clock = MachineClock.system();
        var taskStore = new TaskStore(folder, config, clock);
        var outbox = new Outbox(folder, clock);
        var inboxStore = new Inbox(folder, clock, config, retention, setup.contacts());
        var questionStore = new QuestionStore(folder, clock);

        taskWorker = new WorkerThread("tms-store", context.loop());
        inboxWorker = new WorkerThread("tms-inbox", context.loop());
        inboxReader = new WorkerThread("tms-inbox-reader", context.loop());
        tasks = new TaskStorage(taskStore, taskWorker, context.loop(), context.notices());
        inbox = new InboxWriter(
                inboxStore, new InboxWriter.Workers(inboxWorker, inboxReader), context.loop(), context.notices());
        questions = new QuestionReporter(questionStore, config, output, setup.log(), context.notices());
        Hook onQuestion = setup.onQuestion();
        var hookThreads = new QuestionHooks.Threads(context.loop(), taskWorker, context.clock());
        questionHooks = onQuestion == null
                ? null
                : new QuestionHooks(new Database(folder, clock), config, onQuestion, hookThreads, context.notices());
        history =
                retention == null ? null : new HistoryRecorder(folder, config.network(), retention, context.notices());
        closeStores = () -> {
            taskWorker.closeLater(taskStore);
            taskWorker.closeLater(outbox);
            inboxWorker.closeLater(inboxStore);
            output.closeLater(questionStore);
        };
        session.deliverOutbox(
                setup.delivery(),
                new OutboxReporter(outbox, taskWorker, setup.log(), context.notices(), this::questionsChanged));
        if (questionHooks != null) {
            questionHooks.look();
        }
    }

    /** A way to the scheduler on which each text is recorded with its outcome, if the history is on. */
    RequestSink recording(RequestSink scheduler) {
        HistoryRecorder recorder = history;
        if (recorder == null) {
            return scheduler;
        }
        return (request, finished) -> scheduler.submit(request, outcome -> {
            recorder.add(request, outcome);
            finished.accept(outcome);
        });
    }

    void questionsChanged() {
        questions.report();
        if (questionHooks != null) {
            questionHooks.look();
        }
    }

    /** Whether every question that has ended is printed, and has had its hook. */
    boolean hasReportedQuestions() {
        return questions.isIdle() && (questionHooks == null || questionHooks.isIdle());
    }

    @Override
    public void close() {
        if (questionHooks != null) {
            questionHooks.stop();
            taskWorker.closeLater(questionHooks);
        }
        closeStores.run();
        inboxReader.finish(Duration.ZERO);
        taskWorker.finish(LAST_WRITE);
        inboxWorker.finish(LAST_WRITE);
        if (history != null) {
            history.close();
        }
    }
}
