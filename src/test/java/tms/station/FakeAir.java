package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import tms.FakeClock;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.Link;
import tms.link.control.Routing;
import tms.link.sim.Fleet;
import tms.protocol.Airtime;
import tms.protocol.Ipv4;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.system.SteadyClock;

/** A control station and its fleet on a fake clock. It is the scheduler's link, and its client. */
final class FakeAir implements Link, Job.Client {
    static final Routing ROUTING = new Routing(Network.DEFAULT, 0, false);
    static final Policy POLICY = new Policy(null, 2, 25, false);

    record Sent(Instant time, int id, Pdu pdu, int size) {}

    private record Due(Instant time, Arrival arrival) {}

    final FakeClock clock = new FakeClock();
    final List<Sent> sent = new ArrayList<>();
    final Map<Integer, List<String>> screens = new HashMap<>();
    final Map<Long, Outcome> outcomes = new LinkedHashMap<>();
    final Scheduler scheduler;
    IntPredicate hears = id -> true;
    IntPredicate isHeard = id -> true;
    boolean unplugged;
    int mostBuffered;

    private final Fleet fleet =
            new Fleet((address, text) -> screens.computeIfAbsent(address & Target.MAX_ID, id -> new ArrayList<>())
                    .add(text));
    private final PriorityQueue<Due> due = new PriorityQueue<>(Comparator.comparing(Due::time));
    private final Deque<Instant> buffer = new ArrayDeque<>();
    private long nextId;

    FakeAir(Path folder) {
        var store = new Store(folder);
        scheduler = new Scheduler(
                clock, this, new Numbers(store, new Random(1)), new Pacer(store, "pace", clock.instant()));
    }

    static Request request(String target, String text, Service service, Policy policy) {
        Target to = Target.parse(target);
        return new Request(
                new Endpoint(ROUTING, Network.DEFAULT.address(to), 4007, 4007, service),
                new Text(0, !to.isGroup(), "", "", text),
                policy);
    }

    long add(Request request) {
        scheduler.add(this, ++nextId, request, Progress.NONE);
        return nextId;
    }

    long add(String target, String text) {
        return add(request(target, text, Service.NORMAL, POLICY));
    }

    void run() {
        runFor(Duration.ofDays(365));
    }

    /** Runs until nothing is left to happen, or for this long. */
    void runFor(Duration time) {
        Instant end = clock.instant().plus(time);
        while (true) {
            poll(scheduler::accept);
            Instant next = SteadyClock.earlier(scheduler.step(), due.isEmpty() ? null : due.peek().time);
            if (next == null || next.isAfter(end)) {
                return;
            }
            clock.advanceTo(next);
        }
    }

    void receive(String source, Pdu pdu) {
        scheduler.accept(new Arrival.Datagram(Ipv4.parse(source), 4007, 4007, pdu.encode()));
    }

    List<String> texts() {
        return sent.stream().map(one -> ((Text) one.pdu).body()).toList();
    }

    int lastSeq() {
        return ((Text) sent.get(sent.size() - 1).pdu).seq();
    }

    @Override
    public void send(Endpoint to, byte[] payload) throws IOException {
        if (unplugged) {
            throw new IOException("no route");
        }
        int id = to.address() & Target.MAX_ID;
        try {
            sent.add(new Sent(clock.instant(), id, Pdu.decode(payload), payload.length));
        } catch (MalformedException e) {
            throw new AssertionError(e);
        }
        buffer.removeIf(end -> !end.isAfter(clock.instant()));
        buffer.addLast((buffer.isEmpty() ? clock.instant() : buffer.getLast()).plus(Airtime.flight(payload.length)));
        mostBuffered = Math.max(mostBuffered, buffer.size());
        byte[] answer = hears.test(id) ? fleet.hear(to.address(), payload) : null;
        if (answer != null && isHeard.test(id)) {
            due.add(new Due(
                    buffer.getLast().plus(Airtime.flight(answer.length)),
                    new Arrival.Datagram(12 << 24 | id, 4007, 4007, answer)));
        }
    }

    @Override
    public void echo(Endpoint to, int token, Duration timeout) {
        due.add(new Due(clock.instant().plusSeconds(1), new Arrival.EchoReply(to.address(), token)));
    }

    @Override
    public void poll(Consumer<Arrival> receiver) {
        while (!due.isEmpty() && !due.peek().time.isAfter(clock.instant())) {
            receiver.accept(due.remove().arrival);
        }
    }

    @Override
    public void trying(long id, Progress progress) {
        assertThat(outcomes.get(id)).isNull();
    }

    @Override
    public void finished(long id, Outcome outcome) {
        assertThat(outcomes.put(id, outcome)).as("a second outcome").isNull();
    }

    @Override
    public void open(int localPort) {}

    @Override
    public void retain(Set<Integer> localPorts) {}

    @Override
    public void close() {}
}
