package tms.link.homebrew;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import tms.FakeClock;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.link.Outage;
import tms.link.Via;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.station.ClientState;
import tms.station.Clocks;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.Scheduler;
import tms.station.SchedulerClient;
import tms.station.SendPolicy;
import tms.system.SteadyClock;

/** A hotspot that has logged in, on a fake clock, with a scheduler behind it. */
final class FakeHotspot implements Login, SchedulerClient {
    static final int OWN = 77;
    static final int RADIO = 1234;
    static final SocketAddress ADDRESS = new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);

    /** A burst that tms has sent, and when, in milliseconds. */
    record Sent(long time, Dmrd packet, Block block) {}

    final FakeClock clock = new FakeClock();
    final List<Sent> sent = new ArrayList<>();
    final List<Arrival.Datagram> heard = new ArrayList<>();
    final List<Outcome> outcomes = new ArrayList<>();
    final HomebrewSession session;
    final LinkSet links;
    boolean online = true;
    boolean simplex;
    long logins;

    /** When the hotspot last pinged. Null stands for one that pings all the time. */
    Instant pinged;

    /** Whether the listener takes what it hears. */
    boolean takes = true;

    Instant probe;

    private final Scheduler scheduler = new Scheduler(new Clocks(clock, clock), null, new Random(1));
    private final ClientState clientState;
    private long requests;

    FakeHotspot(LinkRequirements.Role role) {
        this(role, new HomebrewConfig.Identity(OWN, 2, 1));
    }

    FakeHotspot(LinkRequirements.Role role, HomebrewConfig.Identity own) {
        session = new HomebrewSession(
                new HomebrewConfig(Network.DEFAULT, new HomebrewConfig.Hotspot(0, 1), own, null),
                clock,
                this::record,
                new Random(1),
                arrivals -> this);
        links = session.attach(own, new LinkRequirements(Set.of(Port.TMS), Set.of(), role, List.of()));
        clientState = scheduler.open(this, links, List.of());
        runFor(1000);
    }

    private boolean record(byte[] bytes, SocketAddress to) {
        try {
            Dmrd packet = Dmrd.decode(bytes, Fields.NONE);
            return bytes.length == 55
                    && sent.add(new Sent(
                            now(),
                            packet,
                            Burst.decode(packet.burst(), Fields.NONE).block()));
        } catch (MalformedException e) {
            throw new AssertionError(e);
        }
    }

    /** Counted from the end of the login. */
    long now() {
        return Duration.between(FakeClock.START, clock.instant()).toMillis() - 1000;
    }

    void request(String to, Pdu pdu, int duty) {
        scheduler.add(
                clientState,
                ++requests,
                new Request(Target.parse(to), pdu, Via.ANY, new SendPolicy(null, 0, duty, false, false)),
                Progress.NONE);
    }

    void runFor(long millis) {
        Instant end = clock.instant().plusMillis(millis);
        while (true) {
            session.poll(arrival -> {
                if (!scheduler.accept(arrival)
                        && arrival instanceof Arrival.Datagram datagram
                        && links.hears(datagram)) {
                    heard.add(datagram);
                    if (takes) {
                        links.all().get(0).confirm(datagram);
                    }
                }
            });
            Instant next = SteadyClock.earlier(scheduler.step(), session.nextPoll());
            if (next != null && next.equals(Instant.EPOCH)) {
                continue;
            }
            if (next == null || next.isAfter(end)) {
                clock.advanceTo(end);
                return;
            }
            clock.advanceTo(next);
        }
    }

    /** A radio sends blocks, 60 ms apart. The first is a header, unless it is a control block. */
    void transmit(Call call, List<byte[]> blocks) {
        for (byte[] block : blocks) {
            runFor(60);
            session.receive(
                    Dmrd.of(0, call, 5, 2, 1, new Burst(1, Block.of(block))).encode(), ADDRESS);
            runFor(0);
        }
    }

    void voice(int type) {
        session.receive(new Dmrd(0, new Call(RADIO, 9, true), 5, 2, type, 1, new byte[33]).encode(), ADDRESS);
    }

    /** When each transmission began. */
    List<Long> starts() {
        return sent.stream()
                .filter(burst -> burst.packet.counter() == 0)
                .map(Sent::time)
                .toList();
    }

    @Override
    public Peer peer() {
        return online ? new Peer(ADDRESS, 5, logins, simplex) : null;
    }

    @Override
    public Instant aliveAt() {
        return pinged == null ? clock.instant() : pinged;
    }

    @Override
    public void probeAfter(Instant time) {
        probe = time;
    }

    @Override
    public Outage outage() {
        return new Outage("no login");
    }

    @Override
    public void receive(LoginPacket signal, SocketAddress from, Instant now) {}

    @Override
    public Instant tick(Instant now) {
        return probe != null && probe.isAfter(now) ? probe : null;
    }

    @Override
    public void logOut() {}

    @Override
    public void trying(long id, Progress progress) {}

    @Override
    public void finished(long id, Outcome outcome) {
        outcomes.add(outcome);
    }

    @Override
    public void linksChanged(boolean anyUp) {}

    @Override
    public void warn(String message) {}

    @Override
    public void refusedLate(long id, Target to, String cause) {}
}
