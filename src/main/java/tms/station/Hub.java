package tms.station;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Pipe;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.protocol.Ipv4;

/**
 * The owner of the ports: a thread in the first command that needed them. It serves its own command exactly as it
 * serves the others, and ends when its own has.
 */
final class Hub {
    /** After a takeover, the time for the others to join before the first datagram is read or sent. */
    private static final Duration SETTLING = Duration.ofMillis(150);
    /** Before a handover, the most that is waited for answers that would otherwise arrive at a closed port. */
    private static final Duration DRAINING = Duration.ofSeconds(2);

    private static final Duration LISTENERS_ANSWER = Duration.ofMillis(100);
    /** More than a listener can be behind. */
    private static final int REMEMBERED = 1 << 20;

    private final SteadyClock clock = new SteadyClock();
    private final Selector selector = Selector.open();
    private final List<Peer> peers = new ArrayList<>();
    private final BitSet answered = new BitSet();
    private final @Nullable ServerSocketChannel server;
    private final Peer own;
    private final Link link;
    private final Scheduler scheduler;
    private long arrivals;
    private Instant lastForwarded = Instant.EPOCH;

    Hub(Site site, @Nullable ServerSocketChannel server, Pipe.SourceChannel fromOwn, Pipe.SinkChannel toOwn)
            throws IOException {
        this.server = server;
        if (server != null) {
            server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        }
        own = new Peer(new Wire(fromOwn, toOwn, selector));
        peers.add(own);
        link = site.link().open(selector);
        // A folder that would not take the socket may hold old numbers that can no longer be advanced.
        var store = new Store(server == null ? null : site.folder());
        var pacer = new Pacer(store, "pace-" + Ipv4.format(site.bind()), clock.instant());
        scheduler = new Scheduler(clock, link, new Numbers(store, new Random()), pacer);
    }

    /** Serves until its own command leaves. Then it frees the ports, then ownership, and last tells the others. */
    void run(boolean takeover, Closeable ownership) throws IOException {
        try (ownership;
                var listener = server;
                selector;
                link) {
            Instant settled = clock.instant().plus(takeover ? SETTLING : Duration.ZERO);
            while (clock.instant().isBefore(settled)) {
                serve(listener);
                flush();
                LockSupport.parkNanos(2_000_000);
            }
            while (serve(listener)) {
                link.poll(this::arrived);
                Instant next = scheduler.step();
                flush();
                clock.select(selector, next);
            }
            drain();
        } finally {
            for (Peer peer : peers) {
                peer.wire.close();
            }
        }
    }

    private void drain() throws IOException {
        Instant deadline = clock.instant().plus(DRAINING);
        while (!peers.isEmpty() && clock.instant().isBefore(deadline)) {
            serve(server);
            link.poll(this::arrived);
            boolean behind = flush();
            if (!behind
                    && !scheduler.awaitsAnswers()
                    && clock.instant().isAfter(lastForwarded.plus(LISTENERS_ANSWER))) {
                return;
            }
            clock.select(selector, clock.instant().plusMillis(10));
        }
    }

    /** Returns whether anything is left unwritten. */
    private boolean flush() {
        boolean behind = false;
        for (Peer peer : peers) {
            peer.wire.flush();
            behind |= peer.wire.backlog() > 0;
        }
        return behind;
    }

    /** Hears every peer out, so that nothing is sent for one that has gone. Returns whether its own is still there. */
    private boolean serve(@Nullable ServerSocketChannel listener) throws IOException {
        SocketChannel joining;
        while (listener != null && (joining = listener.accept()) != null) {
            peers.add(new Peer(new Wire(joining, joining, selector)));
        }
        boolean left = false;
        for (Peer peer : List.copyOf(peers)) {
            for (Frame frame = peer.wire.receive(); frame != null; frame = peer.wire.receive()) {
                handle(peer, frame);
            }
            if (peer.wire.ended()) {
                scheduler.cancel(peer);
                peers.remove(peer);
                peer.wire.close();
                left = true;
            }
        }
        if (left) {
            Set<Integer> needed = new HashSet<>();
            for (Peer peer : peers) {
                needed.addAll(peer.ports);
            }
            link.retain(needed);
        }
        return peers.contains(own);
    }

    private void handle(Peer peer, Frame frame) {
        if (frame instanceof Frame.Hello hello) {
            welcome(peer, hello);
        } else if (frame instanceof Frame.Submit submit) {
            scheduler.add(peer, submit.id(), submit.request(), submit.progress());
        } else if (frame instanceof Frame.Answer answer) {
            answer(peer, answer);
        } else if (frame instanceof Frame.Cancel) {
            scheduler.cancel(peer);
        } else {
            peer.wire.send(new Frame.Probe());
        }
    }

    private void welcome(Peer peer, Frame.Hello hello) {
        if (hello.version() != Frame.VERSION) {
            peer.wire.send(new Frame.Warning("another release of tms owns the port (pid "
                    + ProcessHandle.current().pid() + "); restart it"));
            return;
        }
        peer.ports = hello.ports();
        peer.listening = hello.listening();
        Map<Integer, String> refusals = new HashMap<>();
        for (int port : hello.ports()) {
            try {
                link.open(port);
            } catch (IOException e) {
                refusals.put(port, String.valueOf(e.getMessage()));
            }
        }
        peer.wire.send(new Frame.Welcome(refusals));
    }

    /** Answers are not paced: each follows a text that has just held the channel for longer. */
    private void answer(Peer peer, Frame.Answer answer) {
        int slot = Math.floorMod(answer.arrival(), REMEMBERED);
        try {
            if (!answered.get(slot)) {
                link.send(answer.to(), answer.payload());
                answered.set(slot);
            }
        } catch (IOException e) {
            if (peer.wire.backlog() < 1 << 16) {
                peer.wire.send(new Frame.Warning(String.valueOf(e.getMessage())));
            }
        }
    }

    private void arrived(Arrival arrival) {
        if (scheduler.accept(arrival) || !(arrival instanceof Arrival.Datagram datagram)) {
            return;
        }
        answered.clear(Math.floorMod(++arrivals, REMEMBERED));
        for (Peer peer : peers) {
            if (peer.takes(datagram)) {
                peer.wire.send(new Frame.Arrived(arrivals, datagram));
                lastForwarded = clock.instant();
            }
        }
    }
}
