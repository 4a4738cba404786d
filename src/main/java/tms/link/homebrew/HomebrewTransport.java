package tms.link.homebrew;

import java.io.IOException;
import java.net.SocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.Selector;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Links;
import tms.link.Needs;
import tms.link.Sockets;
import tms.link.Transport;
import tms.protocol.Network;

/** The socket and the login, which every command on this hotspot or master shares. */
final class HomebrewTransport implements Transport {
    /** Reading stops after this many, so that a flood cannot hold up sending. */
    private static final int BATCH = 256;

    private final HomebrewPlan plan;
    private final Selector selector;
    private final InstantSource clock;
    private final ByteBuffer buffer = ByteBuffer.allocate(2048);
    private @Nullable DatagramChannel channel;
    private @Nullable Modem modem;

    HomebrewTransport(HomebrewPlan plan, Selector selector, InstantSource clock) {
        this.plan = plan;
        this.selector = selector;
        this.clock = clock;
    }

    @Override
    public Links attach(Network network, Needs needs, List<Integer> settings) throws IOException {
        if (network.cai() != plan.network().cai()
                || network.groupCai() != plan.network().groupCai()) {
            throw new IOException("the tms that holds this login has --cai "
                    + plan.network().cai() + " --group-cai " + plan.network().groupCai() + "; use the same");
        }
        if (modem == null) {
            modem = open();
        }
        return modem.attach(new HomebrewPlan.Identity(settings.get(0), settings.get(1), settings.get(2)), needs);
    }

    private Modem open() throws IOException {
        Password password = plan.password().read();
        var random = new SecureRandom();
        if (plan.side() instanceof HomebrewPlan.Hotspot hotspot) {
            channel = Sockets.listen(
                    hotspot.bind(),
                    hotspot.port(),
                    false,
                    selector,
                    "Stop that program, or give --hotspot another port.");
            return new Modem(
                    plan,
                    clock,
                    this::send,
                    random,
                    arrivals -> new HotspotLogin(
                            hotspot.port(),
                            password,
                            this::send,
                            random,
                            warning -> arrivals.accept(new Arrival.Warning(warning))));
        }
        var master = (HomebrewPlan.Master) plan.side();
        channel = Sockets.listen(Sockets.ANY, 0, false, selector, "");
        return new Modem(
                plan,
                clock,
                this::send,
                random,
                arrivals -> new MasterLogin(master, password, this::send, new Lookup(master, arrivals)));
    }

    private boolean send(byte[] packet, SocketAddress to) {
        try {
            return channel != null && channel.send(ByteBuffer.wrap(packet), to) > 0;
        } catch (IOException e) {
            return false; // if the network stays away, the login lapses
        }
    }

    @Override
    public void poll(Consumer<Arrival> receiver) throws IOException {
        if (modem == null || channel == null) {
            return;
        }
        for (int i = 0; i < BATCH; i++) {
            try {
                SocketAddress from = channel.receive(buffer.clear());
                if (from == null) {
                    break;
                }
                modem.receive(Arrays.copyOf(buffer.array(), buffer.position()), from);
            } catch (SocketException e) {
                // Windows fails one receive for each ICMP error.
            }
        }
        modem.poll(receiver);
    }

    @Override
    public @Nullable Instant nextPoll() {
        return modem == null ? null : modem.nextPoll();
    }

    @Override
    public boolean isBusy() {
        return modem != null && modem.isBusy();
    }

    /** A login cannot be handed over, so the next owner makes its own. */
    @Override
    public void makeRoom(boolean on) throws IOException {
        if (on) {
            close();
        }
    }

    @Override
    public void close() throws IOException {
        if (modem != null && channel != null) {
            modem.goodbye();
            channel.close();
        }
        modem = null;
        channel = null;
    }
}
