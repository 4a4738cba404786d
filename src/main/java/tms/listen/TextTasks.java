package tms.listen;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.hook.Hook;
import tms.hook.HookQueue;
import tms.hook.TaskStorage;
import tms.hook.TaskStore;
import tms.link.Arrival;
import tms.protocol.Target;
import tms.strings.SafeText;
import tms.strings.Wording;

/**
 * What a text leads to: its hook, and its relaying. Each is done at least once for a text that is acknowledged, since
 * it is either stored before the acknowledgement or has ended before it.
 */
final class TextTasks {
    /** Stands for relaying in the store, where a hook has its command. */
    private static final String RELAY = "";

    /** Is told once whether a text has been taken, and so may be acknowledged. */
    @FunctionalInterface
    interface Verdict {
        void taken(boolean taken);
    }

    private final ListenerContext context;
    private final ListenerRules rules;
    private final Responder responder;
    private final @Nullable TaskStorage storage;
    private final @Nullable HookQueue hooks;
    private int beingStored;
    private int deferredCount;
    private boolean stopped;

    /** With no storage, tasks are only kept in memory. */
    TextTasks(ListenerContext context, Responder responder, @Nullable TaskStorage storage) {
        this.context = context;
        this.responder = responder;
        this.storage = storage;
        rules = context.rules();
        Hook hook = rules.hook();
        hooks = hook == null ? null : new HookQueue(hook, context.loop());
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
        if (storage != null && !commands.isEmpty()) {
            storage.inherit(commands, this::resume);
        }
    }

    private void resume(TaskStore.Inheritance inheritance) {
        if (inheritance.dropped() > 0) {
            context.notices()
                    .warn("dropped " + Wording.count(inheritance.dropped(), "text")
                            + " that an earlier listener left more than 24 hours ago");
        }
        for (TaskStore.StoredTask task : inheritance.tasks()) {
            Arrival.Datagram datagram = task.datagram();
            Received text = Received.textOrNull(context.network().target(datagram.source()), datagram);
            if (text != null) {
                context.notices().note("Taking up the text from " + text.from() + " that an earlier listener left.");
                startStored(text, task);
            }
        }
    }

    /** Returns false, having done nothing, if there is no room for its tasks. */
    boolean take(Received text, TaskStore.Incoming identity, Verdict verdict) {
        boolean relaying = rules.has(ListenerRules.Feature.RELAY) && Responder.addressee(text) != null;
        boolean backlogFull = beingStored + (hooks == null ? 0 : hooks.size()) >= HookQueue.BACKLOG;
        boolean sends = relaying || rules.has(ListenerRules.Feature.REPLY);
        if (backlogFull || (sends && !responder.hasRoom()) || (relaying && !responder.mayRelay(text))) {
            return false;
        }
        List<String> commands = commands(relaying);
        if (storage == null || commands.isEmpty()) {
            verdict.taken(true);
            for (String command : commands) {
                startStored(
                        text,
                        new TaskStore.StoredTask(0, identity.messageId(), command, text.datagram(), Duration.ZERO));
            }
            return true;
        }
        beingStored++;
        storage.add(
                identity,
                commands,
                stored -> {
                    beingStored--;
                    verdict.taken(true);
                    stored.forEach(task -> startStored(text, task));
                },
                () -> {
                    beingStored--;
                    startUnstored(text, identity.messageId(), relaying, verdict);
                });
        return true;
    }

    private void startStored(Received text, TaskStore.StoredTask task) {
        Target addressee = Responder.addressee(text);
        if (!task.command().equals(RELAY) && hooks != null) {
            hooks.add(text.from().id(), new StoredHook(text, task));
        } else if (addressee != null && !stopped) {
            responder.relay(text, addressee, () -> update(store -> store.finish(task.id())));
        }
    }

    /** The radio's next try stands in for a rerun, so a deferred hook only leaves its text unacknowledged. */
    private void startUnstored(Received text, String messageId, boolean relaying, Verdict verdict) {
        Runnable relayAndAcknowledge = () -> {
            if (relaying && !stopped) {
                responder.relay(text, requireNonNull(Responder.addressee(text)), () -> verdict.taken(!stopped));
            } else {
                verdict.taken(!stopped);
            }
        };
        if (hooks == null) {
            relayAndAcknowledge.run();
            return;
        }
        hooks.add(text.from().id(), new HookQueue.Entry() {
            @Override
            public Hook.Input input() {
                return hookInput(text, messageId);
            }

            @Override
            public boolean ended(Hook.Result result) {
                if (result.status() == Hook.Status.DEFERRED) {
                    verdict.taken(false);
                } else {
                    relayAndAcknowledge.run();
                }
                report(text, result);
                return false;
            }
        });
    }

    /** The hook of a text that has been acknowledged, and so is run until it has an outcome or is too old. */
    private final class StoredHook implements HookQueue.Entry {
        private final Received text;
        private final TaskStore.StoredTask task;
        private final Instant expires;
        private boolean deferred;

        StoredHook(Received text, TaskStore.StoredTask task) {
            this.text = text;
            this.task = task;
            expires = context.clock().instant().plus(TaskStore.LIFE).minus(task.age());
        }

        @Override
        public Hook.Input input() {
            return hookInput(text, task.messageId());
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
            update(store -> store.finish(task.id()));
            if (wantsRerun) {
                report(text, new Hook.Result(Hook.Status.FAILED, result.detail() + ", and is given up after 24 hours"));
            } else {
                report(text, result);
            }
            return false;
        }

        /** One warning stands for all the hooks that are deferred at the same time. */
        private void defer(String reason) {
            if (deferred) {
                return;
            }
            deferred = true;
            update(store -> store.defer(task.id(), reason));
            if (deferredCount++ == 0) {
                context.notices()
                        .warn("the hook for " + text.from() + " " + reason + "; it is run again for up to 24 hours");
            }
        }
    }

    private boolean repliesTo(Received text) {
        return rules.has(ListenerRules.Feature.REPLY) && !text.isForGroup();
    }

    private Hook.Input hookInput(Received text, String messageId) {
        return new Hook.Input(text.body(), text.variables(messageId), repliesTo(text), context.notices()::note);
    }

    private void report(Received text, Hook.Result result) {
        if (result.status() != Hook.Status.SUCCEEDED) {
            context.notices().warn("the hook for " + text.from() + " " + result.detail());
        } else if (!result.detail().isEmpty() && repliesTo(text)) {
            responder.reply(text, result.detail());
        } else if (!result.detail().isEmpty()) {
            context.notices().note("hook: " + text.from() + "  " + SafeText.line(result.detail()));
        }
    }

    /** What a stopped listener has cut short stays stored as it was, for the next. */
    private void update(TaskStorage.Update update) {
        if (storage != null && !stopped) {
            storage.update(update);
        }
    }

    void forgetRepeats(int source) {
        if (!commands(rules.has(ListenerRules.Feature.RELAY)).isEmpty()) {
            update(store -> store.forgetRepeats(source));
        }
    }

    /**
     * Whether no hook is running or ready to. Deferred ones, and the texts behind them, are left to the next listener.
     */
    boolean isIdle() {
        return beingStored == 0 && (hooks == null || hooks.isIdle());
    }

    /** Ends the hooks that are running, and says what is left undone. */
    void stop() {
        stopped = true;
        if (hooks == null) {
            return;
        }
        hooks.stop();
        if (hooks.size() > 0) {
            String advice = "";
            if (storage != null) {
                advice = "; the next listener with the same --exec runs those that were acknowledged";
            }
            context.notices()
                    .warn("stopped before the hook had finished with " + Wording.count(hooks.size(), "text") + advice);
        }
    }
}
