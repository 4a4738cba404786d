package tms.link.homebrew;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.SocketAddress;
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
import tms.link.Cost;
import tms.link.Link;
import tms.link.Links;
import tms.link.Needs;
import tms.link.Outage;
import tms.link.Parcel;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.system.SteadyClock;

/** The login, the transmitter and the receiver working together, on a clock and without a socket of their own. */
final class Modem implements Receiver.Audience {
    private final HomebrewPlan plan;
    private final InstantSource clock;
    private final Queue<Arrival> arrivals = new ConcurrentLinkedQueue<>();
    private final List<Share> shares = new ArrayList<>();
    private final Login login;
    private final Transmitter transmitter;
    private final Receiver receiver;
    private @Nullable Instant next = Instant.EPOCH;

    /** Makes two packets with the same text differ, as a receiver tells a repeat by the whole packet. */
    private int packetId;

    /** The function makes the login, given where its warnings go. */
    Modem(
            HomebrewPlan plan,
            InstantSource clock,
            Login.Wire wire,
            Random random,
            Function<Consumer<Arrival>, Login> logins) {
        this.plan = plan;
        this.clock = clock;
        login = logins.apply(arrivals::add);
        transmitter = new Transmitter(login, wire, random, arrivals::add);
        receiver = new Receiver(plan.network(), this, transmitter, arrivals::add);
        packetId = random.nextInt();
    }

    Links attach(HomebrewPlan.Identity own, Needs needs) {
        shares.add(new Share(own, needs));
        return shares.get(shares.size() - 1);
    }

    /** One command's link. */
    private final class Share implements Links, Link {
        final HomebrewPlan.Identity own;
        final Needs needs;

        Share(HomebrewPlan.Identity own, Needs needs) {
            this.own = own;
            this.needs = needs;
        }

        @Override
        public List<Link> all() {
            return List.of(this);
        }

        @Override
        public boolean hears(Arrival.Datagram datagram) {
            Target to = requireNonNull(datagram.to());
            Port port = Port.of(datagram.via().localPort());
            return needs.listens()
                    && (to.isGroup() || to.id() == own.id())
                    && port != null
                    && (port != Port.ARS || needs.services().contains(port));
        }

        @Override
        public String name() {
            return plan.name();
        }

        @Override
        public @Nullable Outage outage(@Nullable Target to) {
            return login.peer() == null ? login.outage() : null;
        }

        @Override
        public Cost cost(Parcel parcel) {
            return HomebrewPlan.cost(Bursts.of(parcel, plan.network(), own, 0));
        }

        @Override
        public Instant freeAt() {
            return transmitter.freeAt(clock.instant());
        }

        @Override
        public boolean hidesRepeats() {
            return plan.hidesRepeats();
        }

        @Override
        public void send(Parcel parcel) {
            if (parcel.pdu() == null) {
                receiver.checking(parcel.to().id(), parcel.token());
            }
            transmitter.send(Bursts.of(parcel, plan.network(), own, ++packetId), clock.instant());
            next = Instant.EPOCH;
        }

        @Override
        public void answer(Parcel parcel) throws IOException {
            transmitter.answer(Bursts.of(parcel, plan.network(), own, ++packetId));
            next = Instant.EPOCH;
        }

        @Override
        public void close() {
            shares.remove(this);
            if (shares.isEmpty()) {
                transmitter.answered(0);
            }
        }
    }

    @Override
    public boolean usesSlot(int slot) {
        return shares.isEmpty()
                ? slot == plan.own().slot()
                : shares.stream().anyMatch(share -> share.own.slot() == slot);
    }

    @Override
    public boolean hasId(int id) {
        return shares.stream().anyMatch(share -> share.own.id() == id);
    }

    @Override
    public boolean listensTo(int id) {
        return shares.stream().anyMatch(share -> share.own.id() == id && share.needs.listens());
    }

    /** Data counts only from the address that has logged in. */
    void receive(byte[] packet, SocketAddress from) {
        Login.Party peer = login.peer();
        Signal signal = Signal.decode(packet);
        if (signal != null) {
            login.receive(signal, from, clock.instant());
        } else if (peer != null && peer.address().equals(from) && Dmrd.startsAt(packet, 0)) {
            receiver.receive(packet, clock.instant());
        }
    }

    void poll(Consumer<Arrival> sink) {
        Instant now = clock.instant();
        next = SteadyClock.earlier(SteadyClock.earlier(login.tick(now), receiver.tick(now)), transmitter.tick(now));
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

    void goodbye() {
        login.goodbye();
    }
}
