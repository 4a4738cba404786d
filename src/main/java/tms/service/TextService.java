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
import tms.link.LinkRequirements;
import tms.message.Composer;
import tms.outbox.OutboxDispatcher;
import tms.outbox.Scope;
import tms.outbox.TaskStore;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.station.SendPolicy;
import tms.strings.Notices;
import tms.system.StateFolder;
import tms.system.SteadyClock;

/** Runs a listener, from taking its ports to saying what it left undone. */
public final class TextService {
    private final SharedLink sharedLink;
    private final ListenerRules rules;
    private final Composer composer;
    private final SendPolicy policy;
    private @Nullable String outboxFault;
    private boolean stopped;

    /** The composer and the policy are for what it sends. */
    public TextService(SharedLink sharedLink, ListenerRules rules, Composer composer, SendPolicy policy) {
        this.sharedLink = sharedLink;
        this.rules = rules;
        this.composer = composer;
        this.policy = policy;
    }

    /** Listens until it has its count, for the given time, or until it is stopped. Returns whether it has its count. */
    public boolean run(@Nullable Duration limit, ServiceLog log, UserInterface ui) throws IOException {
        var clock = new SteadyClock();
        var warnings = new RateLimitedNotices(ui, clock);
        var requirements = new LinkRequirements(
                rules.ars() ? EnumSet.of(Port.TMS, Port.ARS) : EnumSet.of(Port.TMS), false, true, List.of());
        StateFolder folder = sharedLink.folder();
        try (var session = new Session(sharedLink, requirements, warnings);
                TaskStore taskStore = folder == null
                        ? null
                        : new TaskStore(folder, Scope.of(sharedLink.linkConfig()), InstantSource.system());
                OutboxDispatcher courier = folder == null
                        ? null
                        : new OutboxDispatcher(
                                folder,
                                sharedLink.linkConfig(),
                                session,
                                policy,
                                InstantSource.system(),
                                log::settled,
                                fault -> warnOfOutbox(fault, warnings))) {
            var responder = new Responder(rules, session, composer, policy, log, ui, clock);
            var tasks = new TextTasks(rules, responder, taskStore, session, ui);
            var listener =
                    new Listener(rules, sharedLink.linkConfig().network(), responder, tasks, log, warnings, clock);
            ui.onStop(() -> session.execute(() -> stopped = true));
            try {
                session.start(both(listener, courier));
                listener.resume();
                Runnable glance = courier == null ? () -> {} : courier::glance;
                glance.run();
                ui.note("Listening " + sharedLink.linkConfig().describe(requirements) + ". Ctrl-C ends it.");
                session.runUntil(() -> stopped || listener.isDone(), limit, OutboxDispatcher.GLANCE, glance);
            } finally {
                tasks.stop();
                warnings.finish();
            }
            if (courier != null) {
                courier.stop();
            }
            session.abandon(null);
            return listener.hasCount();
        }
    }

    private static Session.Observer both(Listener listener, @Nullable OutboxDispatcher courier) {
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
