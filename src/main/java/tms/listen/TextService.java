package tms.listen;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.hook.Hook;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.message.Composer;
import tms.message.LiveContacts;
import tms.outbox.RunningService;
import tms.protocol.Port;
import tms.request.Fleet;
import tms.sharing.DeliverySettings;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.station.cache.PositionStore;
import tms.system.StateFolder;
import tms.system.SteadyClock;
import tms.system.Worker;
import tms.system.WorkerThread;

/** Runs a listener, from taking its ports to saying what it left undone. */
public final class TextService {
    /** At the end, the most that is waited for standard output and the inbox. */
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    /**
     * What a listener is made of.
     *
     * @param composer makes its replies
     * @param delivery says how they are sent, and the outbox's texts
     * @param frontend takes alarms, if anything does
     */
    public record Setup(
            SharedLink link,
            ListenerRules rules,
            Composer composer,
            DeliverySettings delivery,
            LiveContacts contacts,
            ServiceLog log,
            @Nullable Hook onQuestion,
            Thresholds thresholds,
            @Nullable Frontend frontend) {}

    /** See {@link RunningService}. */
    public record Thresholds(Duration lateAfter, int foldAfter) {}

    private final Setup setup;
    private final LinkConfig config;
    private boolean stopped;

    public TextService(Setup setup) {
        this.setup = setup;
        config = setup.link.config();
    }

    /** Listens until it has its count, for the given time, or until it is stopped. Returns whether it has its count. */
    public boolean run(@Nullable Duration limit, UserInterface ui) throws IOException {
        var clock = new SteadyClock();
        var notices = new ListenerNotices(ui, clock);
        setup.contacts.warnThrough(notices::warn);
        try (var session = new Session(setup.link, requirements(), notices)) {
            ui.onStop(() -> session.loop().execute(() -> stopped = true));
            var context = new ListenerContext(setup.rules, config.network(), session.loop(), clock, notices);
            var output = new WorkerThread("tms-output", context.loop());
            Supplier<RunningService> service = () -> describe(session);
            try (var storage = new ListenerStorage(setup, session, context, output);
                    var beacon = new ServiceBeacon(folder(), service, context.loop())) {
                beacon.start();
                Closeable frontend = setup.frontend == null ? null : setup.frontend.open(service, notices);
                try (frontend) {
                    return listen(session, context, storage, output, limit);
                }
            } finally {
                output.finish(Duration.ZERO);
            }
        } finally {
            notices.finish();
        }
    }

    private LinkRequirements requirements() {
        Set<Port> ports = EnumSet.of(Port.TMS);
        if (setup.rules.has(ListenerRules.Feature.ARS)) {
            ports.add(Port.ARS);
        }
        boolean confirms = setup.rules.has(ListenerRules.Feature.ACKNOWLEDGE);
        var role = confirms ? LinkRequirements.Role.LISTENER : LinkRequirements.Role.MONITOR;
        Set<LinkRequirements.Extra> extras = Set.of();
        if (setup.rules.has(ListenerRules.Feature.POSITIONS)) {
            extras = Set.of(LinkRequirements.Extra.POSITIONS);
        }
        return new LinkRequirements(ports, extras, role, List.of());
    }

    private RunningService describe(Session session) {
        return new RunningService(
                ProcessHandle.current().pid(),
                config.kind(),
                config.network().cai(),
                setup.thresholds.lateAfter,
                setup.thresholds.foldAfter,
                session.linkStates(),
                requireNonNullElse(setup.contacts.fault(), ""));
    }

    private StateFolder folder() {
        return requireNonNull(setup.link.folder());
    }

    private boolean listen(
            Session session, ListenerContext context, ListenerStorage storage, Worker output, @Nullable Duration limit)
            throws IOException {
        Listener.Handlers handlers = handlers(session, context, storage);
        var listener = new Listener(context, handlers, setup.log, output);
        var positions = new PositionReceiver(
                context, listener, setup.log, output, new PositionStore(folder(), config.network()));
        try {
            session.start(setup.rules.has(ListenerRules.Feature.POSITIONS) ? positions : listener);
            handlers.tasks().resume();
            context.notices().note("Listening " + config.describe(requirements()) + ". Ctrl-C ends it.");
            session.runUntil(() -> stopped || listener.isDone(), limit);

            listener.stop();
            session.runUntil(() -> !listener.isWriting() && !positions.isWriting(), LAST_WRITE);
            if (!listener.isWriting()) { // the last text may have been an answer
                storage.questionsChanged();
                session.runUntil(storage::hasReportedQuestions, LAST_WRITE);
            }
        } finally {
            handlers.tasks().stop();
        }
        session.stopDelivering();
        session.abandon(null);
        return listener.hasCount();
    }

    private Listener.Handlers handlers(Session session, ListenerContext context, ListenerStorage storage) {
        var sending = new Responder.Settings(
                setup.composer,
                setup.delivery.policy(),
                config.hidesRepeats(),
                () -> new Fleet(setup.contacts.get(), config.network(), setup.link.folder()));
        var responder = new Responder(context, storage.recording(session), sending, setup.log);
        return new Listener.Handlers(storage.inbox, new TextTasks(context, responder, storage.tasks), responder);
    }
}
