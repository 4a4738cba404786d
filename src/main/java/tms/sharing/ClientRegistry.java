package tms.sharing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.DatagramLog;
import tms.link.Link;
import tms.link.LinkSet;
import tms.link.OutboundPacket;
import tms.link.PortTakenException;
import tms.link.Transport;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.station.Scheduler;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.StateFolder;

/** The commands that the port's owner serves. Its own is one like the others. */
final class ClientRegistry implements Closeable {
    private static final Log LOG = Log.of(ClientRegistry.class);

    /** More arrivals than a listener can be behind. */
    private static final int REMEMBERED_ARRIVALS = 1 << 20;

    /** The parts of the port's owner that serve its clients. */
    record Services(
            Transport transport,
            Scheduler scheduler,
            EventLoop loop,
            @Nullable StateFolder folder,
            Dispatcher.Factory dispatchers) {}

    private final List<ConnectedClient> clients = new ArrayList<>();
    private final BitSet confirmed = new BitSet();
    private final ConnectedClient own;
    private final Services services;
    private final Selector selector;
    private final InstantSource clock;
    private @Nullable ServerSocketChannel server;
    private String socketName = "";

    /**
     * The dispatchers are made when a command first asks to deliver, so that a plain send loads nothing of the outbox.
     */
    private @Nullable DispatcherRegistry dispatchers;

    /** It starts at random, so that an arrival's number also tells it from those of other owners. */
    private long arrivalCount = new Random().nextLong() >>> 2;

    private boolean draining;
    private boolean dismissed;

    ClientRegistry(ConnectedClient own, Services services, Selector selector, InstantSource clock) {
        this.own = own;
        this.services = services;
        this.selector = selector;
        this.clock = clock;
        clients.add(own);
    }

    /** Lets other commands join through the socket of the election that this owner has won. */
    void admit(OwnerElection election) throws IOException {
        socketName = election.socketName();
        server = election.server();
        server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    }

    boolean hasOwnCommand() {
        return clients.contains(own);
    }

    boolean isEmpty() {
        return clients.isEmpty();
    }

    /** Reads all that every client has sent, so that nothing is transmitted for one that has gone. */
    void serve() throws IOException {
        acceptClients();
        for (ConnectedClient client : List.copyOf(clients)) {
            for (IpcMessage message = receive(client); message != null; message = receive(client)) {
                handle(client, message);
            }
            if (client.channel().ended()) {
                detach(client);
                clients.remove(client);
                client.channel().close();
            }
        }
    }

    private void acceptClients() throws IOException {
        while (server != null && server.isOpen()) {
            SocketChannel joining = server.accept();
            if (joining == null) {
                return;
            }
            clients.add(new ConnectedClient(new IpcChannel(joining, joining, selector, clock).distrusted()));
        }
    }

    /** Both the sender and this process's user are told of a message that cannot be read. */
    private @Nullable IpcMessage receive(ConnectedClient client) {
        try {
            return client.channel().receive();
        } catch (IOException e) {
            client.warn("the tms that owns the port cannot read a message from this one: " + e.getMessage());
            client.channel().flush();
            own.warn("dropped another tms, whose message cannot be read: " + e.getMessage());
            return null;
        }
    }

    private void detach(ConnectedClient client) throws IOException {
        if (dispatchers != null) {
            dispatchers.remove(client);
        }
        client.detach(services.scheduler);
    }

    private void handle(ConnectedClient client, IpcMessage message) throws IOException {
        ConnectedClient.Attachment attachment = client.attachment();
        if (message instanceof IpcMessage.Confirm confirm && attachment != null) {
            confirm(client, attachment.links(), confirm);
        } else if (dismissed) {
            if (message == IpcMessage.Signal.MOVE) {
                client.markMoved();
            }
        } else if (message instanceof IpcMessage.Hello hello) {
            welcome(client, hello);

        } else if (message instanceof IpcMessage.Signal signal) {
            handleSignal(client, signal);
        } else if (message instanceof IpcMessage.Submit submit && attachment != null) {
            services.scheduler.add(attachment.state(), submit.id(), submit.request(), submit.progress());
        } else if (message instanceof IpcMessage.Deliver deliver && attachment != null && !draining) {
            startDelivering(client, attachment.links(), deliver);
        }
    }

    private void handleSignal(ConnectedClient client, IpcMessage.Signal signal) {
        ConnectedClient.Attachment attachment = client.attachment();
        if (signal == IpcMessage.Signal.WITHDRAW_ALL && attachment != null) {
            services.scheduler.withdrawAll(attachment.state());
        } else if (signal == IpcMessage.Signal.OUTBOX_CHANGED && dispatchers != null) {
            dispatchers.wakeAll();
        } else if (signal == IpcMessage.Signal.STOP_DELIVERING && dispatchers != null) {
            dispatchers.stop(client);
        } else if (signal == IpcMessage.Signal.STOP_DELIVERING || signal == IpcMessage.Signal.PROBE) {
            client.channel().send(signal);
        }
    }

    private void startDelivering(ConnectedClient client, LinkSet links, IpcMessage.Deliver order) {
        if (dispatchers == null && services.folder != null) {
            dispatchers = new DispatcherRegistry(
                    services.folder, socketName, services.scheduler, services.loop, services.dispatchers);
        }
        if (dispatchers != null) {
            client.reportLinks();
            dispatchers.start(client, links, order);
        }
    }

    private void welcome(ConnectedClient client, IpcMessage.Hello hello) throws IOException {
        LinkSet links;
        try {
            links = services.transport.attach(hello.network(), hello.requirements(), hello.settings());
        } catch (IOException e) {
            boolean mayPass = e instanceof PortTakenException taken && taken.byOwnTms();
            client.channel().send(new IpcMessage.Refused(String.valueOf(e.getMessage()), mayPass));
            return;
        }
        detach(client); // only now, so that a second hello lets go of no port
        LOG.debug(
                "serving ",
                client == own ? "this" : "another",
                " command, with the ports for ",
                hello.requirements().services());
        client.channel().send(new IpcMessage.Welcome(links.warnings()));
        client.attach(services.scheduler, links, hello.requirements(), hello.verbose() && client != own);
    }

    /** Answers are not paced: each follows a text that has just held the channel for longer. */
    private void confirm(ConnectedClient client, LinkSet links, IpcMessage.Confirm confirm) {
        int slot = Math.floorMod(confirm.arrival(), REMEMBERED_ARRIVALS);
        if (confirmed.get(slot)) {
            return;
        }
        Arrival.Datagram datagram = confirm.datagram();
        Link link = links.back(datagram.via());
        link.confirm(datagram);
        Pdu answer = confirm.answer();
        try {
            if (answer != null) {
                Target sender = links.config().network().target(datagram.source());
                OutboundPacket packet = OutboundPacket.answer(sender, answer, datagram.via());
                link.answer(packet);
                LOG.debug(DatagramLog.out(datagram.source(), packet));
                client.trace(LOG, DatagramLog.out(datagram.source(), packet));
            }
            confirmed.set(slot);
        } catch (IOException e) {
            client.warn("cannot answer: " + e.getMessage());
        }
    }

    /** Gives a datagram to every listener. The first answer to it is sent, and no other. */
    void forward(Arrival.Datagram datagram) {
        if (dispatchers == null) {
            forwardNow(datagram);
        } else {
            dispatchers.afterQuestionsAreStored(() -> forwardNow(datagram));
        }
    }

    private void forwardNow(Arrival.Datagram datagram) {
        LOG.debug(DatagramLog.in(datagram));
        confirmed.clear(Math.floorMod(++arrivalCount, REMEMBERED_ARRIVALS));
        boolean taken = false;
        for (ConnectedClient client : clients) {
            if (client.takes(datagram)) {
                client.trace(LOG, DatagramLog.in(datagram));
                client.channel().send(new IpcMessage.Arrived(arrivalCount, datagram));
                taken = true;
            }
        }
        if (!taken) {
            LOG.debug("no listener takes it");
        }
    }

    /** Shows the answer to a request to those who have asked for such. */
    void copyAnswer(Arrival.Datagram answer) {
        for (ConnectedClient client : clients) {
            if (client.wantsAcknowledgements() && client.takes(answer)) {
                client.channel().send(new IpcMessage.Arrived(arrivalCount, answer));
            }
        }
    }

    void warn(String message) {
        for (ConnectedClient client : clients) {
            if (client.attachment() != null) {
                client.warn(message);
            }
        }
    }

    /** Returns whether anything is left unwritten. */
    boolean flush() {
        if (dispatchers != null) {
            dispatchers.releaseIfStored();
            dispatchers.reap();
        }
        boolean behind = false;
        for (ConnectedClient client : clients) {
            client.channel().flush();
            behind |= client.channel().backlog() > 0;
        }
        return behind;
    }

    /** This owner is about to end, so the outbox starts no more tries here. */
    void beginDraining() {
        draining = true;
        if (dispatchers != null) {
            dispatchers.stopAll();
        }
    }

    boolean isDelivering() {
        return dispatchers != null && !dispatchers.areStopped();
    }

    /** Tells everyone to take their requests to the next owner. */
    void dismiss() {
        dismissed = true;
        if (dispatchers != null) {
            dispatchers.removeAll();
        }
        for (ConnectedClient client : clients) {
            client.channel().send(IpcMessage.Signal.MOVE);
        }
        flush();
    }

    boolean haveMoved() {
        return clients.stream().allMatch(ConnectedClient::hasMoved);
    }

    @Override
    public void close() throws IOException {
        for (ConnectedClient client : clients) {
            client.channel().close();
        }
        if (dispatchers != null) {
            dispatchers.close();
        }
    }
}
