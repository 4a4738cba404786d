package tms.sharing;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.link.LinkSet;
import tms.station.Scheduler;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.StateFolder;
import tms.system.Threads;

/** The dispatchers in the port's owner: one for each network on which some command delivers. They share one worker. */
final class DispatcherRegistry {
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    /** With the listener's own wait for a locked store, a text is still acknowledged within a second. */
    private static final Duration LONGEST_HOLD = Duration.ofMillis(250);

    private record Entry(Dispatcher dispatcher, long sponsorId) {}

    private final ExecutorService worker = Threads.worker("tms-outbox");
    private final Dispatcher.Host host;
    private final Dispatcher.Factory factory;
    private final Runnable signalled;
    private final Map<Integer, Dispatcher> byCai = new HashMap<>();
    private final Map<ConnectedClient, Entry> sponsors = new LinkedHashMap<>();

    /** The commands that wait to be told that their last try has been stored. */
    private final Set<ConnectedClient> stopping = new HashSet<>();

    /** Each passes a radio's text on to the listeners. */
    private final Queue<Runnable> held = new ArrayDeque<>();

    DispatcherRegistry(
            StateFolder folder, String socket, Scheduler scheduler, EventLoop loop, Dispatcher.Factory factory) {
        this.factory = factory;
        host = new Dispatcher.Host(folder, scheduler, loop, worker);
        signalled = () -> loop.execute(this::wakeAll);
        OutboxSignal.subscribe(folder, socket, signalled);
    }

    void start(ConnectedClient client, LinkSet links, IpcMessage.Deliver order) {
        remove(client);
        LinkConfig config = links.config();
        Dispatcher dispatcher = byCai.computeIfAbsent(config.network().cai(), cai -> factory.create(host, config));
        sponsors.put(client, new Entry(dispatcher, order.presenceId()));
        dispatcher.add(new Dispatcher.Sponsor(order.presenceId(), links, order.settings(), new Observer(client)));
    }

    void wakeAll() {
        byCai.values().forEach(Dispatcher::wake);
    }

    /** A prompt "OK" answers nothing if a listener judges it before its question is stored as delivered. */
    void afterQuestionsAreStored(Runnable forward) {
        held.add(forward);
        releaseIfStored();
        if (held.peek() == forward) {
            host.loop().schedule(LONGEST_HOLD, () -> {
                if (held.peek() == forward) {
                    release();
                }
            });
        }
    }

    void releaseIfStored() {
        if (!held.isEmpty() && byCai.values().stream().noneMatch(Dispatcher::hasUnstoredQuestion)) {
            release();
        }
    }

    private void release() {
        while (!held.isEmpty()) {
            held.remove().run();
        }
    }

    void stop(ConnectedClient client) {
        Entry entry = sponsors.get(client);
        if (entry != null) {
            entry.dispatcher.stop(entry.sponsorId);
        }
        stopping.add(client);
    }

    void stopAll() {
        sponsors.values().forEach(entry -> entry.dispatcher.stop(entry.sponsorId));
    }

    /** Removes the sponsors that have stopped, and tells the commands that wait for that. */
    void reap() {
        for (ConnectedClient client : List.copyOf(stopping)) {
            Entry entry = sponsors.get(client);
            if (entry == null || entry.dispatcher.isStopped(entry.sponsorId)) {
                remove(client);
                client.channel().send(IpcMessage.Signal.STOP_DELIVERING);
            }
        }
    }

    boolean areStopped() {
        return sponsors.values().stream().allMatch(entry -> entry.dispatcher.isStopped(entry.sponsorId));
    }

    void remove(ConnectedClient client) {
        stopping.remove(client);
        Entry entry = sponsors.remove(client);
        if (entry != null) {
            entry.dispatcher.remove(entry.sponsorId);
        }
    }

    void removeAll() {
        List.copyOf(sponsors.keySet()).forEach(this::remove);
    }

    /** Waits briefly for the last tries to be stored. */
    void close() {
        OutboxSignal.unsubscribe(signalled);
        removeAll();
        Threads.finish(worker, LAST_WRITE);
    }

    /** Takes a dispatcher's news to a command, which may be in another process. */
    private record Observer(ConnectedClient client) implements OutboxObserver {
        @Override
        public void settled(long textId) {
            client.offer(new IpcMessage.Settled(textId));
        }

        @Override
        public void questionsChanged() {
            client.offer(IpcMessage.Signal.QUESTIONS_CHANGED);
        }

        @Override
        public void idle() {
            client.offer(IpcMessage.Signal.OUTBOX_IDLE);
        }

        @Override
        public void fault(String message, boolean passing) {
            client.offer(new IpcMessage.OutboxFault(message, passing));
        }

        @Override
        public void warn(String message) {
            client.warn(message);
        }

        @Override
        public void trace(Log log, @Nullable Object... parts) {
            client.trace(log, parts);
        }
    }
}
