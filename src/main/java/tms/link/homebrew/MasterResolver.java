package tms.link.homebrew;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.system.Threads;

/** Finds a master's address on another thread, since a name server may take its time, and the address may change. */
final class MasterResolver implements Supplier<@Nullable SocketAddress> {
    private final HomebrewConfig.Master master;
    private final Consumer<Arrival> arrivals;
    private final AtomicBoolean asking = new AtomicBoolean();
    private volatile @Nullable SocketAddress latest;
    private volatile boolean warned;

    /** The arrivals take a warning, from that thread. */
    MasterResolver(HomebrewConfig.Master master, Consumer<Arrival> arrivals) {
        this.master = master;
        this.arrivals = arrivals;
    }

    @Override
    public @Nullable SocketAddress get() {
        if (!asking.getAndSet(true)) {
            Threads.start("tms-lookup", this::ask);
        }
        return latest;
    }

    private void ask() {
        try {
            InetAddress found = Stream.of(InetAddress.getAllByName(master.host()))
                    .filter(Inet4Address.class::isInstance)
                    .findFirst()
                    .orElseThrow(UnknownHostException::new);
            latest = new InetSocketAddress(found, master.port());
        } catch (UnknownHostException e) {
            if (!warned) {
                arrivals.accept(new Arrival.Warning("found no IPv4 address for " + master.host() + "; check --master"));
            }
            warned = true;
        }
        LockSupport.parkNanos(2_000_000_000L);
        asking.set(false);
    }
}
