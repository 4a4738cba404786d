package tms.sharing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Needs;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.system.SteadyClock;
import tms.text.Notices;

/**
 * A command's use of the station, through whichever process owns the ports. All callbacks run on the thread that calls
 * {@link #runUntil}.
 */
public final class Session implements Requests, Closeable, Executor {
    /** A killed owner's ports can outlast its lock by a moment. */
    private static final int TAKEOVER_TRIES = 10;

    /** An owner whose state folder has been deleted finds that out within a second. */
    private static final int REJOIN_TRIES = 12;

    /** Hears what no request of this session explains. */
    public interface Observer {
        /** A datagram that this session listens for. Passing a PDU to {@code answer} sends it back at once. */
        default void arrived(Arrival.Datagram datagram, Consumer<Pdu> answer) {}

        /** Something has come from a radio, for whichever command. */
        default void heard(Target radio) {}
    }

    /** Follows one request. */
    @FunctionalInterface
    public interface Follower {
        default void trying(Progress progress) {}

        /** Is called exactly once. */
        void finished(Outcome outcome);
    }

    private final SteadyClock clock = new SteadyClock();
    private final Selector selector = Selector.open();
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Ledger ledger = new Ledger();
    private final MeetingPlace place;
    private final Needs needs;
    private final Notices notices;
    private final OwnerWatch owner;
    private @Nullable Observer observer;
    private Connection connection;

    /** The pipe to an owner that is handing over. Texts may still come from there. */
    private @Nullable MemoPipe previous;

    private int triesLeft;
    private int rejoinsLeft = REJOIN_TRIES;
    private boolean answered;

    private boolean welcomed;
    private boolean linked;
    private boolean cancelled;

    public Session(MeetingPlace place, Needs needs, Notices notices) throws IOException {
        this.place = place;
        this.needs = needs;
        this.notices = notices;
        owner = new OwnerWatch(clock, notices);
        connection = Connection.open(place, selector, notices);
    }

    /** Takes the ports, or throws. */
    public void start(@Nullable Observer arrivals) throws IOException {
        observer = arrivals;
        hello();
        runUntil(() -> welcomed, null);
    }

    private void hello() {
        welcomed = false;
        connection.pipe.send(
                new Memo.Hello(place.plan().network(), needs, place.plan().settings(), observer != null));
    }

    @Override
    public long submit(Request request, Follower follower) {
        if (cancelled) {
            follower.finished(Outcome.NOT_SENT);
            return -1;
        }
        long id = ledger.add(request, follower);
        if (welcomed) {
            connection.pipe.send(new Memo.Submit(id, request, Progress.NONE));
        }
        return id;
    }

    @Override
    public void withdraw(long id) {
        ledger.withdraw(id);
        if (welcomed) {
            connection.pipe.send(new Memo.Cancel(id));
        }
    }

    /** Whether any of its links is up, as far as it has been told. */
    public boolean isLinked() {
        return linked;
    }

    /** How many requests have no outcome yet. */
    public int pending() {
        return ledger.size();
    }

    /** What it is waiting for, in words; empty if for no radio. */
    public String waiting() {
        return ledger.waiting(clock.instant());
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
                owner.heard();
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

    /** The same, with a task that is run at once, and then at intervals. */
    public void runUntil(BooleanSupplier finished, @Nullable Duration limit, Duration interval, Runnable task)
            throws IOException {
        Instant deadline = limit == null ? Instant.MAX : clock.instant().plus(limit);
        for (Instant now = clock.instant(); !finished.getAsBoolean() && now.isBefore(deadline); now = clock.instant()) {
            task.run();
            runUntil(finished, now.plus(interval).isBefore(deadline) ? interval : Duration.between(now, deadline));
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
        Arrival.Datagram datagram = arrived.datagram();
        Target sender = place.plan().network().target(datagram.source());
        if (!cancelled && observer != null) {
            observer.arrived(
                    datagram, pdu -> from.send(new Memo.Answer(arrived.arrival(), sender, datagram.via(), pdu)));
        }
    }

    private void reconnect() throws IOException {
        notices.debug("the owner of the port has gone");
        triesLeft = TAKEOVER_TRIES;
        answered = false;
        connection = Connection.open(place, selector, notices);
        hello();
    }

    private @Nullable Instant watchOwner() throws IOException {
        boolean idle = welcomed && ledger.size() == 0 && !needs.listens();
        return connection.isOwner() || idle ? null : owner.look(connection.pipe, answered && needs.listens());
    }

    private void handle(Memo memo) throws IOException {
        if (memo instanceof Memo.Welcome welcome) {
            welcomed(welcome.warnings());
        } else if (memo instanceof Memo.Refused refused) {
            refused(refused);
        } else if (memo instanceof Memo.Trying trying) {
            ledger.trying(trying.id(), trying.progress(), notices);
        } else if (memo instanceof Memo.Finished finished) {
            ledger.finished(finished.id(), finished.outcome());
        } else if (memo instanceof Memo.Arrived arrived) {
            deliver(arrived, connection.pipe);
        } else if (memo instanceof Memo.Heard heard && observer != null) {
            observer.heard(heard.radio());
        } else if (memo instanceof Memo.Linked state) {
            linked = state.up();
        } else if (memo instanceof Memo.Move) {
            if (previous != null) {
                previous.close();
            }
            previous = connection.pipe;
            reconnect();
        } else if (memo instanceof Memo.Notice notice && !notice.warning()) {
            notices.note(notice.message());
        } else if (memo instanceof Memo.Notice notice) {
            if (!answered) {
                throw new IOException(notice.message()); // the only refusal that every release can say
            }
            notices.warn(notice.message());
        }
    }

    private void refused(Memo.Refused refused) throws IOException {
        if (triesLeft-- > 0) {
            LockSupport.parkNanos(20_000_000);
        } else if (refused.mayPass() && rejoinsLeft-- > 0) {
            connection.pipe.close();
            selector.selectNow(); // a channel that is still registered does not really close
            connection.close();
            LockSupport.parkNanos(250_000_000);
            connection = Connection.open(place, selector, notices);
        } else {
            throw new IOException(refused.cause());
        }
        hello();
    }

    private void welcomed(List<String> warnings) {
        answered = true;
        if (!warnings.isEmpty() && triesLeft-- > 0) {
            LockSupport.parkNanos(20_000_000);
            hello();
            return;
        }
        warnings.forEach(notices::warn);
        welcomed = true;
        if (previous != null) {
            previous.send(new Memo.Move());
        }
        notices.debug(
                connection.isOwner() ? "this command owns the port" : "another tms owns the port and serves this one");
        if (!cancelled) {
            ledger.submitAll(connection.pipe);
        }
    }

    /** Stops everything: each request still without an outcome gets one that says how far it came. */
    public void abandon(@Nullable String fault) {
        cancelled = true;
        if (fault == null && welcomed && ledger.size() > 0) {
            connection.pipe.send(new Memo.Cancel(Memo.Cancel.ALL));
            try {
                runUntil(() -> ledger.size() == 0, OwnerWatch.PATIENCE);
            } catch (IOException e) {
                notices.debug(String.valueOf(e.getMessage()));
            }
        }
        ledger.abandonAll(clock.instant(), fault);
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }

    /** Sends the last answers, and hands the ports over if this command owned them. */
    @Override
    public void close() throws IOException {
        Instant deadline = clock.instant().plus(OwnerWatch.PATIENCE);
        connection.pipe.flush();
        while (connection.pipe.backlog() > 0
                && ledger.size() == 0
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
