package tms.service;

import java.time.Instant;
import java.time.InstantSource;
import java.util.function.Consumer;
import tms.link.Arrival;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UnknownPdu;
import tms.strings.Notices;

/** Deals with each datagram: it is written out first, then handed on, and only then acknowledged. */
final class Listener {
    private final ListenerRules rules;
    private final Network network;
    private final Responder responder;
    private final TextTasks tasks;
    private final ServiceLog log;
    private final Notices notices;
    private final DuplicateFilter duplicates;
    private long texts;

    Listener(
            ListenerRules rules,
            Network network,
            Responder responder,
            TextTasks tasks,
            ServiceLog log,
            Notices notices,
            InstantSource clock) {
        this.rules = rules;
        this.network = network;
        this.responder = responder;
        this.tasks = tasks;
        this.log = log;
        this.notices = notices;
        duplicates = new DuplicateFilter(clock);
    }

    /** Takes up what an earlier listener left. It may have died before acknowledging, and then the radio will try again. */
    void resume() {
        tasks.resume(network, (text, time) -> {
            if (time.isAfter(Instant.now().minus(DuplicateFilter.WINDOW))) {
                duplicates.of(text.datagram().source(), text.pdu()).markHandled();
            }
        });
    }

    /** Passing a PDU to the answer sends it back. */
    void arrived(Arrival.Datagram datagram, Consumer<Pdu> answer) {
        Target from = network.target(datagram.source());
        if (!rules.heeds(from)) {
            return;
        }
        Received received;
        try {
            received = new Received(from, datagram, datagram.pdu());
        } catch (MalformedException e) {
            notices.warn("a malformed datagram from " + from + ": " + e.getMessage());
            return;
        }
        Pdu pdu = received.pdu();
        boolean answering = rules.acknowledge() && !received.isForGroup();
        if (pdu instanceof Text || pdu instanceof PlainText) {
            if (take(received) && answering && pdu instanceof Text text && text.ackRequested()) {
                answer.accept(new Ack(text.seq(), false));
            }
        } else if (!(pdu instanceof UnknownPdu) && !hasCount()) {
            log.received(received);
            if (pdu instanceof Availability && answering) {
                answer.accept(new Ack(null, false));
            } else if (pdu instanceof Ars ars && ars.kind() == Ars.Kind.REGISTER) {
                register(received, answer);
            }
        }
    }

    private void register(Received registration, Consumer<Pdu> answer) {
        Arrival.Datagram datagram = registration.datagram();
        duplicates.forget(datagram.source());
        if (datagram.via().localPort() == Port.ARS.number() && !registration.isForGroup()) {
            answer.accept(Ars.answerTo(datagram.payload()));
            if (rules.announce()) {
                responder.announce(registration);
            }
        }
    }

    /** Returns whether the text has been dealt with, now or before. If not, the radio's next try gets its chance. */
    private boolean take(Received text) {
        DuplicateFilter.Entry entry = duplicates.of(text.datagram().source(), text.pdu());
        if (entry.handled() || hasCount()) {
            return entry.handled();
        }
        if (!entry.printed()) {
            log.received(text);
            entry.markPrinted();
        }
        if (!tasks.take(text)) {
            notices.warn("too busy for the text from " + text.from()
                    + "; it is not acknowledged, so that the radio tries again");
            return false;
        }
        entry.markHandled();
        texts++;
        return true;
    }

    /** Whether it has taken as many texts as it was to. */
    boolean hasCount() {
        return texts >= rules.count();
    }

    /** Whether it has its count, and the hooks and replies that follow from it are done. */
    boolean isDone() {
        return hasCount() && tasks.isEmpty() && responder.isEmpty();
    }
}
