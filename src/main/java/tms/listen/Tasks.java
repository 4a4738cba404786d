package tms.listen;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.alarm.Question;
import tms.listen.hook.Hook;
import tms.listen.hook.HookQueue;
import tms.listen.hook.TaskTable;
import tms.protocol.Target;
import tms.store.Store;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.system.Log;
import tms.system.Trouble;
import tms.system.TroubleRecord;

/**
 * What a text or the end of a question leads to: a hook, or relaying. Each is done at least once for a text that is
 * acknowledged, since it is either stored before the acknowledgement or has ended before it.
 */
final class Tasks {
    private static final Log LOG = Log.of(Tasks.class);
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(5);

    /** Stands for relaying in the store, where a hook has its command. */
    private static final String RELAY = "";

    private final ListenerContext context;
    private final ListenerRules rules;
    private final Responder responder;
    private final Store store;
    private final TaskTable table;
    private final Executor storeThread;
    private final @Nullable HookQueue textHooks;
    private final @Nullable HookQueue questionHooks;
    /** The new texts that wait until those of an earlier listener have been taken up, which keeps each radio's in order. */
    private final List<Runnable> behindResume = new ArrayList<>();

    private boolean isResuming;
    private int reserved;
    private int storing;
    private int deferredCount;
    private boolean stopped;

    /** The thread may wait for the store's lock. */
    Tasks(ListenerContext context, Responder responder, Store store, TaskTable table, Executor storeThread) {
        this.context = context;
        this.responder = responder;
        this.store = store;
        this.table = table;
        this.storeThread = storeThread;
        rules = context.rules();
        textHooks = queueOf(rules.hook());
        questionHooks = queueOf(rules.onQuestion());
    }

    private @Nullable HookQueue queueOf(@Nullable Hook hook) {
        return hook == null ? null : new HookQueue(hook, context.loop());
    }

    private List<String> commands(boolean relaying) {
        List<String> commands = new ArrayList<>();
        if (relaying) {
            commands.add(RELAY);
        }
        if (rules.hook() != null) {
            commands.add(rules.hook().commandLine());
        }
        return commands;
    }

    /** Does what a dead or stopped listener has left. */
    void resume() {
        List<String> commands = commands(rules.has(ListenerRules.Feature.RELAY));
        if (!commands.isEmpty()) {
            isResuming = true;
            write(
                    tx -> {
                        int dropped = table.dropOld(tx);
                        if (dropped > 0) {
                            String loss = "dropped " + Wording.count(dropped, "text")
                                    + " that an earlier listener left more than 24 hours ago";
                            context.notices().warn(loss);
                            recordLoss("the listener " + loss);
                        }
                        List<TaskTable.Task> left = new ArrayList<>();
                        for (String command : commands) {
                            left.addAll(table.adopt(tx, command, false));
                        }
                        return left;
                    },
                    this::resumed);
        }
        lookForEndedQuestions();
    }

    private void resumed(List<TaskTable.Task> left) {
        startAdopted(left);
        isResuming = false;
        behindResume.forEach(Runnable::run);
        behindResume.clear();
    }

    /** Call it whenever a question may have ended. */
    void lookForEndedQuestions() {
        Hook hook = rules.onQuestion();
        if (hook != null) {
            write(
                    tx -> {
                        table.subscribe(tx, hook.commandLine());
                        return table.adopt(tx, hook.commandLine(), true);
                    },
                    this::startAdopted);
        }
    }

    private void startAdopted(List<TaskTable.Task> tasks) {
        tasks.sort(Comparator.comparingLong(TaskTable.Task::id));
        for (TaskTable.Task task : tasks) {
            if (task instanceof TaskTable.QuestionTask ended) {
                startQuestionHook(ended);
            } else if (task instanceof TaskTable.TextTask left) {
                Received text = Received.textOrNull(
                        context.network().target(left.datagram().source()), left.datagram());
                if (text != null) {
                    context.notices()
                            .note("Taking up the text from " + text.from() + " that an earlier listener left.");
                    startStored(text, left);
                }
            }
        }
    }

    /** Makes room for a text's tasks. Returns null if there is none. */
    @Nullable
    Reservation reserve(Received text) {
        boolean relaying = rules.has(ListenerRules.Feature.RELAY) && Responder.addressee(text) != null;
        List<String> commands = commands(relaying);
        int backlog = reserved + behindResume.size() + (textHooks == null ? 0 : textHooks.size());
        boolean backlogFull = !commands.isEmpty() && backlog >= HookQueue.BACKLOG;
        boolean sends = relaying || rules.has(ListenerRules.Feature.REPLY);
        if (backlogFull || (sends && !responder.hasRoom()) || (relaying && !responder.mayRelay(text))) {
            return null;
        }
        return new Reservation(commands);
    }

    /** The room for one text's tasks, while the text is being stored. */
    final class Reservation {
        private final List<String> commands;

        private Reservation(List<String> commands) {
            this.commands = commands;
            reserved += commands.isEmpty() ? 0 : 1;
        }

        List<String> commands() {
            return commands;
        }

        /** The verdict is told once whether the text has been taken, and so may be acknowledged. */
        void start(Inbox.Entry entry, Inbox.Result result, Consumer<Boolean> verdict) {
            reserved -= commands.isEmpty() ? 0 : 1;
            List<TaskTable.TextTask> stored = result.tasks();
            if (stored == null && !commands.isEmpty()) {
                startUnstored(entry, result.messageId(), verdict);
                return;
            }
            verdict.accept(true);
            for (TaskTable.TextTask task : requireNonNullElse(stored, List.<TaskTable.TextTask>of())) {
                if (isResuming) {
                    behindResume.add(() -> startStored(entry.text(), task));
                } else {
                    startStored(entry.text(), task);
                }
            }
        }
    }

    private void startStored(Received text, TaskTable.TextTask task) {
        Target addressee = Responder.addressee(text);
        if (!task.command().equals(RELAY) && textHooks != null) {
            textHooks.add(
                    text.from().id(),
                    new StoredRun(
                            task,
                            "the hook for " + text.from(),
                            input(text, task.messageId()),
                            output -> useOutput(text, output)));
        } else if (addressee != null && !stopped) {
            responder.relay(text, addressee, () -> update(tx -> table.finish(tx, task.id())));
        }
    }

    /** The radio's next try stands in for a rerun, so a deferred hook only leaves its text unacknowledged. */
    private void startUnstored(Inbox.Entry entry, String messageId, Consumer<Boolean> verdict) {
        Received text = entry.text();
        Runnable relayAndAcknowledge = () -> {
            if (entry.commands().contains(RELAY) && !stopped) {
                responder.relay(text, requireNonNull(Responder.addressee(text)), () -> verdict.accept(!stopped));
            } else {
                verdict.accept(!stopped);
            }
        };
        if (textHooks == null) {
            relayAndAcknowledge.run();
            return;
        }
        textHooks.add(text.from().id(), new HookQueue.Entry() {
            @Override
            public Hook.Input input() {
                return Tasks.this.input(text, messageId);
            }

            @Override
            public boolean ended(Hook.Result result) {
                if (result.status() == Hook.Status.DEFERRED) {
                    verdict.accept(false);
                } else {
                    relayAndAcknowledge.run();
                }
                report("the hook for " + text.from(), result, output -> useOutput(text, output));
                return false;
            }
        });
    }

    private void startQuestionHook(TaskTable.QuestionTask task) {
        Question question = task.question();

        if (task.age().compareTo(TaskTable.LIFE) > 0) {
            update(tx -> table.finish(tx, task.id()));
            return;
        }

        var input = new Hook.Input(question.text(), task.variables(), false, context.notices()::note);
        requireNonNull(questionHooks)
                .add(
                        question.number(),
                        new StoredRun(task, "--on-question for #" + question.number(), input, output -> {}));
    }

    /** A hook whose task is stored, and so is run until it has an outcome or is too old. */
    private final class StoredRun implements HookQueue.Entry {
        private final long taskId;
        private final String name;
        private final Hook.Input input;
        private final Consumer<String> useOutput;
        private final Instant expires;
        private boolean deferred;

        StoredRun(TaskTable.Task task, String name, Hook.Input input, Consumer<String> useOutput) {
            this.name = name;
            this.input = input;
            this.useOutput = useOutput;
            taskId = task.id();
            expires = context.clock().instant().plus(TaskTable.LIFE).minus(task.age());
        }

        @Override
        public Hook.Input input() {
            return input;
        }

        @Override
        public boolean ended(Hook.Result result) {
            boolean wantsRerun = result.status() == Hook.Status.DEFERRED;
            if (wantsRerun && context.clock().instant().isBefore(expires)) {
                defer(result.detail());
                return true;
            }
            if (deferred) {
                deferredCount--;
            }
            if (wantsRerun) {
                recordLoss(name + " was given up after 24 hours");
            }
            update(tx -> table.finish(tx, taskId));
            report(
                    name,
                    wantsRerun
                            ? new Hook.Result(Hook.Status.FAILED, result.detail() + ", and is given up after 24 hours")
                            : result,
                    useOutput);
            return false;
        }

        /** One warning stands for all the hooks that are deferred at the same time. */
        private void defer(String reason) {
            if (deferred) {
                return;
            }
            deferred = true;
            update(tx -> table.defer(tx, taskId, reason));
            if (deferredCount++ == 0) {
                context.notices().warn(name + " " + reason + "; it is run again for up to 24 hours");
            }
        }
    }

    private void recordLoss(String message) {
        new TroubleRecord(store.folder(), store.machineClock()).add(Trouble.LOST_HOOK, message);
    }

    private boolean repliesTo(Received text) {
        return rules.has(ListenerRules.Feature.REPLY) && !text.isForGroup();
    }

    private Hook.Input input(Received text, String messageId) {
        return new Hook.Input(text.body(), text.variables(messageId), repliesTo(text), context.notices()::note);
    }

    private void report(String name, Hook.Result result, Consumer<String> useOutput) {
        if (result.status() != Hook.Status.SUCCEEDED) {
            context.notices().warn(name + " " + result.detail());
        } else if (!result.detail().isEmpty()) {
            useOutput.accept(result.detail());
        }
    }

    private void useOutput(Received text, String output) {
        if (repliesTo(text)) {
            responder.reply(text, output);
        } else {
            context.notices().note("hook: " + text.from() + "  " + SafeText.line(output));
        }
    }

    /** What a stopped listener has cut short stays stored as it was, for the next. */
    private void update(Store.Work<Integer> work) {
        if (!stopped) {
            write(work, changed -> {});
        }
    }

    /** Does some work as soon as the store allows it. */
    private <T> void write(Store.Work<T> work, Consumer<T> then) {
        storing++;
        context.loop()
                .offload(
                        storeThread,
                        () -> store.write(Store.Durability.KILL, work),
                        result -> {
                            storing--;
                            then.accept(result);
                        },
                        fault -> {
                            storing--;
                            LOG.debug("cannot use the table of hooks: ", fault.getMessage());
                            context.loop().schedule(RETRY_INTERVAL, () -> write(work, then));
                        });
    }

    /** Whether no text's hook is running or ready to. Deferred ones, and the texts behind them, are left to the next listener. */
    boolean isIdle() {
        return reserved == 0 && behindResume.isEmpty() && (textHooks == null || textHooks.isIdle());
    }

    /** Whether each question that is known to have ended has had its hook. */
    boolean hasRunQuestionHooks() {
        return questionHooks == null || (storing == 0 && questionHooks.isIdle());
    }

    /** Ends the hooks that are running, and says what is left undone. */
    void stop() {
        stopped = true;
        if (questionHooks != null) {
            questionHooks.stop();
        }
        if (textHooks == null) {
            return;
        }
        textHooks.stop();
        if (textHooks.size() > 0) {
            context.notices()
                    .warn("stopped before the hook had finished with " + Wording.count(textHooks.size(), "text")
                            + "; the next listener with the same --exec runs those that were acknowledged");
        }
    }
}
