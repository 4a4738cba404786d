package tms.listen;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.alarm.AlarmFollowup;
import tms.history.HistoryRecorder;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.listen.hook.TaskTable;
import tms.message.Composer;
import tms.message.LiveContacts;
import tms.outbox.Housekeeping;
import tms.protocol.Port;
import tms.request.Fleet;
import tms.sharing.DeliverySettings;
import tms.sharing.Presence;
import tms.sharing.PresenceFile;
import tms.sharing.RequestSink;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.station.cache.LastHeardStore;
import tms.station.cache.PositionStore;
import tms.store.Store;
import tms.store.StoreWatch;
import tms.strings.Notices;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.SteadyClock;
import tms.system.Threads;
import tms.system.Trouble;
import tms.system.TroubleRecord;

/** Runs a listener, from taking its ports to saying what it left undone. */
public final class TextService {
    /** At the end, the most that is waited for standard output and the inbox. */
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    /**
     * What a listener is made of.
     *
     * @param composer makes its replies
     * @param delivery says how they are sent, and the outbox's texts
     * @param historyAge the age past which all texts are erased at its start, if any
     * @param frontend takes alarms, if anything does
     * @param mistakes the settings that it goes without
     */
    public record Setup(
            SharedLink link,
            ListenerRules rules,
            Composer composer,
            DeliverySettings delivery,
            LiveContacts contacts,
            ServiceLog log,
            @Nullable Duration historyAge,
            Duration lateAfter,
            int foldAfter,
            @Nullable Frontend frontend,
            List<String> mistakes) {}

    /** A way in for other programs, which is open while a listener runs. Any thread may use either argument. */
    @FunctionalInterface
    public interface Frontend {
        Closeable open(Supplier<Presence> service, Notices notices) throws IOException;
    }

    private final Setup setup;
    private final LinkConfig config;
    private final StoreWatch watch;
    private boolean stopped;

    public TextService(Setup setup) {
        this.setup = setup;
        config = setup.link.config();
        watch = new StoreWatch(requireNonNull(setup.link.folder()));
    }

    /** Listens until it has its count, for the given time, or until it is stopped. Returns whether it has its count. */
    public boolean run(@Nullable Duration limit, UserInterface ui) throws IOException {
        var clock = new SteadyClock();
        var notices = new ListenerNotices(ui, clock);
        setup.contacts.warnThrough(notices::warn);
        ExecutorService output = Threads.worker("tms-output");
        ExecutorService storeThread = Threads.worker("tms-store");
        Duration retention = setup.delivery.history();
        watch.start();
        try (watch;
                var session = new Session(setup.link, requirements(), notices);
                var store = new Store(folder(), config);
                HistoryRecorder history =
                        retention == null ? null : new HistoryRecorder(folder(), config, retention, notices)) {
            ui.onStop(() -> session.loop().execute(() -> stopped = true));
            var context = new ListenerContext(
                    setup.rules, config.network(), session.loop(), clock, notices, setup.log, output);
            try {
                return listen(session, context, responder(context, session, history), store, storeThread, limit);
            } finally {
                output.shutdown();
                Threads.finish(storeThread, LAST_WRITE);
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

    private Presence.Service describe() {
        List<Presence.Fault> faults = new ArrayList<>();
        setup.mistakes.forEach(mistake -> faults.add(new Presence.Fault(Trouble.CONFIGURATION, mistake)));
        Optional.ofNullable(setup.contacts.fault())
                .ifPresent(fault -> faults.add(new Presence.Fault(Trouble.CONTACTS, fault)));
        Optional.ofNullable(watch.fault()).ifPresent(fault -> faults.add(new Presence.Fault(Trouble.STORE, fault)));
        return new Presence.Service(setup.lateAfter, setup.foldAfter, faults);
    }

    private StateFolder folder() {
        return requireNonNull(setup.link.folder());
    }

    private boolean listen(
            Session session,
            ListenerContext context,
            Responder responder,
            Store store,
            Executor storeThread,
            @Nullable Duration limit)
            throws IOException {
        var table = new TaskTable(folder(), session.id());
        var tasks = new Tasks(context, responder, store, table, storeThread);
        var inbox = new Inbox(
                new Inbox.Settings(store, table, setup.delivery.history(), setup.contacts, MachineClock.system()),
                context.loop(),
                context.output(),
                context.notices());
        var listener = new Listener(context, inbox, tasks, responder, new PositionStore(folder(), config.network()));
        var outboxLog = new OutboxLog(context, store, tasks::lookForEndedQuestions);

        session.deliverOutbox(setup.delivery, outboxLog, this::describe);
        Closeable frontend = setup.frontend == null ? null : setup.frontend.open(session::presence, context.notices());
        try (frontend) {
            session.start(listener);
            session.expectToRun(true);
            new TroubleRecord(folder()).reserve();
            PresenceFile.forgetEnded(folder());
            tasks.resume();
            eraseOlderTexts(context, store, storeThread);
            responder
                    .announcer()
                    .start(() -> LastHeardStore.list(folder(), config.network(), warning -> {}), Instant.now());
            context.notices().note("Listening " + config.describe(requirements()) + ". Ctrl-C ends it.");
            session.runUntil(() -> stopped || listener.isDone(), limit);
            session.expectToRun(false);
            listener.stop();
            session.runUntil(() -> !listener.isWriting(), LAST_WRITE);
            if (!listener.isWriting()) { // the last text may have been an answer
                outboxLog.questionsChanged();
                session.runUntil(() -> outboxLog.isIdle() && tasks.hasRunQuestionHooks(), LAST_WRITE);
            }
        } finally {
            tasks.stop();
        }
        session.stopDelivering();
        session.abandon(null);
        return listener.hasCount();
    }

    private Responder responder(ListenerContext context, Session session, @Nullable HistoryRecorder history) {
        var settings = new Responder.Settings(
                setup.composer,
                setup.delivery.policy(),
                config.hidesRepeats(),
                () -> new Fleet(setup.contacts.get(), config.network(), setup.link.folder()));
        RequestSink recording = (request, finished) -> session.submit(request, outcome -> {
            if (history != null) {
                history.add(request, outcome, setup.contacts.get());
            }
            finished.accept(outcome);
        });
        return new Responder(context, recording, settings);
    }

    private void eraseOlderTexts(ListenerContext context, Store store, Executor storeThread) {
        Duration age = setup.historyAge;
        if (age == null) {
            return;
        }
        Store.Work<Boolean> erase = tx -> {
            Housekeeping.shorten(tx, age);
            Housekeeping.run(tx, new AlarmFollowup(tx));
            return true;
        };
        context.loop()
                .offload(
                        storeThread,
                        () -> store.exists() && store.write(Store.Durability.KILL, erase),
                        done -> {},
                        fault -> context.notices().warn("the older texts are not erased yet: " + fault.getMessage()));
    }
}
