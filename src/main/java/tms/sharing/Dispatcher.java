package tms.sharing;

import tms.link.LinkSet;

/** Delivers the outbox for one command, on the thread of the port's owner. */
public interface Dispatcher {
    /** Makes dispatchers. The commands hand it down, so that this package need not know the outbox. */
    @FunctionalInterface
    interface Factory {
        Dispatcher start(DispatchContext context, LinkSet links, DeliverySettings settings, OutboxObserver observer);
    }

    /** Says that texts may have been queued, cancelled or finished by someone else. */
    void wake();

    /** Starts no more tries. */
    void stop();

    /** Whether, after {@link #stop}, every try has ended and is stored. */
    boolean isStopped();

    /** Gives up the tries that are left. */
    void close();
}
