package tms.sharing;

import java.io.IOException;
import java.nio.channels.Pipe;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.protocol.Ipv4;
import tms.station.Numbers;
import tms.station.Pacer;
import tms.station.Scheduler;
import tms.station.Store;
import tms.system.SteadyClock;

/**
 * The owner of the ports: a thread in the first command that needed them. It ends when that command has, and hands the
 * ports over without a moment in which nobody holds them.
 */
final class Hub {
    /** After a takeover, the time for the others to join before the first datagram is read or sent. */
    private static final Duration SETTLING = Duration.ofMillis(150);
    /** Before a handover, the most that is waited for answers that are on their way. */
    private static final Duration DRAINING = Duration.ofSeconds(2);
    /** The most that the others get to move to the next owner. */
    private static final Duration MOVING = Duration.ofSeconds(1);

    private static final Duration LISTENERS_ANSWER = Duration.ofMillis(20);
    private static final Duration GLANCE = Duration.ofMillis(2);

    private final SteadyClock clock = new SteadyClock();
    private final Selector selector = Selector.open();
    private final @Nullable Rendezvous ownership;
    private final Peer own;
    private final Link link;
    private final Scheduler scheduler;
    private final Switchboard peers;
    private Instant lastForwarded = Instant.EPOCH;

    /** With no ownership, it serves its own command alone. */
    Hub(MeetingPlace site, @Nullable Rendezvous ownership, Pipe.SourceChannel fromOwn, Pipe.SinkChannel toOwn)
            throws IOException {
        this.ownership = ownership;
        link = site.link().open(selector);
        // A folder that would not take the socket may hold old numbers that can no longer be advanced.
        var store = new Store(ownership == null ? null : site.folder());
        var pacer = new Pacer(store, "pace-" + Ipv4.format(site.bind()), clock.instant());
        scheduler = new Scheduler(clock, link, new Numbers(store, new Random()), pacer);
        own = new Peer(new MemoPipe(fromOwn, toOwn, selector));
        peers = new Switchboard(own, ownership == null ? null : ownership.server(), selector, link, scheduler);
    }

    /** Serves until its own command leaves. The ports are closed first, then ownership, and last the pipes. */
    void run() throws IOException {
        try (peers;
                ownership;
                selector;
                link) {
            if (ownership != null && ownership.isInherited()) {
                settle();
            }
            for (peers.serve(); peers.has(own); peers.serve()) {
                link.poll(this::arrived);
                Instant next = scheduler.step();
                peers.flush();
                clock.select(selector, next);
            }
            drain();
            if (ownership != null && !peers.isEmpty()) {
                handOver(ownership);
            }
        }
    }

    private void settle() throws IOException {
        link.overlap(true);
        for (Instant end = clock.instant().plus(SETTLING);
                clock.instant().isBefore(end);
                LockSupport.parkNanos(GLANCE.toNanos())) {
            selector.selectNow(); // completes the closing of ports that were let go
            peers.serve();
            peers.flush();
        }
        link.overlap(false);
    }

    private void drain() throws IOException {
        Instant deadline = clock.instant().plus(DRAINING);
        while (!peers.isEmpty()
                && (peers.flush() || scheduler.awaitsAnswers())
                && clock.instant().isBefore(deadline)) {
            clock.select(selector, deadline);
            peers.serve();
            link.poll(this::arrived);
        }
    }

    /** Until the next owner has bound the ports beside this one, texts still reach the listeners from here. */
    private void handOver(Rendezvous from) throws IOException {
        link.overlap(true);
        from.release();
        selector.selectNow();
        peers.dismiss();
        Instant deadline = clock.instant().plus(MOVING);
        do {
            clock.select(selector, clock.instant().plus(GLANCE));
            peers.serve();
            link.poll(this::forward);
            peers.flush();
        } while (clock.instant().isBefore(deadline)
                && !(peers.haveMoved() && clock.instant().isAfter(lastForwarded.plus(LISTENERS_ANSWER))));
    }

    private void arrived(Arrival arrival) {
        if (!scheduler.accept(arrival)) {
            forward(arrival);
        }
    }

    private void forward(Arrival arrival) {
        if (arrival instanceof Arrival.Datagram datagram) {
            peers.forward(datagram);
            lastForwarded = clock.instant();
        }
    }
}
