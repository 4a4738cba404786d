package tms.sharing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Links;
import tms.link.Parcel;
import tms.link.PortTakenException;
import tms.link.Transport;
import tms.station.Account;
import tms.station.Scheduler;

/** The commands that the port's owner serves. Its own is one like the others. */
final class Switchboard implements Closeable {
    /** More arrivals than a listener can be behind. */
    private static final int REMEMBERED = 1 << 20;

    private final List<Peer> peers = new ArrayList<>();
    private final BitSet answered = new BitSet();
    private final Selector selector;
    private final Transport transport;
    private final Scheduler scheduler;
    private @Nullable ServerSocketChannel server;
    private long arrivals;
    private boolean dismissed;

    Switchboard(Peer own, Selector selector, Transport transport, Scheduler scheduler) {
        this.selector = selector;
        this.transport = transport;
        this.scheduler = scheduler;
        peers.add(own);
    }

    /** Lets other commands join through this socket. */
    void admit(ServerSocketChannel socket) throws IOException {
        server = socket;
        socket.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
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
        for (Peer peer : List.copyOf(peers)) {
            for (Memo memo = peer.pipe.receive(); memo != null; memo = peer.pipe.receive()) {
                handle(peer, memo);
            }
            if (peer.pipe.ended()) {
                detach(peer);
                peers.remove(peer);
                peer.pipe.close();
            }
        }
    }

    private void detach(Peer peer) throws IOException {
        if (peer.account != null && peer.links != null) {
            scheduler.close(peer.account);
            peer.links.close();
        }
        peer.account = null;
        peer.links = null;
    }

    private void handle(Peer peer, Memo memo) throws IOException {
        Account account = peer.account;
        if (memo instanceof Memo.Answer answer) {
            answer(peer, answer);
        } else if (dismissed) {
            peer.moved |= memo instanceof Memo.Move;
        } else if (memo instanceof Memo.Hello hello) {
            welcome(peer, hello);
        } else if (memo instanceof Memo.Foreign) {
            peer.warn("another release of tms owns the port (pid "
                    + ProcessHandle.current().pid() + "); restart it");
        } else if (memo instanceof Memo.Submit submit && account != null) {
            scheduler.add(account, submit.id(), submit.request(), submit.progress());
        } else if (memo instanceof Memo.Cancel cancel && account != null && cancel.id() == Memo.Cancel.ALL) {
            scheduler.cancel(account);
        } else if (memo instanceof Memo.Cancel cancel && account != null) {
            scheduler.withdraw(account, cancel.id());
        } else {
            peer.pipe.send(new Memo.Probe());
        }
    }

    private void welcome(Peer peer, Memo.Hello hello) throws IOException {
        Links links;
        try {
            links = transport.attach(hello.network(), hello.needs(), hello.settings());
        } catch (IOException e) {
            peer.pipe.send(new Memo.Refused(
                    String.valueOf(e.getMessage()), e instanceof PortTakenException taken && taken.byOwnTms()));
            return;
        }
        detach(peer); // only now, so that a second hello lets go of no port
        peer.links = links;
        peer.watching = hello.watching();
        peer.pipe.send(new Memo.Welcome(links.warnings()));
        peer.account =
                scheduler.open(peer, hello.network(), links, hello.needs().targets());
    }

    /** Answers are not paced: each follows a text that has just held the channel for longer. */
    private void answer(Peer peer, Memo.Answer answer) {
        int slot = Math.floorMod(answer.arrival(), REMEMBERED);
        try {
            if (!answered.get(slot) && peer.links != null) {
                peer.links.back(answer.via()).answer(Parcel.answer(answer.to(), answer.pdu(), answer.via()));
                answered.set(slot);
            }
        } catch (IOException e) {
            peer.warn("cannot answer: " + e.getMessage());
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

    void warn(String message) {
        for (Peer peer : peers) {
            if (peer.account != null) {
                peer.warn(message);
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
