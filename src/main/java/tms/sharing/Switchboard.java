package tms.sharing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.station.Scheduler;

/** The commands that the port's owner serves. Its own is one like the others. */
final class Switchboard implements Closeable {
    /** More arrivals than a listener can be behind. */
    private static final int REMEMBERED = 1 << 20;

    private static final int MOST_WARNINGS_BEHIND = 1 << 16;

    private final List<Peer> peers = new ArrayList<>();
    private final BitSet answered = new BitSet();
    private final @Nullable ServerSocketChannel server;
    private final Selector selector;
    private final Link link;
    private final Scheduler scheduler;
    private long arrivals;
    private boolean dismissed;

    Switchboard(Peer own, @Nullable ServerSocketChannel server, Selector selector, Link link, Scheduler scheduler)
            throws IOException {
        this.server = server;
        this.selector = selector;
        this.link = link;
        this.scheduler = scheduler;
        peers.add(own);
        if (server != null) {
            server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        }
    }

    boolean has(Peer peer) {
        return peers.contains(peer);
    }

    boolean isEmpty() {
        return peers.isEmpty();
    }

    /** Hears every peer out, so that nothing is sent for one that has gone. */
    void serve() throws IOException {
        SocketChannel joining;
        while (server != null && server.isOpen() && (joining = server.accept()) != null) {
            peers.add(new Peer(new MemoPipe(joining, joining, selector)));
        }
        boolean left = false;
        for (Peer peer : List.copyOf(peers)) {
            for (Memo memo = peer.pipe.receive(); memo != null; memo = peer.pipe.receive()) {
                handle(peer, memo);
            }
            if (peer.pipe.ended()) {
                scheduler.cancel(peer);
                peers.remove(peer);
                peer.pipe.close();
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
    }

    private void handle(Peer peer, Memo memo) {
        if (memo instanceof Memo.Answer answer) {
            answer(peer, answer);
        } else if (dismissed) {
            peer.moved |= memo instanceof Memo.Move;
        } else if (memo instanceof Memo.Hello hello) {
            welcome(peer, hello);
        } else if (memo instanceof Memo.Submit submit) {
            scheduler.add(peer, submit.id(), submit.request(), submit.progress());
        } else if (memo instanceof Memo.Cancel) {
            scheduler.cancel(peer);
        } else {
            peer.pipe.send(new Memo.Probe());
        }
    }

    private void welcome(Peer peer, Memo.Hello hello) {
        if (hello.version() != Memo.VERSION) {
            peer.pipe.send(new Memo.Warning("another release of tms owns the port (pid "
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
        peer.pipe.send(new Memo.Welcome(refusals));
    }

    /** Answers are not paced: each follows a text that has just held the channel for longer. */
    private void answer(Peer peer, Memo.Answer answer) {
        int slot = Math.floorMod(answer.arrival(), REMEMBERED);
        try {
            if (!answered.get(slot)) {
                link.send(answer.to(), answer.payload());
                answered.set(slot);
            }
        } catch (IOException e) {
            if (peer.pipe.backlog() < MOST_WARNINGS_BEHIND) {
                peer.pipe.send(new Memo.Warning(String.valueOf(e.getMessage())));
            }
        }
    }

    /** Gives a datagram to every listener. The first answer to it is sent, and no other. */
    void forward(Arrival.Datagram datagram) {
        answered.clear(Math.floorMod(++arrivals, REMEMBERED));
        for (Peer peer : peers) {
            if (peer.takes(datagram)) {
                peer.pipe.send(new Memo.Arrived(arrivals, datagram));
            }
        }
    }

    /** Returns whether anything is left unwritten. */
    boolean flush() {
        boolean behind = false;
        for (Peer peer : peers) {
            peer.pipe.flush();
            behind |= peer.pipe.backlog() > 0;
        }
        return behind;
    }

    /** Tells everyone to take their requests to the next owner. */
    void dismiss() {
        dismissed = true;
        peers.forEach(peer -> peer.pipe.send(new Memo.Move()));
        flush();
    }

    boolean haveMoved() {
        return peers.stream().allMatch(peer -> peer.moved);
    }

    @Override
    public void close() throws IOException {
        for (Peer peer : peers) {
            peer.pipe.close();
        }
    }
}
