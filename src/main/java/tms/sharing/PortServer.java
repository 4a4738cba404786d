package tms.sharing;

import java.io.IOException;
import java.nio.channels.Pipe;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Transport;
import tms.protocol.Ipv4;
import tms.station.Clocks;
import tms.station.Scheduler;
import tms.system.Log;
import tms.system.SelectorLoop;
import tms.system.SteadyClock;

/**
 * The owner of the ports: a thread in the first command that needed them. It steps the scheduler and acknowledges, so
 * it waits for nothing but its selector. It goes through these phases:
 *
 * <ol>
 *   <li>Settling, only after another owner: the other commands get a moment to join.
 *   <li>Serving, until its own command leaves.
 *   <li>Draining: nothing new is transmitted, and answers that are on their way are waited for.
 *   <li>Handing over, if other commands are left, without a moment in which nobody holds the ports.
 * </ol>
 */
final class PortServer {
    private static final Log LOG = Log.of(PortServer.class);
    private static final Duration SETTLING = Duration.ofMillis(150);
    private static final Duration DRAINING = Duration.ofSeconds(2);

    /** The most that is waited for a link to finish what it is transmitting, and for a hotspot's ping after that. */
    private static final Duration FINISHING = Duration.ofSeconds(12);

    /** Between looks at the links and at the state folder, which wake nobody when they go. */
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);

    /** The interval while the state folder is missing, and other commands cannot find this owner. */
    private static final Duration RECLAIM_INTERVAL = Duration.ofMillis(140);

    /** The most that the others get to move to the next owner. */
    private static final Duration MOVING = Duration.ofSeconds(1);

    /** During a handover, the time that a listener gets to print a text and have it acknowledged from here. */
    private static final Duration LISTENERS_ANSWER = Duration.ofMillis(100);

    private static final Duration POLL = Duration.ofMillis(2);

    private final SteadyClock clock = new SteadyClock();
    private final Selector selector = Selector.open();
    private final SelectorLoop loop = new SelectorLoop(selector, clock);
    private final @Nullable OwnerElection ownership;
    private final Transport transport;
    private final Scheduler scheduler;
    private final ClientRegistry clients;
    private Instant lastForwarded = Instant.EPOCH;
    private Instant nextCheck = Instant.EPOCH;

    /** With no ownership, it serves its own command alone. */
    PortServer(SharedLink link, @Nullable OwnerElection ownership, Pipe.SourceChannel fromOwn, Pipe.SinkChannel toOwn)
            throws IOException {
        this.ownership = ownership;
        transport = link.config().open(selector, clock);
        scheduler = new Scheduler(new Clocks(clock, InstantSource.system()), link.folder(), new Random());
        var own = new ConnectedClient(new IpcChannel(fromOwn, toOwn, selector, clock));
        clients = new ClientRegistry(
                own,
                new ClientRegistry.Services(transport, scheduler, loop, link.folder(), link.dispatchers()),
                selector,
                clock);
        if (ownership != null) {
            clients.admit(ownership);
        }
    }

    /** Serves until its own command leaves. The ports are closed first, then ownership, and last the clients. */
    void run() throws IOException {
        try (clients;
                ownership;
                selector;
                transport) {
            if (ownership != null && ownership.isInherited()) {
                settle();
            }
            serve();
            drain();
            if (ownership != null && !clients.isEmpty()) {
                handOver(ownership);
            }
        }
    }

    private void settle() throws IOException {
        LOG.debug("taking the port over; waiting ", SETTLING, " for other commands to join");
        transport.setHandoverMode(true);
        Instant end = clock.instant().plus(SETTLING);
        while (clock.instant().isBefore(end)) {
            selector.selectNow(); // completes the closing of ports that were let go
            clients.serve();
            clients.flush();
            LockSupport.parkNanos(POLL.toNanos());
        }
        transport.setHandoverMode(false);
    }

    private void serve() throws IOException {
        for (clients.serve(); clients.hasOwnCommand(); clients.serve()) {
            transport.poll(this::arrived);
            loop.runAll();
            Instant next = SteadyClock.earlier(scheduler.step(), keepOwnership());
            clients.flush();
            loop.select(SteadyClock.earlier(next, transport.nextPoll()));
        }
    }

    /**
     * If the state folder is deleted, no other command can find this one until it is made again. Returns when to look
     * next.
     */
    private Instant keepOwnership() throws IOException {
        if (clock.instant().isBefore(nextCheck)) {
            return nextCheck;
        }
        nextCheck = clock.instant().plus(CHECK_INTERVAL);
        if (ownership != null && !ownership.isIntact()) {
            if (ownership.reclaim()) {
                clients.admit(ownership);
            }
            nextCheck = clock.instant().plus(RECLAIM_INTERVAL);
        }
        return nextCheck;
    }

    private void drain() throws IOException {
        Instant start = clock.instant();
        clients.beginDraining();
        while (true) {
            loop.runAll();
            Instant next = SteadyClock.earlier(scheduler.endWaits(), transport.nextPoll());
            Instant deadline = start.plus(drainLimit());
            if (!clock.instant().isBefore(deadline)) {
                return;
            }
            loop.select(SteadyClock.earlier(deadline, next));
            clients.serve();
            transport.poll(this::arrived);
        }
    }

    private Duration drainLimit() {
        boolean behind = clients.flush();
        if (transport.isBusy()) {
            return FINISHING;
        }
        boolean awaited = behind || scheduler.awaitsAnswers() || clients.isDelivering();
        return awaited && !clients.isEmpty() ? DRAINING : Duration.ZERO;
    }

    /** Until the next owner has bound the ports beside this one, texts still reach the listeners from here. */
    private void handOver(OwnerElection from) throws IOException {
        LOG.debug("handing the port over to another command");
        transport.setHandoverMode(true);
        from.release();
        selector.selectNow();
        clients.dismiss();
        Instant deadline = clock.instant().plus(MOVING);
        boolean done = false;
        while (!done && clock.instant().isBefore(deadline)) {
            loop.runAll();
            loop.select(clock.instant().plus(POLL));
            clients.serve();
            transport.poll(this::forward);
            clients.flush();
            done = clients.haveMoved() && clock.instant().isAfter(lastForwarded.plus(LISTENERS_ANSWER));
        }
    }

    private void arrived(Arrival arrival) {
        if (!scheduler.accept(arrival)) {
            forward(arrival);
        } else if (arrival instanceof Arrival.Datagram answer) {
            clients.copyAnswer(answer);
        }
    }

    private void forward(Arrival arrival) {
        if (arrival instanceof Arrival.Datagram datagram) {
            clients.forward(datagram);
            lastForwarded = clock.instant();
        } else if (arrival instanceof Arrival.Warning warning) {
            clients.warn(warning.message());
        } else if (arrival instanceof Arrival.Refusal refusal) {
            LOG.debug("a refusal for ", Ipv4.format(refusal.destination()), " fits no request: ", refusal.cause());
        }
    }
}
