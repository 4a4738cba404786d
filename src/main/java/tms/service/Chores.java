package tms.service;

import java.util.Map;
import java.util.concurrent.Executor;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.text.Choices;
import tms.text.Notices;
import tms.text.Safe;
import tms.text.Words;

/** What a text leads to: its hook, and its relaying. */
final class Chores {
    private final ListenerRules rules;
    private final Responder responder;
    private final HookQueue hooks;
    private final Notices notices;

    Chores(ListenerRules rules, Responder responder, Executor home, Notices notices) {
        this.rules = rules;
        this.responder = responder;
        this.notices = notices;
        hooks = new HookQueue(home);
    }

    /** Returns false, having done nothing, if there is no room for them. */
    boolean take(Received text) {
        Hook hook = rules.hook();
        Target addressee = rules.relay() ? Responder.addressee(text) : null;
        boolean full = (hook != null && hooks.size() >= HookQueue.BACKLOG)
                || ((rules.reply() || addressee != null) && !responder.hasRoom());
        if (full || (addressee != null && !responder.mayRelay(text))) {
            return false;
        }
        if (addressee != null) {
            responder.relay(text, addressee, () -> {});
        }
        if (hook != null) {
            run(hook, text);
        }
        return true;
    }

    private void run(Hook hook, Received text) {
        Map<String, String> variables = Map.of(
                "TMS_MSG_FROM",
                ListenerRules.idOf(text.from()),
                "TMS_MSG_SEQ",
                text.pdu() instanceof Text motorola ? Integer.toString(motorola.seq()) : "",
                "TMS_MSG_SUBJECT",
                text.pdu() instanceof Text motorola ? motorola.subject().replace("\0", "") : "",
                "TMS_MSG_FORMAT",
                Choices.name(text.format()));
        boolean replying = rules.reply() && !text.isForGroup();
        hooks.add(text.from().id(), () -> hook.run(text.body(), variables, replying, notices::note), run -> {
            if (run.failure() != null) {
                notices.warn("the hook for " + text.from() + " " + run.failure());
            } else if (replying && !run.output().isEmpty()) {
                responder.reply(text, text.format(), run.output());
            } else if (!run.output().isEmpty()) {
                notices.note("hook: " + text.from() + "  " + Safe.line(run.output()));
            }
        });
    }

    boolean isEmpty() {
        return hooks.size() == 0;
    }

    /** Ends the hooks that are running, and says what is left undone. */
    void stop() {
        hooks.stop();
        if (rules.hook() != null) {
            rules.hook().stop();
        }
        if (hooks.size() > 0) {
            notices.warn("stopped before the hook had finished with " + Words.count(hooks.size(), "text"));
        }
    }
}
