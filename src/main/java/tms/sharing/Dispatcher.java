package tms.sharing;

import java.util.concurrent.Executor;
import tms.link.LinkConfig;
import tms.link.LinkSet;
import tms.station.Scheduler;
import tms.system.EventLoop;
import tms.system.StateFolder;

/** Delivers one network's outbox, on the thread of the port's owner, for as long as some command asks for that. */
public interface Dispatcher {
    /**
     * What the port's owner lends to a dispatcher.
     *
     * @param loop the thread that steps the scheduler, on which the dispatcher runs
     * @param worker does all that waits for the database
     */
    record Host(StateFolder folder, Scheduler scheduler, EventLoop loop, Executor worker) {}

    /**
     * A command on whose behalf, and by whose links, the outbox is delivered.
     *
     * @param id that of its {@link Presence}
     */
    record Sponsor(long id, LinkSet links, DeliverySettings settings, OutboxObserver observer) {}

    /** Makes dispatchers. The commands hand it down, so that this package need not know the outbox. */
    @FunctionalInterface
    interface Factory {
        Dispatcher create(Host host, LinkConfig config);
    }

    void add(Sponsor sponsor);

    /** Says that texts may have been queued, cancelled or finished by someone else. */
    void wake();

    /** Whether it has yet to store how far a question has come, by which a radio's answer is judged. */
    boolean hasUnstoredQuestion();

    /** Starts no more tries for a sponsor. */
    void stop(long sponsorId);

    /** Whether, after {@link #stop}, each of its tries has ended and is stored. */
    boolean isStopped(long sponsorId);

    /** Gives up a sponsor's tries. With the last sponsor, what has happened is stored and the file is closed. */
    void remove(long sponsorId);
}
