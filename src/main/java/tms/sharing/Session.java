package tms.sharing;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.protocol.Ipv4;
import tms.protocol.Pdu;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.system.SteadyClock;

/**
 * A command's use of the station. It keeps its own account of its requests, so that when the owner of the ports goes
 * away it can carry on with the next one. All callbacks run on the thread that calls {@link #runUntil}.
 */
public final class Session implements Closeable, Executor {
    /** An owner that is silent for this long is probed, and given up after as long again: it may be suspended. */
    private static final Duration PATIENCE = Duration.ofSeconds(4);
    /** A killed owner's ports can outlast its lock by a moment. */
    private static final int TAKEOVER_TRIES = 10;

    /** Hears what no request of this session explains. */
    public interface Observer {
        /** Hears nothing. */
        Observer DEAF = new Observer() {};

        default void warn(String message) {}

        default void debug(String message) {}

        /** A datagram on a port that this session listens on. Passing a PDU to {@code answer} sends it back at once. */
        default void arrived(Arrival.Datagram datagram, BiConsumer<Endpoint, Pdu> answer) {}
    }

    /**
     * The local ports that a session uses.
     *
     * @param required those without which it cannot work
     * @param listening those whose datagrams it wants; if one that is not required is taken, that is a warning
     */
    public record Ports(List<Integer> required, List<Integer> listening) {}

    private record Submitted(Request request, Progress progress, Consumer<Outcome> done) {}

    private final SteadyClock clock = new SteadyClock();
    private final Selector selector = Selector.open();
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Map<Long, Submitted> pending = new LinkedHashMap<>();
    private final MeetingPlace site;
    private final Ports ports;
    private final Observer observer;
    private Connection connection;
    /** The pipe to an owner that is handing over. Texts may still come from there. */
    private @Nullable MemoPipe previous;

    private long nextId;
    private int triesLeft;
    private boolean welcomed;
    private boolean cancelled;
    private boolean probed;
    private Instant heard = clock.instant();

    /** Connects. The ports are taken, or refused with an exception, during the first {@link #runUntil}. */
    public Session(MeetingPlace site, Ports ports, Observer observer) throws IOException {
        this.site = site;
        this.ports = ports;
        this.observer = observer;
        connection = Connection.open(site, selector, observer);
        hello();
    }

    private void hello() {
        Set<Integer> all = new LinkedHashSet<>(ports.required);
        all.addAll(ports.listening);
        welcomed = false;
        connection.pipe.send(new Memo.Hello(Memo.VERSION, List.copyOf(all), ports.listening));
    }

    /** Waits until the ports are taken. */
    public void awaitPorts() throws IOException {
        runUntil(() -> welcomed, null);
    }

    /** Queues a request. It gets exactly one outcome. */
    public void submit(Request request, Consumer<Outcome> done) {
        if (cancelled) {
            done.accept(Outcome.NOT_SENT);
            return;
        }
        pending.put(++nextId, new Submitted(request, Progress.NONE, done));
        if (welcomed) {
            connection.pipe.send(new Memo.Submit(nextId, request, Progress.NONE));
        }
    }

    /** How many requests have no outcome yet. */
    public int pending() {
        return pending.size();
    }

    /** Runs a task on the session's thread. Any thread may call this. */
    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        selector.wakeup();
    }

    /** Works until the condition holds, or for the given time. If it throws, call {@link #abandon} for the outcomes. */
    public void runUntil(BooleanSupplier finished, @Nullable Duration limit) throws IOException {
        Instant deadline = limit == null ? null : clock.instant().plus(limit);
        while (!finished.getAsBoolean() && (deadline == null || clock.instant().isBefore(deadline))) {
            Runnable task = tasks.poll();
            if (task != null) {
                task.run();
            }
            if (hearPrevious()) {
                continue;
            }
            Memo memo = connection.pipe.receive();
            if ((memo instanceof Memo.Move || connection.pipe.ended()) && cancelled) {
                return;
            } else if (memo != null) {
                heard = clock.instant();
                probed = false;
                handle(memo);
                connection.pipe.flush();
            } else if (connection.pipe.ended()) {
                connection.close();
                reconnect();
            } else if (task == null) {
                Instant check = watchOwner();
                connection.pipe.flush();
                clock.select(selector, SteadyClock.earlier(deadline, check));
            }
        }
    }

    /** Returns whether the previous owner had anything to say. */
    private boolean hearPrevious() throws IOException {
        MemoPipe pipe = previous;
        if (pipe == null) {
            return false;
        }
        Memo memo = pipe.receive();
        if (memo instanceof Memo.Arrived arrived) {
            deliver(arrived, pipe);
        }
        pipe.flush();
        if (pipe.ended()) {
            pipe.close();
            previous = null;
        }
        return memo != null;
    }

    private void deliver(Memo.Arrived arrived, MemoPipe from) {
        if (!cancelled) {
            observer.arrived(
                    arrived.datagram(), (to, pdu) -> from.send(new Memo.Answer(arrived.arrival(), to, pdu.encode())));
        }
    }

    private void reconnect() throws IOException {
        observer.debug("the owner of the port has gone");
        triesLeft = TAKEOVER_TRIES;
        connection = Connection.open(site, selector, observer);
        hello();
    }

    private @Nullable Instant watchOwner() throws IOException {
        if (connection.isOwner() || (welcomed && pending.isEmpty())) {
            return null;
        }
        if (clock.instant().isAfter(heard.plus(PATIENCE))) {
            if (probed) {
                throw new IOException(
                        "the tms that owns the port does not answer; it may be suspended, so resume or end it");
            }
            connection.pipe.send(new Memo.Probe());
            probed = true;
            heard = clock.instant();
        }
        return heard.plus(PATIENCE);
    }

    private void handle(Memo memo) throws IOException {
        if (memo instanceof Memo.Welcome welcome) {
            welcomed(welcome.refusals());
        } else if (memo instanceof Memo.Trying trying) {
            Submitted old = requireNonNull(pending.get(trying.id()));
            pending.put(trying.id(), new Submitted(old.request, trying.progress(), old.done));
            observer.debug("try " + trying.progress().attempts() + " to "
                    + Ipv4.format(old.request.to().address()));
        } else if (memo instanceof Memo.Finished finished) {
            requireNonNull(pending.remove(finished.id())).done.accept(finished.outcome());
        } else if (memo instanceof Memo.Arrived arrived) {
            deliver(arrived, connection.pipe);
        } else if (memo instanceof Memo.Move) {
            if (previous != null) {
                previous.close();
            }
            previous = connection.pipe;
            reconnect();
        } else if (memo instanceof Memo.Warning warning) {
            if (!welcomed) {
                throw new IOException(warning.message());
            }
            observer.warn("cannot answer: " + warning.message());
        }
    }

    private void welcomed(Map<Integer, String> refusals) throws IOException {
        if (!refusals.isEmpty() && triesLeft-- > 0) {
            LockSupport.parkNanos(20_000_000);
            hello();
            return;
        }
        for (Map.Entry<Integer, String> refusal : refusals.entrySet()) {
            if (ports.required.contains(refusal.getKey())) {
                throw new IOException(refusal.getValue());
            }
        }
        for (String refusal : refusals.values()) {
            observer.warn(refusal);
        }
        welcomed = true;
        if (previous != null) {
            previous.send(new Memo.Move());
        }
        observer.debug(
                connection.isOwner() ? "this command owns the port" : "another tms owns the port and serves this one");
        if (!cancelled) {
            pending.forEach((id, one) -> connection.pipe.send(new Memo.Submit(id, one.request, one.progress)));
        }
    }

    /** Stops everything: each request still without an outcome gets one that says how far it came. */
    public void abandon(@Nullable String fault) {
        cancelled = true;
        if (fault == null && welcomed && !pending.isEmpty()) {
            connection.pipe.send(new Memo.Cancel());
            try {
                runUntil(pending::isEmpty, PATIENCE);
            } catch (IOException e) {
                observer.debug(String.valueOf(e.getMessage()));
            }
        }
        for (Submitted one : List.copyOf(pending.values())) {
            one.done.accept(one.progress.abandon(clock.instant(), fault));
        }
        pending.clear();
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }

    /** Sends the last answers, and hands the ports over if this command owned them. */
    @Override
    public void close() throws IOException {
        Instant deadline = clock.instant().plus(PATIENCE);
        connection.pipe.flush();
        while (connection.pipe.backlog() > 0
                && pending.isEmpty()
                && clock.instant().isBefore(deadline)) {
            LockSupport.parkNanos(1_000_000);
            connection.pipe.flush();
        }
        if (previous != null) {
            previous.flush();
            previous.close();
        }
        selector.close(); // a channel that is still registered does not really close
        connection.close();
    }
}
