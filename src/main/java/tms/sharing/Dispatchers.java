package tms.sharing;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.LinkSet;
import tms.protocol.Network;
import tms.station.Scheduler;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.WorkerThread;

/**
 * The outbox's dispatchers in the port's owner: one for each command that has asked to deliver. They share one worker.
 */
final class Dispatchers {
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    private final DispatchContext context;
    private final WorkerThread worker;
    private final Dispatcher.Factory factory;
    private final Runnable signalled;
    private final Map<ConnectedClient, Dispatcher> running = new LinkedHashMap<>();

    /** The commands that wait to be told that their dispatcher has stopped. */
    private final Set<ConnectedClient> stopping = new HashSet<>();

    Dispatchers(StateFolder folder, Scheduler scheduler, EventLoop loop, Dispatcher.Factory factory) {
        this.factory = factory;
        worker = new WorkerThread("tms-outbox", loop);
        context = new DispatchContext(folder, scheduler, loop, worker, MachineClock.system());
        signalled = () -> loop.execute(this::wakeAll);
    }

    /** An owner without a socket can be woken only from its own process. */
    void takeLocalSignals() {
        OutboxSignal.subscribe(context.folder(), signalled);
    }

    void start(ConnectedClient client, LinkSet links, DeliverySettings settings) {
        remove(client);
        running.put(
                client,
                factory.start(
                        context,
                        links,
                        settings,
                        new Observer(client, links.config().network())));
    }

    void wakeAll() {
        running.values().forEach(Dispatcher::wake);
    }

    void stop(ConnectedClient client) {
        Dispatcher dispatcher = running.get(client);
        if (dispatcher != null) {
            dispatcher.stop();
        }
        stopping.add(client);
    }

    void stopAll() {
        running.values().forEach(Dispatcher::stop);
    }

    /** Removes the dispatchers that have stopped, and tells the commands that wait for that. */
    void reap() {
        for (ConnectedClient client : List.copyOf(stopping)) {
            Dispatcher dispatcher = running.get(client);
            if (dispatcher == null || dispatcher.isStopped()) {
                remove(client);
                client.channel().send(IpcMessage.Signal.STOP_DELIVERING);
            }
        }
    }

    boolean areStopped() {
        return running.values().stream().allMatch(Dispatcher::isStopped);
    }

    void remove(ConnectedClient client) {
        stopping.remove(client);
        Dispatcher dispatcher = running.remove(client);
        if (dispatcher != null) {
            dispatcher.close();
        }
    }

    void removeAll() {
        List.copyOf(running.keySet()).forEach(this::remove);
    }

    /** Waits briefly for the last tries to be stored. */
    void close() {
        OutboxSignal.unsubscribe(signalled);
        removeAll();
        worker.finish(LAST_WRITE);
    }

    private final class Observer implements OutboxObserver {
        private final ConnectedClient client;
        private final Network network;

        Observer(ConnectedClient client, Network network) {
            this.client = client;
            this.network = network;
        }

        /** Every command on this network hears of it, since any of them may have been waiting for that text. */
        @Override
        public void settled(long textId) {
            running.forEach((other, dispatcher) -> {
                if (requireNonNull(other.attachment())
                                .links()
                                .config()
                                .network()
                                .cai()
                        == network.cai()) {
                    other.offer(new IpcMessage.Settled(textId));
                }
                if (other != client) {
                    dispatcher.wake();
                }
            });
        }

        /** The other dispatchers then look, and tell their own commands. */
        @Override
        public void questionsChanged() {
            client.offer(IpcMessage.Signal.QUESTIONS_CHANGED);
            wakeAll();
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
