package tms.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import tms.FakeClock;
import tms.FakeMachineClock;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkConfig;
import tms.link.LinkSet;
import tms.link.Via;
import tms.link.control.ControlStationConfig;
import tms.link.sim.SimulatedRadios;
import tms.protocol.Ack;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.system.StateFolder;
import tms.system.SteadyClock;

/**
 * Control stations and their fleet on a fake clock, with a scheduler and one client of it. Everything runs on the
 * test's thread.
 */
public final class FakeAir {
    public static final SendPolicy POLICY = new SendPolicy(null, 2, 25, false, false);
    public static final int FIRST = 0xC0A80A01;
    public static final int SECOND = FIRST + 10 * 256;

    /** A transmission. The station is its index. */
    public record Sent(Instant time, Target to, Pdu pdu, int station) {
        public String text() {
            return pdu instanceof Text text ? text.body() : ((PlainText) pdu).body();
        }
    }

    private record Event(Instant time, long order, Runnable task) {}

    public final FakeClock clock = new FakeClock();
    public final FakeMachineClock machine = new FakeMachineClock(clock);
    public final List<Sent> sent = new ArrayList<>();

    /** The pings, which {@link #sent} has too unless {@link #keepsPingsApart} is set. */
    public final List<Sent> pings = new ArrayList<>();

    public boolean keepsPingsApart;

    /** Whether a radio acknowledges the texts that it shows, and whether it answers pings. */
    public IntPredicate acknowledges = id -> true;

    public IntPredicate answersPings = id -> true;

    public final List<FakeStation> stations = new ArrayList<>();

    /** What each radio has shown. */
    public final Map<Integer, List<String>> screens = new HashMap<>();

    /** Whether a radio hears a transmission, and whether its answer is heard. */
    public IntPredicate hears = id -> true;

    public IntPredicate isHeard = id -> true;

    /** The index of the station on whose channel a radio is. */
    public IntUnaryOperator channel = id -> 0;

    /** Takes the arrivals that are about no request. */
    public Consumer<Arrival> unmatched = arrival -> {};

    public Consumer<Sent> onSend = transmission -> {};

    /** It is null while no process owns the port. */
    public Scheduler scheduler;

    final User user;
    final Map<Long, Outcome> outcomes;

    /** Is run about once a second while the user has requests, as the port's owner looks at its links. */
    Runnable everySecond;

    int mostBuffered;
    final SimulatedRadios fleet = new SimulatedRadios(
            (address, text) -> screens.computeIfAbsent(address & Target.MAX_ID, id -> new ArrayList<>())
                    .add(text));

    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparing(Event::time).thenComparing(Event::order));
    private long eventCount;
    private Instant nextWeather = FakeClock.START;

    public FakeAir(int stationCount) {
        for (int i = 0; i < stationCount; i++) {
            stations.add(new FakeStation(this, i));
        }
        startScheduler(null, new Random(1));
        user = new User();
        outcomes = user.outcomes;
    }

    /** Replaces the scheduler, as when another process takes the port. */
    public void startScheduler(StateFolder folder, Random random) {
        scheduler = new Scheduler(new Clocks(clock, () -> machine.read().calendar()), folder, random);
    }

    /** One command's links: the stations that its configuration names, or else all. */
    public LinkSet links(LinkConfig config) {
        List<Link> links = new ArrayList<>(stations);
        links.removeIf(
                link -> !config.stations().isEmpty() && !config.stations().contains(link.station()));
        return new LinkSet() {
            @Override
            public LinkConfig config() {
                return config;
            }

            @Override
            public List<Link> all() {
                return links;
            }

            @Override
            public boolean hears(Arrival.Datagram datagram) {
                return false;
            }

            @Override
            public void close() {}
        };
    }

    public static ControlStationConfig config(Integer... stations) {
        return new ControlStationConfig(Network.DEFAULT, List.of(stations), false, 0, null);
    }

    /** A command. */
    public class User implements SchedulerClient {
        public final Map<Long, Outcome> outcomes = new LinkedHashMap<>();
        final Map<Long, Progress> progress = new HashMap<>();
        final List<String> told = new ArrayList<>();
        final List<Boolean> linkStates = new ArrayList<>();
        final List<Target> heard = new ArrayList<>();
        final ClientState state = scheduler.open(this, links(config()), List.of());
        private long lastId;

        public long add(Request request, Progress earlier) {
            scheduler.add(state, ++lastId, request, earlier);
            return lastId;
        }

        public long add(String target, String text) {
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
        public void refusedLate(long id, Target to, String cause) {
            told.add("request " + id + " to " + to + " was refused late: " + cause);
        }

        @Override
        public void heard(Target radio) {
            heard.add(radio);
        }

        @Override
        public void linksChanged(boolean anyUp) {
            linkStates.add(anyUp);
        }

        @Override
        public void linkNotice(String message, boolean isFault) {
            told.add(message);
        }

        @Override
        public void warn(String message) {
            told.add(message);
        }
    }

    public static Request request(String target, String text, Service service, SendPolicy policy) {
        Target to = Target.parse(target);
        return new Request(
                to, new Text(0, !to.isGroup(), "", "", text), service, Via.ANY, Request.Numbering.NEXT, policy);
    }

    long add(Request request) {
        return user.add(request, Progress.NONE);
    }

    long add(String target, String text) {
        return user.add(target, text);
    }

    public void after(Duration delay, Runnable task) {
        events.add(new Event(clock.instant().plus(delay), eventCount++, task));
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

    public void runSeconds(long seconds) {
        runFor(Duration.ofSeconds(seconds));
    }

    private void run(Instant end) {
        while (true) {
            if (everySecond != null && !clock.instant().isBefore(nextWeather)) {
                everySecond.run();
                nextWeather = clock.instant().plusSeconds(1);
            }
            while (!events.isEmpty() && !events.peek().time.isAfter(clock.instant())) {
                events.remove().task.run();
            }
            Instant next = scheduler == null ? null : scheduler.step();
            if (!events.isEmpty()) {
                next = SteadyClock.earlier(next, events.peek().time);
            }
            if (everySecond != null && user.outcomes.size() < user.lastId) {
                next = SteadyClock.earlier(next, nextWeather);
            }
            if (next == null || next.isAfter(end)) {
                return;
            }
            clock.advanceTo(next);
        }
    }

    /** Hands an arrival to the port's owner, if there is one. */
    public void arrive(Arrival arrival) {
        if (scheduler != null && !scheduler.accept(arrival)) {
            unmatched.accept(arrival);
        }
    }

    void receive(String source, Pdu pdu) {
        arrive(stations.get(0).datagram(Ipv4.parse(source), pdu));
    }

    /** A radio sends something on its channel. */
    public void transmit(int id, Pdu pdu) {
        FakeStation station = stations.get(channel.applyAsInt(id));
        if (!station.unplugged) {
            arrive(station.datagram(12 << 24 | id, pdu));
        }
    }

    /** A radio makes itself heard. */
    public void speak(int id) {
        transmit(id, new Ack(127, false));
    }

    public List<String> texts() {
        return sent.stream().map(Sent::text).toList();
    }

    /** The index of the station that took each transmission. */
    public List<Integer> stationsUsed() {
        return sent.stream().map(Sent::station).toList();
    }

    /** When each transmission was, in seconds from the start. */
    public List<Long> seconds() {
        return sent.stream()
                .map(one -> Duration.between(FakeClock.START, one.time).toSeconds())
                .toList();
    }

    public List<Integer> numbers() {
        return sent.stream().map(one -> ((Text) one.pdu).seq()).toList();
    }

    int lastSeq() {
        return ((Text) sent.get(sent.size() - 1).pdu).seq();
    }

    void assertOutcome(long id, Outcome.Status status, int attempts) {
        assertThat(outcomes.get(id))
                .extracting(Outcome::status, Outcome::attempts)
                .containsExactly(status, attempts);
    }
}
