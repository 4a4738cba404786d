package tms.dispatch;

import tms.link.LinkSet;
import tms.sharing.DeliverySettings;
import tms.sharing.DispatchContext;
import tms.sharing.Dispatcher;
import tms.sharing.OutboxObserver;

/** Starts an {@link OutboxDispatcher}. It is a class, since a method reference would load the outbox for every send. */
public final class OutboxDispatcherFactory implements Dispatcher.Factory {
    @Override
    public Dispatcher start(
            DispatchContext context, LinkSet links, DeliverySettings settings, OutboxObserver observer) {
        return new OutboxDispatcher(context, links, settings, observer);
    }
}
