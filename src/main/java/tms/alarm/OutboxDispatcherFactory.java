package tms.alarm;

import tms.link.LinkConfig;
import tms.outbox.OutboxDispatcher;
import tms.sharing.Dispatcher;
import tms.store.Store;
import tms.system.MachineClock;

/** Joins the outbox's dispatcher to the alarms. It is a class, since a lambda would load the outbox for every send. */
public final class OutboxDispatcherFactory implements Dispatcher.Factory {
    @Override
    public Dispatcher create(Dispatcher.Host host, LinkConfig config) {
        return new OutboxDispatcher(host, new Store(host.folder(), config), MachineClock.system(), AlarmFollowup::new);
    }
}
