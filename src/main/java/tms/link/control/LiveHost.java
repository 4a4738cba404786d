package tms.link.control;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.link.Sockets;
import tms.protocol.Port;
import tms.system.Platform;
import tms.system.Threads;

/** This machine. What it says is kept for a moment, since the guard asks for every datagram. */
public final class LiveHost implements Host {
    private static final Platform PLATFORM = Platform.current();

    private static final long KEEP_NANOS = 20_000_000L;

    /** On macOS, reading the routes means running a program. */
    private static final long NETSTAT_INTERVAL_NANOS = 2_000_000_000L;

    private final int bind;
    private final Map<String, @Nullable Adapter> adapters = new HashMap<>();
    private final Map<Integer, Integer> sources = new HashMap<>();
    private @Nullable RouteTable table;
    private long read;
    private volatile @Nullable RouteTable netstatTable;
    private long netstatRead;

    public LiveHost(int bind) {
        this.bind = bind;
    }

    /** Has the next question ask the system again. */
    void forget() {
        table = null;
    }

    @Override
    public RouteTable table() {
        if (table == null || System.nanoTime() - read > KEEP_NANOS) {
            adapters.clear();
            sources.clear();
            if (PLATFORM == Platform.WINDOWS) {
                WindowsRoutes windows = WindowsRoutes.read();
                adapters.putAll(windows.adapters());
                table = new RouteTable(PLATFORM, windows.routes());
            } else if (PLATFORM == Platform.MACOS) {
                table = latestFromNetstat();
            } else {
                table = RouteTable.read();
            }
            read = System.nanoTime();
        }
        return table;
    }

    /**
     * Only the first reading is waited for, since the caller also acknowledges texts. An old table lets nothing leak:
     * the guard also asks the kernel, through {@link #source}.
     */
    private RouteTable latestFromNetstat() {
        RouteTable latest = netstatTable;
        if (latest == null) {
            latest = RouteTable.read();
            netstatTable = latest;
            netstatRead = System.nanoTime();
        } else if (System.nanoTime() - netstatRead > NETSTAT_INTERVAL_NANOS) {
            netstatRead = System.nanoTime();
            Threads.start("tms-routes", () -> netstatTable = RouteTable.read());
        }
        return latest;
    }

    @Override
    public @Nullable Adapter adapter(String device) {
        if (!adapters.containsKey(device) && PLATFORM != Platform.WINDOWS) {
            adapters.put(device, Adapter.named(device));
        }
        return adapters.get(device);
    }

    /** Connecting a UDP socket sends nothing, and shows what the kernel would do, policy routing included. */
    @Override
    public int source(int address) {
        Integer source = sources.get(address);
        if (source == null) {
            try (var probe = DatagramChannel.open(StandardProtocolFamily.INET)) {
                probe.connect(Sockets.address(address, Port.TMS.number()));
                source = Sockets.address(((InetSocketAddress) probe.getLocalAddress()).getAddress());
            } catch (IOException e) {
                source = 0;
            }
            sources.put(address, source);
        }
        return source;
    }

    /** Windows goes by the source address. */
    @Override
    public boolean canChoose(Adapter adapter) {
        return canChooseAny()
                || (PLATFORM == Platform.WINDOWS && adapter.addresses().contains(bind));
    }

    static boolean canChooseAny() {
        return PLATFORM == Platform.LINUX && NativeSocket.isAvailable();
    }

    /** Whether an address is one of this machine's own. */
    static boolean isOwn(int address) {
        try {
            return NetworkInterface.getByInetAddress(Sockets.address(address, 0).getAddress()) != null;
        } catch (IOException e) {
            return false;
        }
    }
}
