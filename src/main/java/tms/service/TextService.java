package tms.service;

import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Needs;
import tms.message.Composer;
import tms.protocol.Port;
import tms.sharing.MeetingPlace;
import tms.sharing.Operator;
import tms.sharing.Session;
import tms.station.Policy;
import tms.system.SteadyClock;

/** Runs a listener, from taking its ports to saying what it left undone. */
public final class TextService {
    private final MeetingPlace place;
    private final ListenerRules rules;
    private final Composer composer;
    private final Policy policy;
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
        try (var session = new Session(place, needs, warnings)) {
            var responder = new Responder(rules, session, composer, policy, log, operator, clock);
            var chores = new Chores(rules, responder, session, operator);
            var listener = new Listener(rules, place.plan().network(), responder, chores, log, warnings, clock);
            operator.onStop(() -> session.execute(() -> stopped = true));
            try {
                session.start(listener);
                operator.note("Listening " + place.plan().describe(needs) + ". Ctrl-C ends it.");
                session.runUntil(() -> stopped || listener.isDone(), limit);
            } finally {
                chores.stop();
                warnings.finish();
            }
            session.abandon(null);
            return listener.hasCount();
        }
    }
}
