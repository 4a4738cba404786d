package tms.link.homebrew;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.SocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.air.Dmrd;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.system.SteadyClock;

/** The login, the transmitter and the receiver working together, on a clock and without a socket of their own. */
final class HomebrewSession implements Receiver.Clients {
    private final HomebrewConfig config;
    private final InstantSource clock;
    private final Queue<Arrival> arrivals = new ConcurrentLinkedQueue<>();
    private final List<Attachment> attachments = new ArrayList<>();
    private final Login login;
    private final Transmitter transmitter;
    private final Receiver receiver;
    private @Nullable Instant next = Instant.EPOCH;

    /** Makes two packets with the same text differ, as a receiver tells a repeat by the whole packet. */
    private int packetId;

    /** The function makes the login, given where its warnings go. */
    HomebrewSession(
            HomebrewConfig config,
            InstantSource clock,
            Login.PacketSender sender,
            Random random,
            Function<Consumer<Arrival>, Login> logins) {
        this.config = config;
        this.clock = clock;
        login = logins.apply(arrivals::add);
        transmitter = new Transmitter(login, sender, random, arrivals::add);
        receiver = new Receiver(config.network(), this, transmitter, arrivals::add);
        packetId = random.nextInt();
    }

    LinkSet attach(HomebrewConfig.Identity own, LinkRequirements requirements) {
        attachments.add(new Attachment(own, requirements));
        return attachments.get(attachments.size() - 1);
    }

    /** One command's link. */
    private final class Attachment implements LinkSet, Link {
        final HomebrewConfig.Identity own;
        final LinkRequirements requirements;

        Attachment(HomebrewConfig.Identity own, LinkRequirements requirements) {
            this.own = own;
            this.requirements = requirements;
        }

        @Override
        public LinkConfig config() {
            return config;
        }

        @Override
        public List<Link> all() {
            return List.of(this);
        }

        @Override
        public boolean hears(Arrival.Datagram datagram) {
            Target to = requireNonNull(datagram.to());
            Port port = Port.of(datagram.via().localPort());
            return requirements.listens()
                    && (to.isGroup() || to.id() == own.id())
                    && port != null
                    && (port != Port.ARS || requirements.services().contains(port));
        }

        @Override
        public String name() {
            return config.name();
        }

        @Override
        public @Nullable Outage outage(@Nullable Target to) {
            Login.Peer peer = login.peer();
            if (peer == null) {
                return login.outage();
            }
            if (peer.simplex() && own.slot() == 1) {
                return new Outage("the hotspot is simplex, and so has no slot 1.\nUse --slot 2", Duration.ZERO, false);
            }
            return null;
        }

        @Override
        public TransmissionCost cost(OutboundPacket outbound) {
            return HomebrewConfig.cost(BurstSequence.of(outbound, config.network(), own, 0));
        }

        @Override
        public Instant freeAt() {
            return transmitter.freeAt(clock.instant());
        }

        @Override
        public boolean isSettling() {
            return login.isSettling(clock.instant());
        }

        @Override
        public boolean provesTransmissions() {
            return true;
        }

        @Override
        public void send(OutboundPacket outbound) {
            if (outbound.pdu() == null) {
                receiver.checking(outbound.to().id(), outbound.token());
            } else {
                receiver.expectAnswer(outbound.to().id());
            }
            transmitter.send(BurstSequence.of(outbound, config.network(), own, ++packetId), clock.instant());
            next = Instant.EPOCH;
        }

        @Override
        public void confirm(Arrival.Datagram datagram) {
            receiver.confirm(datagram, clock.instant());
            next = Instant.EPOCH;
        }

        @Override
        public void answer(OutboundPacket outbound) throws IOException {
            transmitter.answer(BurstSequence.of(outbound, config.network(), own, ++packetId));
            next = Instant.EPOCH;
        }

        @Override
        public void close() {
            attachments.remove(this);
            if (attachments.isEmpty()) {
                transmitter.forgetRequests();
            }
        }
    }

    @Override
    public boolean usesSlot(int slot) {
        if (attachments.isEmpty()) {
            return slot == config.own().slot();
        }
        return attachments.stream().anyMatch(attachment -> attachment.own.slot() == slot);
    }

    @Override
    public boolean hasId(int id) {
        return attachments.stream().anyMatch(attachment -> attachment.own.id() == id);
    }

    @Override
    public boolean listensTo(int id) {
        return attachments.stream()
                .anyMatch(attachment -> attachment.own.id() == id && attachment.requirements.listens());
    }

    @Override
    public boolean confirmsFor(int id) {
        return attachments.stream()
                .anyMatch(attachment ->
                        attachment.own.id() == id && attachment.requirements.role() == LinkRequirements.Role.LISTENER);
    }

    /** Data counts only from the address that has logged in. */
    void receive(byte[] packet, SocketAddress from) {
        Login.Peer peer = login.peer();
        LoginPacket signal = LoginPacket.decode(packet);
        if (signal != null) {
            login.receive(signal, from, clock.instant());
        } else if (peer != null && peer.address().equals(from) && Dmrd.startsAt(packet, 0)) {
            receiver.receive(packet, clock.instant());
        }
    }

    void poll(Consumer<Arrival> sink) {
        Instant now = clock.instant();
        login.tick(now);
        Instant nextOnAir = SteadyClock.earlier(receiver.tick(now), transmitter.tick(now));
        // The transmitter needs the login's latest state, and may in turn ask it for an earlier ping.
        next = SteadyClock.earlier(nextOnAir, login.tick(now));
        for (Arrival arrival = arrivals.poll(); arrival != null; arrival = arrivals.poll()) {
            sink.accept(arrival);
        }
    }

    @Nullable
    Instant nextPoll() {
        return next;
    }

    boolean isBusy() {
        return transmitter.isBusy(clock.instant());
    }

    void logOut() {
        login.logOut();
    }
}
