package tms.service;

import java.io.UncheckedIOException;
import java.time.Instant;
import tms.link.Arrival;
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
import tms.sharing.DatagramReceiver;
import tms.system.Log;
import tms.system.Worker;

/** Deals with each datagram: it is printed first, then its tasks are stored, and only then is it confirmed. */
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
    private int unprinted;
    private long inProgress;
    private long taken;
    private boolean stopped;

    /** The worker is the one that may wait for standard output. */
    Listener(ListenerContext context, Responder responder, TextTasks tasks, ServiceLog log, Worker output) {
        this.context = context;
        this.responder = responder;
        this.tasks = tasks;
        this.log = log;
        this.output = output;
        rules = context.rules();
        duplicates = new DuplicateFilter(context.clock());
    }

    @Override
    public void arrived(Arrival.Datagram datagram, Confirmation confirmation) {
        Target from = context.network().target(datagram.source());
        if (stopped || !rules.accepts(from)) {
            LOG.debug("passing over the datagram from ", from);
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
        if (pdu instanceof Text || pdu instanceof PlainText) {
            onText(received, confirmation);
        } else if (!(pdu instanceof UnknownPdu) && hasRoom()) {
            onControl(received, confirmation);
        }
    }

    private boolean hasRoom() {
        return taken + inProgress < rules.count() && unprinted < MAX_UNPRINTED;
    }

    private boolean confirms(Received received) {
        return rules.has(ListenerRules.Feature.ACKNOWLEDGE) && !received.isForGroup();
    }

    private void onText(Received received, Confirmation confirmation) {
        IncomingText text = duplicates.lookUp(received.datagram(), received.pdu());
        boolean begins = text.isOpen() && hasRoom();
        boolean prints = begins && text.begin();
        if (confirms(received)) {
            Ack ack;
            if (received.wantsAcknowledgement()) {
                ack = new Ack(((Text) received.pdu()).seq(), false);
            } else {
                ack = null;
            }
            text.confirmWhenTaken(() -> confirmation.send(ack));
        }
        if (!begins) {
            LOG.debug(
                    text.isOpen() ? "it is not taken: --count is reached, or the output is blocked" : "it is a repeat");
            return;
        }
        inProgress++;
        if (prints) {
            print(received, () -> startTasks(received, text));
        } else {
            startTasks(received, text);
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

    boolean isPrinting() {
        return unprinted > 0;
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
