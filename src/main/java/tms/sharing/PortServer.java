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
import tms.station.Scheduler;
import tms.system.SteadyClock;

/**
 * The owner of the ports: a thread in the first command that needed them. It ends when that command has, and hands the
 * ports over without a moment in which nobody holds them.
 */
final class PortServer {
    /** After a takeover, the time for the others to join before the first datagram is read or sent. */
    private static final Duration SETTLING = Duration.ofMillis(150);
    /** Before a handover, the most that is waited for answers that are on their way. */
    private static final Duration DRAINING = Duration.ofSeconds(2);
    /** The most that is waited for a link to finish what it is transmitting. */
    private static final Duration FINISHING = Duration.ofSeconds(10);

    /** Between looks at the links and at the state folder, which wake nobody when they go. */
    private static final Duration ROUNDS = Duration.ofSeconds(1);

    /** The most that the others get to move to the next owner. */
    private static final Duration MOVING = Duration.ofSeconds(1);

    private static final Duration LISTENERS_ANSWER = Duration.ofMillis(20);
    private static final Duration GLANCE = Duration.ofMillis(2);

    private final SteadyClock clock = new SteadyClock();
    private final Selector selector = Selector.open();
    private final @Nullable OwnerElection ownership;
    private final ConnectedClient own;
    private final Transport transport;
    private final Scheduler scheduler;
    private final ClientRegistry clients;
    private Instant lastForwarded = Instant.EPOCH;
    private Instant nextRound = Instant.EPOCH;

    /** With no ownership, it serves its own command alone. */
    PortServer(
            SharedLink sharedLink,
            @Nullable OwnerElection ownership,
            Pipe.SourceChannel fromOwn,
            Pipe.SinkChannel toOwn)
            throws IOException {
        this.ownership = ownership;
        transport = sharedLink.linkConfig().open(selector, clock);
        scheduler = new Scheduler(clock, InstantSource.system(), sharedLink.folder(), new Random());
        own = new ConnectedClient(new IpcChannel(fromOwn, toOwn, selector));
        clients = new ClientRegistry(own, selector, transport, scheduler);
        if (ownership != null) {
            clients.admit(ownership.server());
        }
    }

    /** Serves until its own command leaves. The ports are closed first, then ownership, and last the pipes. */
    void run() throws IOException {
        try (clients;
                ownership;
                selector;
                transport) {
            if (ownership != null && ownership.isInherited()) {
                settle();
            }
            for (clients.serve(); clients.has(own); clients.serve()) {
                transport.poll(this::arrived);
                Instant next = SteadyClock.earlier(scheduler.step(), keepOwnership());
                clients.flush();
                clock.select(selector, SteadyClock.earlier(next, transport.nextPoll()));
            }
            drain();
            if (ownership != null && !clients.isEmpty()) {
                handOver(ownership);
            }
        }
    }

    /** If the state folder is deleted, no other command can find this one until it is made again. Returns when to look next. */
    private Instant keepOwnership() throws IOException {
        if (!clock.instant().isBefore(nextRound)) {
            boolean lost = ownership != null && !ownership.isIntact();
            if (ownership != null && lost && ownership.reclaim()) {
                clients.admit(ownership.server());
            }
            nextRound = clock.instant().plus(lost ? ROUNDS.dividedBy(7) : ROUNDS);
        }
        return nextRound;
    }

    private void settle() throws IOException {
        transport.setHandoverMode(true);
        for (Instant end = clock.instant().plus(SETTLING);
                clock.instant().isBefore(end);
                LockSupport.parkNanos(GLANCE.toNanos())) {
            selector.selectNow(); // completes the closing of ports that were let go
            clients.serve();
            clients.flush();
        }
        transport.setHandoverMode(false);
    }

    private void drain() throws IOException {
        Instant start = clock.instant();
        while (true) {
            boolean awaited = !clients.isEmpty() && (clients.flush() || scheduler.awaitsAnswers());
            Instant deadline = start.plus(transport.isBusy() ? FINISHING : awaited ? DRAINING : Duration.ZERO);
            if (!clock.instant().isBefore(deadline)) {
                return;
            }
            clock.select(selector, SteadyClock.earlier(deadline, transport.nextPoll()));
            clients.serve();
            transport.poll(this::arrived);
        }
    }

    /** Until the next owner has bound the ports beside this one, texts still reach the listeners from here. */
    private void handOver(OwnerElection from) throws IOException {
        transport.setHandoverMode(true);
        from.release();
        selector.selectNow();
        clients.dismiss();
        Instant deadline = clock.instant().plus(MOVING);
        do {
            clock.select(selector, clock.instant().plus(GLANCE));
            clients.serve();
            transport.poll(this::forward);
            clients.flush();
        } while (clock.instant().isBefore(deadline)
                && !(clients.haveMoved() && clock.instant().isAfter(lastForwarded.plus(LISTENERS_ANSWER))));
    }

    private void arrived(Arrival arrival) {
        if (!scheduler.accept(arrival)) {
            forward(arrival);
        }
    }

    private void forward(Arrival arrival) {
        if (arrival instanceof Arrival.Datagram datagram) {
            clients.forward(datagram);
            lastForwarded = clock.instant();
        } else if (arrival instanceof Arrival.Warning warning) {
            clients.warn(warning.message());
        }
    }
}
