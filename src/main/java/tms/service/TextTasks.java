package tms.service;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.outbox.TaskStore;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.strings.Choices;
import tms.strings.Notices;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.system.StateFolder;

/** What a text leads to: its hook, and its relaying. Each is in the journal until it has ended, so it is done at least once. */
final class TextTasks {
    /** Stands for relaying in the journal, where a hook has its command. */
    private static final String RELAY = "";

    private final ListenerRules rules;
    private final Responder responder;
    private final @Nullable TaskStore taskStore;
    private final HookQueue hooks;
    private final Notices notices;
    private final Random random = new Random();
    private boolean warned;
    private boolean stopped;

    /** With no journal, or one that cannot be written, what a listener leaves undone is lost. */
    TextTasks(ListenerRules rules, Responder responder, @Nullable TaskStore taskStore, Executor home, Notices notices) {
        this.rules = rules;
        this.responder = responder;
        this.taskStore = taskStore;
        this.notices = notices;
        hooks = new HookQueue(home);
    }

    private List<String> commands(boolean relaying) {
        List<String> commands = new ArrayList<>(relaying ? List.of(RELAY) : List.of());
        if (rules.hook() != null) {
            commands.add(rules.hook().commandLine());
        }
        return commands;
    }

    /** Does what a dead or stopped listener has left, and tells of each text with the time at which it came. */
    void resume(Network network, BiConsumer<Received, Instant> resumed) {
        List<String> commands = commands(rules.relay());
        try {
            for (TaskStore.StoredTask chore : taskStore == null || commands.isEmpty()
                    ? List.<TaskStore.StoredTask>of()
                    : taskStore.inherit(commands, notices)) {
                Arrival.Datagram datagram = chore.datagram();
                var text = new Received(network.target(datagram.source()), datagram, datagram.pdu());
                if (text.pdu() instanceof Text || text.pdu() instanceof PlainText) {
                    notices.note("Taking up the text from " + text.from() + " that an earlier listener left.");
                    resumed.accept(text, chore.received());
                    start(chore.command(), text, chore.messageId(), chore.id());
                }
            }
        } catch (IOException | MalformedException e) {
            cannotStore(e);
        }
    }

    /** Returns false, having done nothing, if there is no room for them. */
    boolean take(Received text) {
        boolean relaying = rules.relay() && Responder.addressee(text) != null;
        boolean full = (rules.hook() != null && hooks.size() >= HookQueue.BACKLOG)
                || ((rules.reply() || relaying) && !responder.hasRoom());
        if (full || (relaying && !responder.mayRelay(text))) {
            return false;
        }
        List<String> commands = commands(relaying);
        String messageId = HexFormat.of().toHexDigits(random.nextLong());
        List<Long> ids = List.of();
        try {
            ids = taskStore == null || commands.isEmpty() ? ids : taskStore.add(messageId, commands, text.datagram());
        } catch (IOException e) {
            cannotStore(e);
        }
        for (int i = 0; i < commands.size(); i++) {
            start(commands.get(i), text, messageId, ids.isEmpty() ? null : ids.get(i));
        }
        return true;
    }

    private void start(String command, Received text, String messageId, @Nullable Long id) {
        Target addressee = Responder.addressee(text);
        if (!command.equals(RELAY) && rules.hook() != null) {
            run(rules.hook(), text, messageId, id);
        } else if (addressee != null && rules.relay()) {
            responder.relay(text, addressee, () -> strikeOff(id));
        }
    }

    private void run(Hook hook, Received text, String messageId, @Nullable Long id) {
        Map<String, String> variables = Map.of(
                "TMS_MSG_ID",
                messageId,
                "TMS_MSG_FROM",
                ListenerRules.idOf(text.from()),
                "TMS_MSG_TO",
                text.datagram().to() == null ? "" : text.datagram().to().toString(),
                "TMS_MSG_SEQ",
                text.pdu() instanceof Text motorola ? Integer.toString(motorola.seq()) : "",
                "TMS_MSG_SUBJECT",
                text.pdu() instanceof Text motorola ? motorola.subject().replace("\0", "") : "",
                "TMS_MSG_FORMAT",
                Choices.name(text.format()));
        boolean replying = rules.reply() && !text.isForGroup();
        hooks.add(text.from().id(), () -> hook.run(text.body(), variables, replying, notices::note), run -> {
            strikeOff(id);
            if (run.failure() != null) {
                notices.warn("the hook for " + text.from() + " " + run.failure());
            } else if (replying && !run.output().isEmpty()) {
                responder.reply(text, text.format(), run.output());
            } else if (!run.output().isEmpty()) {
                notices.note("hook: " + text.from() + "  " + SafeText.line(run.output()));
            }
        });
    }

    private void strikeOff(@Nullable Long id) {
        try {
            if (taskStore != null && id != null && !stopped) {
                taskStore.strikeOff(id);
            }
        } catch (IOException e) {
            cannotStore(e);
        }
    }

    private void cannotStore(Exception cause) {
        if (!warned) {
            warned = true;
            notices.warn("texts cannot be stored, so those that are not done with when this listener ends are lost: "
                    + (cause instanceof FileSystemException file ? file.getFile() + ": " : "")
                    + StateFolder.cause(cause));
        }
    }

    boolean isEmpty() {
        return hooks.size() == 0;
    }

    /** Ends the hooks that are running, and says what is left undone. */
    void stop() {
        stopped = true;
        hooks.stop();
        if (rules.hook() != null) {
            rules.hook().stop();
        }
        if (hooks.size() > 0) {
            notices.warn("stopped before the hook had finished with " + Wording.count(hooks.size(), "text")
                    + (taskStore == null || warned ? "" : "; the next listener with the same --exec runs it"));
        }
    }
}
