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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.air.Dmrd;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.link.LinkSettings;
import tms.link.Sockets;
import tms.link.Transport;
import tms.protocol.Network;
import tms.system.Log;

/** The socket and the login, which every command on this hotspot or master shares. */
final class HomebrewTransport implements Transport {
    private static final Log LOG = Log.of(HomebrewTransport.class);

    /** Reading stops after this many, so that a flood cannot hold up sending. */
    private static final int BATCH = 256;

    private final HomebrewConfig config;
    private final Selector selector;
    private final InstantSource clock;
    private final ByteBuffer buffer = ByteBuffer.allocate(2048);
    private @Nullable DatagramChannel channel;
    private @Nullable HomebrewSession session;

    HomebrewTransport(HomebrewConfig config, Selector selector, InstantSource clock) {
        this.config = config;
        this.selector = selector;
        this.clock = clock;
    }

    @Override
    public LinkSet attach(Network network, LinkRequirements requirements, LinkSettings settings) throws IOException {
        if (network.cai() != config.network().cai()
                || network.groupCai() != config.network().groupCai()) {
            throw new IOException("the tms that holds this login has --cai "
                    + config.network().cai() + " --group-cai "
                    + config.network().groupCai() + "; use the same");
        }
        if (session == null) {
            session = open();
        }
        return session.attach((HomebrewConfig.Identity) settings, requirements);
    }

    private HomebrewSession open() throws IOException {
        Password password = config.password().read();
        var random = new SecureRandom();
        if (config.side() instanceof HomebrewConfig.Hotspot hotspot) {
            channel = Sockets.listen(
                    hotspot.bind(),
                    hotspot.port(),
                    false,
                    selector,
                    "Stop that program, or give --hotspot another port.");
            return new HomebrewSession(
                    config,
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
        var master = (HomebrewConfig.Master) config.side();
        channel = Sockets.listen(Sockets.ANY, 0, false, selector, "");
        return new HomebrewSession(
                config,
                clock,
                this::send,
                random,
                arrivals -> new MasterLogin(master, password, this::send, new MasterResolver(master, arrivals)));
    }

    /**
     * The login's packets are logged by their word alone: from a salt and its answer, the password could be guessed.
     */
    private static void log(String direction, SocketAddress peer, byte[] packet) {
        if (!Log.isEnabled()) {
            return;
        }
        LoginPacket login = LoginPacket.decode(packet);
        if (Dmrd.startsAt(packet, 0)) {
            LOG.debug("burst ", direction, peer, ": ", packet);
        } else if (login != null) {
            LOG.debug(login.word(), " ", direction, peer);
        } else {
            LOG.debug("ignoring ", packet.length, " bytes ", direction, peer);
        }
    }

    private boolean send(byte[] packet, SocketAddress to) {
        log("out to ", to, packet);
        try {
            return channel != null && channel.send(ByteBuffer.wrap(packet), to) > 0;
        } catch (IOException e) {
            return false; // if the network stays away, the login lapses
        }
    }

    @Override
    public void poll(Consumer<Arrival> receiver) throws IOException {
        if (session == null || channel == null) {
            return;
        }
        for (int i = 0; i < BATCH; i++) {
            try {
                SocketAddress from = channel.receive(buffer.clear());
                if (from == null) {
                    break;
                }
                byte[] packet = Arrays.copyOf(buffer.array(), buffer.position());
                log("in from ", from, packet);
                session.receive(packet, from);
            } catch (SocketException e) {
                // Windows fails one receive for each ICMP error.
            }
        }
        session.poll(receiver);
    }

    @Override
    public @Nullable Instant nextPoll() {
        if (session == null) {
            return null;
        }
        return session.nextPoll();
    }

    @Override
    public boolean isBusy() {
        return session != null && session.isBusy();
    }

    /** A login cannot be handed over, so the next owner makes its own. */
    @Override
    public void setHandoverMode(boolean on) throws IOException {
        if (on) {
            close();
        }
    }

    @Override
    public void close() throws IOException {
        if (session != null && channel != null) {
            session.logOut();
            channel.close();
        }
        session = null;
        channel = null;
    }
}
