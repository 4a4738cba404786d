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
import tms.link.LinkSet;
import tms.link.OutboundPacket;
import tms.link.PortTakenException;
import tms.link.Transport;
import tms.station.ClientState;
import tms.station.Scheduler;

/** The commands that the port's owner serves. Its own is one like the others. */
final class ClientRegistry implements Closeable {
    /** More arrivals than a listener can be behind. */
    private static final int REMEMBERED = 1 << 20;

    private final List<ConnectedClient> clients = new ArrayList<>();
    private final BitSet answered = new BitSet();
    private final Selector selector;
    private final Transport transport;
    private final Scheduler scheduler;
    private @Nullable ServerSocketChannel server;
    private long arrivals;
    private boolean dismissed;

    ClientRegistry(ConnectedClient own, Selector selector, Transport transport, Scheduler scheduler) {
        this.selector = selector;
        this.transport = transport;
        this.scheduler = scheduler;
        clients.add(own);
    }

    /** Lets other commands join through this socket. */
    void admit(ServerSocketChannel socket) throws IOException {
        server = socket;
        socket.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    }

    boolean has(ConnectedClient client) {
        return clients.contains(client);
    }

    boolean isEmpty() {
        return clients.isEmpty();
    }

    /** Hears every peer out, so that nothing is sent for one that has gone. */
    void serve() throws IOException {
        SocketChannel joining;
        while (server != null && server.isOpen() && (joining = server.accept()) != null) {
            clients.add(new ConnectedClient(new IpcChannel(joining, joining, selector)));
        }
        for (ConnectedClient client : List.copyOf(clients)) {
            for (IpcMessage message = client.pipe.receive(); message != null; message = client.pipe.receive()) {
                handle(client, message);
            }
            if (client.pipe.ended()) {
                detach(client);
                clients.remove(client);
                client.pipe.close();
            }
        }
    }

    private void detach(ConnectedClient client) throws IOException {
        if (client.clientState != null && client.links != null) {
            scheduler.close(client.clientState);
            client.links.close();
        }
        client.clientState = null;
        client.links = null;
    }

    private void handle(ConnectedClient client, IpcMessage message) throws IOException {
        ClientState clientState = client.clientState;
        if (message instanceof IpcMessage.Answer answer) {
            answer(client, answer);
        } else if (dismissed) {
            client.moved |= message instanceof IpcMessage.Move;
        } else if (message instanceof IpcMessage.Hello hello) {
            welcome(client, hello);
        } else if (message instanceof IpcMessage.Foreign) {
            client.warn("another release of tms owns the port (pid "
                    + ProcessHandle.current().pid() + "); restart it");
        } else if (message instanceof IpcMessage.Submit submit && clientState != null) {
            scheduler.add(clientState, submit.id(), submit.request(), submit.progress());
        } else if (message instanceof IpcMessage.Cancel cancel
                && clientState != null
                && cancel.id() == IpcMessage.Cancel.ALL) {
            scheduler.cancel(clientState);
        } else if (message instanceof IpcMessage.Cancel cancel && clientState != null) {
            scheduler.withdraw(clientState, cancel.id());
        } else {
            client.pipe.send(new IpcMessage.Probe());
        }
    }

    private void welcome(ConnectedClient client, IpcMessage.Hello hello) throws IOException {
        LinkSet links;
        try {
            links = transport.attach(hello.network(), hello.requirements(), hello.settings());
        } catch (IOException e) {
            client.pipe.send(new IpcMessage.Refused(
                    String.valueOf(e.getMessage()), e instanceof PortTakenException taken && taken.byOwnTms()));
            return;
        }
        detach(client); // only now, so that a second hello lets go of no port
        client.links = links;
        client.watching = hello.watching();
        client.pipe.send(new IpcMessage.Welcome(links.warnings()));
        client.clientState = scheduler.open(
                client, hello.network(), links, hello.requirements().targets());
    }

    /** Answers are not paced: each follows a text that has just held the channel for longer. */
    private void answer(ConnectedClient client, IpcMessage.Answer answer) {
        int slot = Math.floorMod(answer.arrival(), REMEMBERED);
        try {
            if (!answered.get(slot) && client.links != null) {
                client.links.back(answer.via()).answer(OutboundPacket.answer(answer.to(), answer.pdu(), answer.via()));
                answered.set(slot);
            }
        } catch (IOException e) {
            client.warn("cannot answer: " + e.getMessage());
        }
    }

    /** Gives a datagram to every listener. The first answer to it is sent, and no other. */
    void forward(Arrival.Datagram datagram) {
        answered.clear(Math.floorMod(++arrivals, REMEMBERED));
        for (ConnectedClient client : clients) {
            if (client.takes(datagram)) {
                client.pipe.send(new IpcMessage.Arrived(arrivals, datagram));
            }
        }
    }

    void warn(String message) {
        for (ConnectedClient client : clients) {
            if (client.clientState != null) {
                client.warn(message);
            }
        }
    }

    /** Returns whether anything is left unwritten. */
    boolean flush() {
        boolean behind = false;
        for (ConnectedClient client : clients) {
            client.pipe.flush();
            behind |= client.pipe.backlog() > 0;
        }
        return behind;
    }

    /** Tells everyone to take their requests to the next owner. */
    void dismiss() {
        dismissed = true;
        clients.forEach(client -> client.pipe.send(new IpcMessage.Move()));
        flush();
    }

    boolean haveMoved() {
        return clients.stream().allMatch(client -> client.moved);
    }

    @Override
    public void close() throws IOException {
        for (ConnectedClient client : clients) {
            client.pipe.close();
        }
    }
}
