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
import tms.link.LinkRequirements;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.strings.Notices;
import tms.system.SteadyClock;

/**
 * A command's use of the station, through whichever process owns the ports. All callbacks run on the thread that calls
 * {@link #runUntil}.
 */
public final class Session implements RequestSink, Closeable, Executor {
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
    public interface RequestListener {
        default void trying(Progress progress) {}

        /** Is called exactly once. */
        void finished(Outcome outcome);
    }

    private final SteadyClock clock = new SteadyClock();
    private final Selector selector = Selector.open();
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final PendingRequests pendingRequests = new PendingRequests();
    private final SharedLink sharedLink;
    private final LinkRequirements requirements;
    private final Notices notices;
    private final OwnerWatchdog owner;
    private @Nullable Observer observer;
    private OwnerConnection connection;

    /** The pipe to an owner that is handing over. Texts may still come from there. */
    private @Nullable IpcChannel previous;

    private int triesLeft;
    private int rejoinsLeft = REJOIN_TRIES;
    private boolean answered;

    private boolean welcomed;
    private boolean linked;
    private boolean cancelled;

    public Session(SharedLink sharedLink, LinkRequirements requirements, Notices notices) throws IOException {
        this.sharedLink = sharedLink;
        this.requirements = requirements;
        this.notices = notices;
        owner = new OwnerWatchdog(clock, notices);
        connection = OwnerConnection.open(sharedLink, selector, notices);
    }

    /** Takes the ports, or throws. */
    public void start(@Nullable Observer arrivals) throws IOException {
        observer = arrivals;
        hello();
        runUntil(() -> welcomed, null);
    }

    private void hello() {
        welcomed = false;
        connection.pipe.send(new IpcMessage.Hello(
                sharedLink.linkConfig().network(),
                requirements,
                sharedLink.linkConfig().settings(),
                observer != null));
    }

    @Override
    public long submit(Request request, RequestListener listener) {
        if (cancelled) {
            listener.finished(Outcome.NOT_SENT);
            return -1;
        }
        long id = pendingRequests.add(request, listener);
        if (welcomed) {
            connection.pipe.send(new IpcMessage.Submit(id, request, Progress.NONE));
        }
        return id;
    }

    @Override
    public void withdraw(long id) {
        pendingRequests.withdraw(id);
        if (welcomed) {
            connection.pipe.send(new IpcMessage.Cancel(id));
        }
    }

    /** Whether any of its links is up, as far as it has been told. */
    public boolean isLinked() {
        return linked;
    }

    /** How many requests have no outcome yet. */
    public int pending() {
        return pendingRequests.size();
    }

    /** What it is waiting for, in words; empty if for no radio. */
    public String waiting() {
        return pendingRequests.waiting(clock.instant());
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
            IpcMessage message = connection.pipe.receive();
            if ((message instanceof IpcMessage.Move || connection.pipe.ended()) && cancelled) {
                return;
            } else if (message != null) {
                owner.heard();
                handle(message);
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
        IpcChannel pipe = previous;
        if (pipe == null) {
            return false;
        }
        IpcMessage message = pipe.receive();
        if (message instanceof IpcMessage.Arrived arrived) {
            deliver(arrived, pipe);
        }
        pipe.flush();
        if (pipe.ended()) {
            pipe.close();
            previous = null;
        }
        return message != null;
    }

    private void deliver(IpcMessage.Arrived arrived, IpcChannel from) {
        Arrival.Datagram datagram = arrived.datagram();
        Target sender = sharedLink.linkConfig().network().target(datagram.source());
        if (!cancelled && observer != null) {
            observer.arrived(
                    datagram, pdu -> from.send(new IpcMessage.Answer(arrived.arrival(), sender, datagram.via(), pdu)));
        }
    }

    private void reconnect() throws IOException {
        notices.debug("the owner of the port has gone");
        triesLeft = TAKEOVER_TRIES;
        answered = false;
        connection = OwnerConnection.open(sharedLink, selector, notices);
        hello();
    }

    private @Nullable Instant watchOwner() throws IOException {
        boolean idle = welcomed && pendingRequests.size() == 0 && !requirements.listens();
        return connection.isOwner() || idle ? null : owner.look(connection.pipe, answered && requirements.listens());
    }

    private void handle(IpcMessage message) throws IOException {
        if (message instanceof IpcMessage.Welcome welcome) {
            welcomed(welcome.warnings());
        } else if (message instanceof IpcMessage.Refused refused) {
            refused(refused);
        } else if (message instanceof IpcMessage.Trying trying) {
            pendingRequests.trying(trying.id(), trying.progress(), notices);
        } else if (message instanceof IpcMessage.Finished finished) {
            pendingRequests.finished(finished.id(), finished.outcome());
        } else if (message instanceof IpcMessage.Arrived arrived) {
            deliver(arrived, connection.pipe);
        } else if (message instanceof IpcMessage.Heard heard && observer != null) {
            observer.heard(heard.radio());
        } else if (message instanceof IpcMessage.Linked state) {
            linked = state.up();
        } else if (message instanceof IpcMessage.Move) {
            if (previous != null) {
                previous.close();
            }
            previous = connection.pipe;
            reconnect();
        } else if (message instanceof IpcMessage.Notice notice && !notice.warning()) {
            notices.note(notice.message());
        } else if (message instanceof IpcMessage.Notice notice) {
            if (!answered) {
                throw new IOException(notice.message()); // the only refusal that every release can say
            }
            notices.warn(notice.message());
        }
    }

    private void refused(IpcMessage.Refused refused) throws IOException {
        if (triesLeft-- > 0) {
            LockSupport.parkNanos(20_000_000);
        } else if (refused.mayPass() && rejoinsLeft-- > 0) {
            connection.pipe.close();
            selector.selectNow(); // a channel that is still registered does not really close
            connection.close();
            LockSupport.parkNanos(250_000_000);
            connection = OwnerConnection.open(sharedLink, selector, notices);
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
            previous.send(new IpcMessage.Move());
        }
        notices.debug(
                connection.isOwner() ? "this command owns the port" : "another tms owns the port and serves this one");
        if (!cancelled) {
            pendingRequests.submitAll(connection.pipe);
        }
    }

    /** Stops everything: each request still without an outcome gets one that says how far it came. */
    public void abandon(@Nullable String fault) {
        cancelled = true;
        if (fault == null && welcomed && pendingRequests.size() > 0) {
            connection.pipe.send(new IpcMessage.Cancel(IpcMessage.Cancel.ALL));
            try {
                runUntil(() -> pendingRequests.size() == 0, OwnerWatchdog.PATIENCE);
            } catch (IOException e) {
                notices.debug(String.valueOf(e.getMessage()));
            }
        }
        pendingRequests.abandonAll(clock.instant(), fault);
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }

    /** Sends the last answers, and hands the ports over if this command owned them. */
    @Override
    public void close() throws IOException {
        Instant deadline = clock.instant().plus(OwnerWatchdog.PATIENCE);
        connection.pipe.flush();
        while (connection.pipe.backlog() > 0
                && pendingRequests.size() == 0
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
