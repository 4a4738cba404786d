package tms.service;

import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Needs;
import tms.message.Composer;
import tms.outbox.Courier;
import tms.outbox.Journal;
import tms.outbox.Scope;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.sharing.MeetingPlace;
import tms.sharing.Operator;
import tms.sharing.Session;
import tms.station.Policy;
import tms.system.StateFolder;
import tms.system.SteadyClock;
import tms.text.Notices;

/** Runs a listener, from taking its ports to saying what it left undone. */
public final class TextService {
    private final MeetingPlace place;
    private final ListenerRules rules;
    private final Composer composer;
    private final Policy policy;
    private @Nullable String outboxFault;
    private boolean stopped;

    /** The composer and the policy are for what it sends. */
    public TextService(MeetingPlace place, ListenerRules rules, Composer composer, Policy policy) {
        this.place = place;
        this.rules = rules;
        this.composer = composer;
        this.policy = policy;
    }

    /** Listens until it has its count, for the given time, or until it is stopped. Returns whether it has its count. */
    public boolean run(@Nullable Duration limit, ServiceLog log, Operator operator) throws IOException {
        var clock = new SteadyClock();
        var warnings = new Warnings(operator, clock);
        var needs =
                new Needs(rules.ars() ? EnumSet.of(Port.TMS, Port.ARS) : EnumSet.of(Port.TMS), false, true, List.of());
        StateFolder folder = place.folder();
        try (var session = new Session(place, needs, warnings);
                Journal journal =
                        folder == null ? null : new Journal(folder, Scope.of(place.plan()), InstantSource.system());
                Courier courier = folder == null
                        ? null
                        : new Courier(
                                folder,
                                place.plan(),
                                session,
                                policy,
                                InstantSource.system(),
                                log::settled,
                                fault -> warnOfOutbox(fault, warnings))) {
            var responder = new Responder(rules, session, composer, policy, log, operator, clock);
            var chores = new Chores(rules, responder, journal, session, operator);
            var listener = new Listener(rules, place.plan().network(), responder, chores, log, warnings, clock);
            operator.onStop(() -> session.execute(() -> stopped = true));
            try {
                session.start(both(listener, courier));
                listener.resume();
                Runnable glance = courier == null ? () -> {} : courier::glance;
                glance.run();
                operator.note("Listening " + place.plan().describe(needs) + ". Ctrl-C ends it.");
                session.runUntil(() -> stopped || listener.isDone(), limit, Courier.GLANCE, glance);
            } finally {
                chores.stop();
                warnings.finish();
            }
            if (courier != null) {
                courier.stop();
            }
            session.abandon(null);
            return listener.hasCount();
        }
    }

    private static Session.Observer both(Listener listener, @Nullable Courier courier) {
        return new Session.Observer() {
            @Override
            public void arrived(Arrival.Datagram datagram, Consumer<Pdu> answer) {
                listener.arrived(datagram, answer);
            }

            @Override
            public void heard(Target radio) {
                if (courier != null) {
                    courier.heard(radio);
                }
            }
        };
    }

    /** A fault of the outbox is no reason to stop listening, nor to say the same thing over and over. */
    private void warnOfOutbox(IOException fault, Notices notices) {
        if (!Objects.equals(fault.getMessage(), outboxFault)) {
            outboxFault = fault.getMessage();
            notices.warn("the outbox is held up: " + outboxFault);
        }
    }
}
