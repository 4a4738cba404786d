package tms.listen;

import java.io.UncheckedIOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.UnknownPdu;
import tms.sharing.DatagramReceiver;
import tms.system.Log;
import tms.system.Worker;

/**
 * Deals with each datagram: it is printed first, then recorded, then its tasks are stored, and only then is it
 * confirmed.
 */
final class Listener implements DatagramReceiver {
    private static final Log LOG = Log.of(Listener.class);

    /** While the output is blocked, datagrams past this many are dropped, unconfirmed. */
    private static final int MAX_UNPRINTED = 20_000;

    private final ListenerRules rules;
    private final ListenerContext context;
    private final Responder responder;
    private final TextTasks tasks;
    private final ServiceLog log;
    private final Worker output;
    private final DuplicateFilter duplicates;
    private final @Nullable InboxWriter inbox;
    private int unprinted;
    private long inProgress;
    private long taken;
    private boolean stopped;

    /** What follows from a text. With no inbox, none is recorded or taken for an answer. */
    record Handlers(@Nullable InboxWriter inbox, TextTasks tasks, Responder responder) {}

    /** The worker is the one that may wait for standard output. */
    Listener(ListenerContext context, Handlers handlers, ServiceLog log, Worker output) {
        this.context = context;
        this.log = log;
        this.output = output;
        inbox = handlers.inbox;
        tasks = handlers.tasks;
        responder = handlers.responder;
        rules = context.rules();
        duplicates = new DuplicateFilter(context.clock());
    }

    @Override
    public void arrived(Arrival.Datagram datagram, long arrivalId, Confirmation confirmation) {
        Target from = context.network().target(datagram.source());
        if (stopped) {
            return;
        }
        if (!rules.accepts(from)) {
            LOG.debug("passing over the datagram from ", from, ", unless it answers a question");
            takeIfAnswer(from, datagram, arrivalId, confirmation);
            return;
        }
        Received received;
        try {
            received = new Received(from, datagram, datagram.pdu());
        } catch (MalformedException e) {
            context.notices().warn("a malformed datagram from " + from + ": " + e.getMessage());
            return;
        }
        Pdu pdu = received.pdu();
        LOG.debug("the datagram from ", from, " is ", pdu);
        if (received.isText()) {
            onText(received, arrivalId, confirmation);
        } else if (!(pdu instanceof UnknownPdu) && hasRoom()) {
            onControl(received, confirmation);
        }
    }

    /** A listener escalates every question, whatever its {@code --from}. */
    private void takeIfAnswer(Target from, Arrival.Datagram datagram, long arrivalId, Confirmation confirmation) {
        Received text = Received.textOrNull(from, datagram);
        if (text != null && inbox != null) {
            inbox.take(text, arrivalId, false, isAnswer -> {
                if (isAnswer && confirms(text)) {
                    confirmation.send(text.acknowledgement());
                }
            });
        }
    }

    private boolean hasRoom() {
        return taken + inProgress < rules.count() && unprinted < MAX_UNPRINTED;
    }

    private boolean confirms(Received received) {
        return rules.has(ListenerRules.Feature.ACKNOWLEDGE) && !received.isForGroup();
    }

    private void onText(Received received, long arrivalId, Confirmation confirmation) {
        IncomingText text = duplicates.lookUp(received.datagram(), received.pdu());
        boolean begins = text.isOpen() && hasRoom();
        boolean prints = begins && text.begin();
        if (confirms(received)) {
            text.confirmWhenTaken(() -> confirmation.send(received.acknowledgement()));
        }
        if (!begins) {
            LOG.debug(
                    text.isOpen() ? "it is not taken: --count is reached, or the output is blocked" : "it is a repeat");
            return;
        }
        inProgress++;
        Runnable next = () -> startTasks(received, text);
        InboxWriter writer = inbox;
        if (!prints) {
            next.run();
        } else if (writer == null) {
            print(received, next);
        } else {
            Inbox.Identity identity = writer.identify(received, arrivalId);
            print(received, () -> writer.record(received, identity, next));
        }
    }

    private void startTasks(Received received, IncomingText text) {
        TextTasks.Verdict verdict = wasTaken -> {
            inProgress--;
            if (wasTaken) {
                taken++;
            }
            text.end(wasTaken);
        };
        if (!tasks.take(received, text.identity(received.datagram()), verdict)) {
            context.notices()
                    .warn("too busy for the text from " + received.from()
                            + "; it is not acknowledged, so that the radio tries again");
            verdict.taken(false);
        }
    }

    private void onControl(Received received, Confirmation confirmation) {
        Arrival.Datagram datagram = received.datagram();
        boolean registers = received.pdu() instanceof Ars ars && ars.kind() == Ars.Kind.REGISTER;
        if (registers) {
            duplicates.forget(datagram.source());
        }
        print(received, () -> {
            if (registers) {
                onRegistration(received, confirmation);
            } else if (confirms(received) && received.pdu() instanceof Availability) {
                confirmation.send(new Ack(null, false));
            } else if (confirms(received)) {
                confirmation.send(null);
            }
        });
    }

    private void onRegistration(Received registration, Confirmation confirmation) {
        Arrival.Datagram datagram = registration.datagram();
        tasks.forgetRepeats(datagram.source());
        if (inbox != null) {
            inbox.forgetRepeats(datagram.source());
        }
        if (datagram.via().localPort() == Port.ARS.number() && !registration.isForGroup()) {
            confirmation.send(Ars.answerTo(datagram.payload()));
            if (rules.has(ListenerRules.Feature.ANNOUNCE)) {
                responder.announce(registration);
            }
        }
    }

    /** A failure to print ends the listener, with the datagram unconfirmed. */
    private void print(Received received, Runnable printed) {
        unprinted++;
        Instant time = Instant.now();
        Worker.Task<Received> task = () -> {
            log.received(received, time);
            return received;
        };
        output.submit(
                task,
                done -> {
                    unprinted--;
                    printed.run();
                },
                fault -> {
                    throw new UncheckedIOException(fault);
                });
    }

    void stop() {
        stopped = true;
    }

    /** Whether a text has yet to be printed or recorded. */
    boolean isWriting() {
        return unprinted > 0 || (inbox != null && !inbox.isIdle());
    }

    /** Whether {@code --count} is reached. */
    boolean hasCount() {
        return taken >= rules.count();
    }

    /** Whether {@code --count} is reached, and the hooks and replies of those texts are done. */
    boolean isDone() {
        return hasCount() && tasks.isIdle() && responder.isEmpty();
    }
}
