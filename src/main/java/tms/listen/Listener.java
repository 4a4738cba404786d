package tms.listen;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import tms.link.Arrival;
import tms.position.Lrrp;
import tms.position.Position;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.UnknownPdu;
import tms.sharing.DatagramReceiver;
import tms.station.cache.PositionStore;
import tms.system.Log;

/** Deals with each datagram: it is printed, then stored, and only then acknowledged. */
final class Listener implements DatagramReceiver {
    private static final Log LOG = Log.of(Listener.class);

    /** While the output is blocked, datagrams past this many are dropped, unconfirmed. */
    private static final int MAX_WAITING = 20_000;

    private final ListenerContext context;
    private final ListenerRules rules;
    private final Inbox inbox;
    private final Tasks tasks;
    private final Responder responder;
    private final PositionStore positions;
    private final DuplicateFilter duplicates;

    /** The datagrams other than texts that have yet to be printed. */
    private int unprinted;

    private long inProgress;
    private long taken;
    private boolean stopped;

    Listener(ListenerContext context, Inbox inbox, Tasks tasks, Responder responder, PositionStore positions) {
        this.context = context;
        this.inbox = inbox;
        this.tasks = tasks;
        this.responder = responder;
        this.positions = positions;
        rules = context.rules();
        duplicates = new DuplicateFilter(context.clock());
    }

    @Override
    public void arrived(Arrival.Datagram datagram, long arrivalId, Confirmation confirmation) {
        if (stopped || unprinted + inbox.pending() >= MAX_WAITING) {
            return;
        }
        Target from = context.network().target(datagram.source());
        if (!rules.accepts(from)) {
            LOG.debug("passing over the datagram from ", from, ", unless it answers a question");
            takeIfAnswer(from, datagram, arrivalId, confirmation);
            return;
        }
        try {
            if (datagram.isLrrp() && rules.has(ListenerRules.Feature.POSITIONS)) {
                takePosition(from, datagram);
                return;
            }
            var received = new Received(from, datagram, datagram.pdu());
            LOG.debug("the datagram from ", from, " is ", received.pdu());
            if (received.isText()) {
                takeText(received, arrivalId, confirmation);
            } else if (!(received.pdu() instanceof UnknownPdu) && wantsMore()) {
                takeControl(received, confirmation);
            }
        } catch (MalformedException e) {
            context.notices()
                    .warn("a malformed " + (datagram.isLrrp() ? "position" : "datagram") + " from " + from + ": "
                            + e.getMessage());
        }
    }

    private void takeText(Received received, long arrivalId, Confirmation confirmation) {
        IncomingText text = duplicates.lookUp(received.datagram(), received.pdu());
        boolean begins = text.isOpen() && wantsMore();
        boolean prints = begins && text.begin();
        if (confirms(received)) {
            text.confirmWhenTaken(() -> confirmation.send(received.acknowledgement()));
        }
        if (!begins) {
            LOG.debug(text.isOpen() ? "it is not taken: --count is reached" : "it is a repeat");
            return;
        }
        inProgress++;
        Tasks.Reservation room = tasks.reserve(received);
        var entry = new Inbox.Entry(
                received, arrivalId, inbox.now(), text.messageId(), true, room == null ? List.of() : room.commands());
        inbox.take(
                entry,
                () -> {
                    if (prints) {
                        context.log().received(received, entry.heard().calendar());
                    }
                },
                result -> {
                    if (room == null) {
                        context.notices()
                                .warn("too busy for the text from " + received.from()
                                        + "; it is not acknowledged, so that the radio tries again");
                        end(text, false);
                    } else {
                        room.start(entry, result, wasTaken -> {
                            end(text, wasTaken);
                            if (!received.isForGroup() && received.from().kind() == Target.Kind.RADIO) {
                                responder
                                        .announcer()
                                        .heard(
                                                received.from(),
                                                received.datagram().via().station(),
                                                false);
                            }
                        });
                    }
                });
    }

    private void end(IncomingText text, boolean wasTaken) {
        inProgress--;
        if (wasTaken) {
            taken++;
        }
        text.end(wasTaken);
    }

    /** A listener escalates every question, whatever its {@code --from}. */
    private void takeIfAnswer(Target from, Arrival.Datagram datagram, long arrivalId, Confirmation confirmation) {
        Received text = Received.textOrNull(from, datagram);
        if (text == null) {
            return;
        }
        var entry = new Inbox.Entry(
                text,
                arrivalId,
                inbox.now(),
                duplicates.lookUp(datagram, text.pdu()).messageId(),
                false,
                List.of());
        inbox.take(entry, () -> {}, result -> {
            if (result.isAnswer() && confirms(text)) {
                confirmation.send(text.acknowledgement());
            }
        });
    }

    private void takeControl(Received received, Confirmation confirmation) {
        int source = received.datagram().source();
        boolean registers = received.pdu() instanceof Ars ars && ars.kind() == Ars.Kind.REGISTER;
        Instant time = Instant.now();
        if (registers) {
            duplicates.forget(source);
        }
        print(
                () -> {
                    context.log().received(received, time);
                    if (registers) {
                        inbox.forgetRepeats(source);
                    }
                },
                () -> {
                    if (registers) {
                        answerRegistration(received, confirmation);
                    } else if (confirms(received)) {
                        confirmation.send(received.pdu() instanceof Availability ? new Ack(null, false) : null);
                    }
                });
    }

    private void answerRegistration(Received registration, Confirmation confirmation) {
        Arrival.Datagram datagram = registration.datagram();
        if (datagram.via().localPort() == Port.ARS.number() && !registration.isForGroup()) {
            confirmation.send(Ars.answerTo(datagram.payload()));
            responder.announcer().heard(registration.from(), datagram.via().station(), true);
        }
    }

    /** A report is never acknowledged. It is stored first, so that whoever has read the event finds it with {@code tms heard}. */
    private void takePosition(Target from, Arrival.Datagram datagram) throws MalformedException {
        Position position = Lrrp.decode(datagram.payload(), Fields.NONE).position();
        if (position == null) {
            return;
        }
        Instant time = Instant.now();
        print(
                () -> {
                    try {
                        positions.put(from, position);
                    } catch (IOException e) {
                        context.notices().warn(String.valueOf(e.getMessage()));
                    }
                    context.log().located(from, datagram, position, time);
                },
                () -> {});
    }

    /** A failure to print ends the listener, with the datagram unconfirmed. */
    private void print(Runnable print, Runnable printed) {
        unprinted++;
        context.loop()
                .offload(
                        context.output(),
                        () -> {
                            print.run();
                            return true;
                        },
                        done -> {
                            unprinted--;
                            printed.run();
                        },
                        fault -> {
                            throw new UncheckedIOException(fault);
                        });
    }

    private boolean wantsMore() {
        return taken + inProgress < rules.count();
    }

    private boolean confirms(Received received) {
        return rules.has(ListenerRules.Feature.ACKNOWLEDGE) && !received.isForGroup();
    }

    void stop() {
        stopped = true;
    }

    /** Whether anything has yet to be printed or stored. */
    boolean isWriting() {
        return unprinted > 0 || !inbox.isIdle();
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
