package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import tms.FakeClock;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkSet;
import tms.link.Via;
import tms.link.sim.SimulatedRadios;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.sharing.RequestSink;
import tms.sharing.Session;
import tms.system.SteadyClock;

/** Control stations and their fleet on a fake clock, with a scheduler and one client of it. */
public final class FakeAir implements LinkSet {
    static final SendPolicy POLICY = new SendPolicy(null, 2, 25, false, false);
    static final int FIRST = 0xC0A80A01;

    public record Sent(Instant time, int id, Pdu pdu, int station) {}

    record Due(Instant time, Arrival arrival) {}

    public final FakeClock clock = new FakeClock();
    public final List<Sent> sent = new ArrayList<>();
    final Map<Integer, List<String>> screens = new HashMap<>();
    public final List<FakeStation> stations = new ArrayList<>();
    final Scheduler scheduler;
    final User user;
    final Map<Long, Outcome> outcomes;

    /** Whether a radio hears a transmission, and whether its answer is heard. */
    public IntPredicate hears = id -> true;

    IntPredicate isHeard = id -> true;

    /** The index of the station on whose channel a radio is. */
    IntUnaryOperator channel = id -> 0;

    /** Is run about once a second, as the port's owner looks at its links. */
    Runnable weather;

    int mostBuffered;

    final SimulatedRadios fleet = new SimulatedRadios(
            (address, text) -> screens.computeIfAbsent(address & Target.MAX_ID, id -> new ArrayList<>())
                    .add(text));
    final PriorityQueue<Due> due = new PriorityQueue<>(Comparator.comparing(Due::time));
    private final Queue<Runnable> mail = new ArrayDeque<>();
    private Instant nextWeather = FakeClock.START;

    public FakeAir(int count) {
        for (int i = 0; i < count; i++) {
            stations.add(new FakeStation(this, i));
        }
        scheduler = new Scheduler(clock, clock, null, new Random(1));
        user = new User();
        outcomes = user.outcomes;
    }

    /** A command. */
    class User implements SchedulerClient {
        final Map<Long, Outcome> outcomes = new LinkedHashMap<>();
        final Map<Long, Progress> progress = new HashMap<>();
        final List<String> told = new ArrayList<>();
        final ClientState clientState = scheduler.open(this, Network.DEFAULT, FakeAir.this, List.of());
        private long nextId;

        long add(Request request, Progress earlier) {
            scheduler.add(clientState, ++nextId, request, earlier);
            return nextId;
        }

        long add(String target, String text) {
            return add(request(target, text, Service.NORMAL, POLICY), Progress.NONE);
        }

        @Override
        public void trying(long id, Progress latest) {
            assertThat(outcomes.get(id)).isNull();
            progress.put(id, latest);
        }

        @Override
        public void finished(long id, Outcome outcome) {
            assertThat(outcomes.put(id, outcome)).as("a second outcome").isNull();
        }

        @Override
        public void heard(Target radio) {}

        @Override
        public void warn(String message) {
            told.add(message);
        }

        @Override
        public void note(String message) {
            told.add(message);
        }
    }

    /** Another command, which is answered as through a session: later, and never from within its own call. */
    public RequestSink session(Consumer<Target> heard) {
        Map<Long, Session.RequestListener> listeners = new HashMap<>();
        User command = new User() {
            @Override
            public void trying(long id, Progress latest) {
                mail.add(() -> listeners.get(id).trying(latest));
            }

            @Override
            public void finished(long id, Outcome outcome) {
                mail.add(() -> listeners.remove(id).finished(outcome));
            }

            @Override
            public void heard(Target radio) {
                mail.add(() -> heard.accept(radio));
            }
        };
        return new RequestSink() {
            @Override
            public long submit(Request request, Session.RequestListener listener) {
                long id = command.add(request, Progress.NONE);
                listeners.put(id, listener);
                return id;
            }

            @Override
            public void withdraw(long id) {
                scheduler.withdraw(command.clientState, id);
            }
        };
    }

    static Request request(String target, String text, Service service, SendPolicy policy) {
        Target to = Target.parse(target);
        return new Request(
                to, new Text(0, !to.isGroup(), "", "", text), service, Via.ANY, Request.Numbering.NEXT, policy, null);
    }

    long add(Request request) {
        return user.add(request, Progress.NONE);
    }

    public long add(String target, String text) {
        return user.add(target, text);
    }

    /** Runs until nothing is left to happen. */
    public void run() {
        run(clock.instant().plus(Duration.ofDays(365)));
    }

    public void runFor(Duration time) {
        Instant end = clock.instant().plus(time);
        run(end);
        clock.advanceTo(end);
    }

    private void run(Instant end) {
        while (true) {
            if (weather != null && !clock.instant().isBefore(nextWeather)) {
                weather.run();
                nextWeather = clock.instant().plusSeconds(1);
            }
            while (!due.isEmpty() && !due.peek().time.isAfter(clock.instant())) {
                Arrival arrival = due.remove().arrival;
                if (!(arrival instanceof Arrival.Datagram datagram
                        && stations.get((datagram.via().station() - FIRST) / 2560).unplugged)) {
                    scheduler.accept(arrival);
                }
            }
            Instant next = SteadyClock.earlier(scheduler.step(), due.isEmpty() ? null : due.peek().time);
            next = weather == null || user.clientState.jobs.isEmpty() ? next : SteadyClock.earlier(next, nextWeather);
            if (!mail.isEmpty()) {
                mail.remove().run();
            } else if (next == null || next.isAfter(end)) {
                return;
            } else {
                clock.advanceTo(next);
            }
        }
    }

    void receive(String source, Pdu pdu) {
        scheduler.accept(stations.get(0).datagram(Ipv4.parse(source), pdu));
    }

    /** A radio says something on its channel. */
    public void speak(int id) {
        scheduler.accept(stations.get(channel.applyAsInt(id)).datagram(12 << 24 | id, new PlainText("Here")));
    }

    public List<String> texts() {
        return sent.stream().map(one -> ((Text) one.pdu).body()).toList();
    }

    List<Integer> ways() {
        return sent.stream().map(Sent::station).toList();
    }

    /** When each transmission was, in seconds from the start. */
    public List<Long> seconds() {
        return sent.stream()
                .map(one -> Duration.between(FakeClock.START, one.time).toSeconds())
                .toList();
    }

    int lastSeq() {
        return ((Text) sent.get(sent.size() - 1).pdu).seq();
    }

    void assertOutcome(long id, Outcome.Status status, int attempts) {
        assertThat(outcomes.get(id))
                .extracting(Outcome::status, Outcome::attempts)
                .containsExactly(status, attempts);
    }

    @Override
    public List<Link> all() {
        return Collections.unmodifiableList(stations);
    }

    @Override
    public boolean hears(Arrival.Datagram datagram) {
        return false;
    }

    @Override
    public void close() {}
}
