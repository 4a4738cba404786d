package tms.service;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.LinkRequirements;
import tms.message.Composer;
import tms.outbox.Outbox;
import tms.outbox.TaskStore;
import tms.protocol.Port;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.station.SendPolicy;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.SteadyClock;
import tms.system.Worker;
import tms.system.WorkerThread;

/** Runs a listener, from taking its ports to saying what it left undone. */
public final class TextService {
    /** At the end, the most that is waited for standard output, and then for the database. */
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    private final SharedLink link;
    private final ListenerRules rules;
    private final Responder.Settings sending;
    private final ServiceLog log;
    private boolean stopped;

    /** The composer and the policy are for what it sends. */
    public TextService(SharedLink link, ListenerRules rules, Composer composer, SendPolicy policy, ServiceLog log) {
        this.link = link;
        this.rules = rules;
        this.log = log;
        sending = new Responder.Settings(composer, policy, link.config().hidesRepeats());
    }

    /** Listens until it has its count, for the given time, or until it is stopped. Returns whether it has its count. */
    public boolean run(@Nullable Duration limit, UserInterface ui) throws IOException {
        var clock = new SteadyClock();
        var notices = new ListenerNotices(ui, clock);
        Set<Port> ports;
        if (rules.has(ListenerRules.Feature.ARS)) {
            ports = EnumSet.of(Port.TMS, Port.ARS);
        } else {
            ports = EnumSet.of(Port.TMS);
        }
        boolean confirms = rules.has(ListenerRules.Feature.ACKNOWLEDGE);
        var role = confirms ? LinkRequirements.Role.LISTENER : LinkRequirements.Role.MONITOR;
        var requirements = new LinkRequirements(ports, false, role, List.of());
        try (var session = new Session(link, requirements, notices)) {
            ui.onStop(() -> session.loop().execute(() -> stopped = true));
            var context = new ListenerContext(rules, link.config().network(), session.loop(), clock, notices);
            return listen(
                    session, context, "Listening " + link.config().describe(requirements) + ". Ctrl-C ends it.", limit);
        } finally {
            notices.finish();
        }
    }

    private boolean listen(Session session, ListenerContext context, String greeting, @Nullable Duration limit)
            throws IOException {
        var database = new WorkerThread("tms-store", context.loop());
        var output = new WorkerThread("tms-output", context.loop());
        List<Closeable> stores = new ArrayList<>();
        TaskStorage storage = null;
        StateFolder folder = link.folder();
        if (folder != null) {
            MachineClock machineClock = MachineClock.system();
            var taskStore = new TaskStore(folder, link.config(), machineClock);
            var outbox = new Outbox(folder, machineClock);
            stores.addAll(List.of(taskStore, outbox));
            storage = new TaskStorage(taskStore, database, context);
            session.deliverOutbox(sending.policy(), new OutboxReporter(outbox, database, log, context.notices()));
        }
        var responder = new Responder(context, session, sending, log);
        var tasks = new TextTasks(context, responder, storage);
        var listener = new Listener(context, responder, tasks, log, output);
        try {
            try {
                session.start(listener);
                tasks.resume();
                context.notices().note(greeting);
                session.runUntil(() -> stopped || listener.isDone(), limit);
                listener.stop();
                session.runUntil(() -> !listener.isPrinting(), LAST_WRITE);
            } finally {
                tasks.stop();
            }
            session.stopDelivering();
            session.abandon(null);
        } finally {
            output.finish(Duration.ZERO);
            close(stores, database);
        }
        return listener.hasCount();
    }

    private static void close(List<Closeable> stores, WorkerThread database) {
        for (Closeable store : stores) {
            Worker.Task<Boolean> task = () -> {
                store.close();
                return true;
            };
            database.submit(task, closed -> {}, fault -> {});
        }
        database.finish(LAST_WRITE);
    }
}
