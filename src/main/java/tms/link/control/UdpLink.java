package tms.link.control;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.Link;
import tms.link.Sockets;
import tms.protocol.Ipv4;
import tms.system.Libc;
import tms.system.Platform;
import tms.system.Threads;

/** The link through a control station. Every datagram passes the route guard, since a cable can be pulled at any time. */
public final class UdpLink implements Link {
    /** Elsewhere than on Linux, reading the routes means running a program. */
    private static final long ROUTES_KEEP_NANOS = Platform.current() == Platform.LINUX ? 20_000_000L : 2_000_000_000L;

    private final int bind;
    private final Selector selector;
    private final Map<Integer, UdpPort> ports = new HashMap<>();
    private final Queue<Arrival> echoes = new ConcurrentLinkedQueue<>();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(0x10000);
    private @Nullable Pinger pinger;
    private @Nullable RouteTable routes;
    private long routesRead;
    private boolean overlapping;

    public UdpLink(int bind, Selector selector) {
        this.bind = bind;
        this.selector = selector;
    }

    /** Loads JNA and the JDK's socket code on another thread, while the caller is still reading its arguments. */
    public static void warmUp() {
        Threads.start("tms-warm-up", () -> {
            Libc.available();
            try {
                SocketChannel.open(StandardProtocolFamily.UNIX).close();
                DatagramChannel.open(StandardProtocolFamily.INET).close();
                Selector.open().close();
            } catch (IOException | UnsupportedOperationException e) {
                // the real use will report it
            }
        });
    }

    @Override
    public void open(int localPort) throws IOException {
        if (localPort == ECHO && pinger == null) {
            pinger = Pinger.open(bind, arrival -> {
                echoes.add(arrival);
                selector.wakeup();
            });
        } else if (localPort != ECHO && !ports.containsKey(localPort)) {
            ports.put(localPort, new UdpPort(bind, localPort, overlapping, selector));
        }
    }

    @Override
    public void retain(Set<Integer> localPorts) throws IOException {
        for (int number : List.copyOf(ports.keySet())) {
            if (!localPorts.contains(number)) {
                requireNonNull(ports.remove(number)).close();
            }
        }
        if (pinger != null && !localPorts.contains(ECHO)) {
            pinger.close();
            pinger = null;
        }
    }

    /** Windows cannot share a port safely, so there the ports are let go of, and the next owner tries until it has them. */
    @Override
    public void overlap(boolean on) throws IOException {
        overlapping = on && Platform.current() != Platform.WINDOWS;
        if (on && !overlapping) {
            retain(Set.of());
        } else if (Platform.current() != Platform.WINDOWS) {
            for (UdpPort port : ports.values()) {
                port.share(on);
            }
        }
    }

    @Override
    public void send(Endpoint to, byte[] payload) throws IOException {
        check(to);
        NetworkInterface multicast = Ipv4.isMulticast(to.address()) ? multicastInterface(to) : null;
        open(to.localPort());
        try {
            requireNonNull(ports.get(to.localPort())).send(to, payload, multicast);
        } catch (IOException e) {
            throw new IOException("cannot send to " + Ipv4.format(to.address()) + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void echo(Endpoint to, int token, Duration timeout) throws IOException {
        check(to);
        open(ECHO);
        requireNonNull(pinger).send(to.address(), token, timeout);
    }

    private void check(Endpoint to) throws IOException {
        if (to.routing().network().isLoopback() && !Ipv4.isLoopback(to.address()) && !Ipv4.isMulticast(to.address())) {
            throw new IOException("not sending to " + Ipv4.format(to.address()) + ": --cai 127 stays on this machine");
        }
        if (RouteGuard.applies(to.routing(), to.address())) {
            guard(to).check(to.address());
        }
    }

    private RouteGuard guard(Endpoint to) throws IOException {
        if (routes == null || System.nanoTime() - routesRead > ROUTES_KEEP_NANOS) {
            routes = RouteTable.read();
            routesRead = System.nanoTime();
        }
        return new RouteGuard(routes, to.routing());
    }

    private NetworkInterface multicastInterface(Endpoint to) throws IOException {
        String device = Ipv4.format(Sockets.LOOPBACK);
        if (!to.routing().network().isLoopback()) {
            RouteGuard guard = guard(to);
            Route route = to.routing().network().contains(to.address()) ? guard.safeRoute(to.address()) : null;
            route = route != null ? route : guard.table().lookup(to.address());
            device = route == null ? "" : route.device();
        }
        NetworkInterface found = NetworkInterface.getByName(device);
        if (found == null && device.contains(".")) {
            found = NetworkInterface.getByInetAddress(InetAddress.getByName(device));
        }
        if (found == null) {
            throw new IOException("no interface leads to " + Ipv4.format(to.address()));
        }
        return found;
    }

    @Override
    public void poll(Consumer<Arrival> receiver) throws IOException {
        for (UdpPort port : ports.values()) {
            port.poll(buffer, receiver);
        }
        for (Arrival arrival = echoes.poll(); arrival != null; arrival = echoes.poll()) {
            receiver.accept(arrival);
        }
    }

    @Override
    public void close() throws IOException {
        retain(Set.of());
    }
}
