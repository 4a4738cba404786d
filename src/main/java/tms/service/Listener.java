package tms.service;

import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import tms.capture.layer.Event;
import tms.cli.output.Terminal;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.message.Format;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UnknownPdu;
import tms.text.Choices;
import tms.text.Safe;
import tms.text.Words;

/** Deals with each datagram: it is written out first, then handed on, and only then acknowledged. */
public final class Listener {
    /** More than this in a minute would bury everything else on standard error. */
    private static final int WARNINGS_A_MINUTE = 60;

    private final ListenerRules rules;
    private final Responder responder;
    private final HookQueue hooks;
    private final Consumer<Event> printer;
    private final Terminal terminal;
    private final Repeats repeats;
    private final RateLimit warnings;
    private long texts;
    private long unsaid;

    public Listener(
            ListenerRules rules,
            Responder responder,
            Executor home,
            Consumer<Event> printer,
            Terminal terminal,
            InstantSource clock) {
        this.rules = rules;
        this.responder = responder;
        this.printer = printer;
        this.terminal = terminal;
        hooks = new HookQueue(home);
        repeats = new Repeats(clock);
        warnings = new RateLimit(clock, WARNINGS_A_MINUTE);
    }

    public void arrived(Arrival.Datagram datagram, BiConsumer<Endpoint, Pdu> answer) {
        Endpoint back = rules.back(datagram);
        if (!rules.heeds(back.target())) {
            return;
        }
        Pdu pdu;
        try {
            pdu = datagram.pdu();
        } catch (MalformedException e) {
            warn("a malformed datagram from " + back.target() + ": " + e.getMessage());
            return;
        }
        Pdu response = null;
        if (pdu instanceof Text || pdu instanceof PlainText) {
            boolean taken = take(datagram, pdu);
            response = taken && rules.acknowledge() && pdu instanceof Text text && text.ackRequested()
                    ? new Ack(text.seq(), false)
                    : null;
        } else if (!(pdu instanceof UnknownPdu) && !hasCount()) {
            print(datagram, pdu);
            response = pdu instanceof Availability && rules.acknowledge() ? new Ack(null, false) : null;
            if (pdu instanceof Ars ars
                    && ars.kind() == Ars.Kind.REGISTER
                    && datagram.localPort() == Port.ARS.number()) {
                answer.accept(back, Ars.of(Ars.Kind.REGISTERED));
                if (rules.announce()) {
                    responder.announce(datagram.source());
                }
            }
        }
        if (response != null) {
            answer.accept(back, response);
        }
    }

    /** Returns whether the text has been dealt with, now or before. If not, the radio's next try gets its chance. */
    private boolean take(Arrival.Datagram datagram, Pdu pdu) {
        Repeats.Entry entry = repeats.of(datagram.source(), pdu);
        if (entry.handled() || hasCount()) {
            return entry.handled();
        }
        if (!entry.printed()) {
            print(datagram, pdu);
            entry.markPrinted();
        }
        Endpoint sender = rules.back(datagram);
        Hook hook = rules.hook();
        Target addressee = rules.relay() && pdu instanceof Text text ? Responder.addressee(text) : null;
        boolean full = (hook != null && hooks.size() >= HookQueue.BACKLOG)
                || ((rules.reply() || addressee != null) && !responder.hasRoom());
        if (full || (addressee != null && !responder.relay(sender, (Text) pdu, addressee))) {
            warn("too busy for the text from " + sender.target()
                    + "; it is not acknowledged, so that the radio tries again");
            return false;
        }
        if (hook != null) {
            run(hook, sender, pdu);
        }
        entry.markHandled();
        texts++;
        return true;
    }

    private void run(Hook hook, Endpoint sender, Pdu pdu) {
        Target from = sender.target();
        Format format = pdu instanceof Text ? Format.MOTOROLA : Format.DMR_STANDARD;
        String body = pdu instanceof Text text ? text.body() : ((PlainText) pdu).body();
        Map<String, String> variables = Map.of(
                "TMS_MSG_FROM", ListenerRules.idOf(from),
                "TMS_MSG_SEQ", pdu instanceof Text text ? Integer.toString(text.seq()) : "",
                "TMS_MSG_FORMAT", Choices.name(format));
        hooks.add(from.id(), () -> hook.run(body, variables, rules.reply()), run -> {
            if (run.failure() != null) {
                terminal.warn("the hook for " + from + " " + run.failure());
            } else if (rules.reply() && !run.output().isEmpty()) {
                responder.reply(sender, format, run.output());
            } else if (!run.output().isEmpty()) {
                terminal.note("hook: " + from + "  " + Safe.line(run.output()));
            }
        });
    }

    private void print(Arrival.Datagram datagram, Pdu pdu) {
        var origin = new Event.Origin(0, Instant.now().truncatedTo(ChronoUnit.MILLIS));
        var parties = new Event.Parties(rules.back(datagram).target(), null, datagram.localPort());
        printer.accept(new Event(origin, parties, new Event.Payload(pdu), datagram.payload()));
    }

    /** Warns, unless there have been too many warnings. */
    public void warn(String message) {
        if (warnings.allow(0, 1)) {
            terminal.warn(message + (unsaid == 0 ? "" : " (and " + unsaid + " warnings not shown)"));
            unsaid = 0;
        } else {
            unsaid++;
        }
    }

    /** Whether it has taken as many texts as it was to. */
    public boolean hasCount() {
        return texts >= rules.count();
    }

    /** Whether it has its count, and the hooks and replies that follow from it are done. */
    public boolean isDone() {
        return hasCount() && hooks.size() == 0 && responder.isEmpty();
    }

    /** Ends the hooks that are running, and says what is left undone. */
    public void stop() {
        hooks.stop();
        Hook hook = rules.hook();
        if (hook != null) {
            hook.stop();
        }
        if (hooks.size() > 0) {
            terminal.warn("stopped before the hook had finished with " + Words.count(hooks.size(), "text"));
        }
        if (unsaid > 0) {
            terminal.warn(unsaid + " more warnings were not shown");
        }
    }
}
