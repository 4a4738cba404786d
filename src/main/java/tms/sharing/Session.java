package tms.sharing;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.strings.Notices;
import tms.strings.SafeText;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.SelectorLoop;
import tms.system.SteadyClock;

/**
 * A command's use of the scheduler, through whichever process owns the ports. All callbacks run on the thread that
 * calls {@link #runUntil}.
 * <p>When the owner goes or hands over, this command joins or becomes the next, and greets it anew.
 */
public final class Session implements RequestSink, Closeable {
    private static final Log LOG = Log.of(Session.class);

    /** A killed owner's ports can outlast its lock by a moment. */
    private static final int TAKEOVER_TRIES = 10;

    private static final Duration TAKEOVER_PAUSE = Duration.ofMillis(20);

    /** An owner whose state folder has been deleted finds that out within a second. */
    private static final int REJOIN_TRIES = 12;

    private static final Duration REJOIN_PAUSE = Duration.ofMillis(250);

    private static final Duration PRESENCE_INTERVAL = Duration.ofSeconds(1);

    /** A message that cannot be read would come again with each new connection. */
    private static final int MAX_UNREADABLE = 3;

    /** The most that is waited for the outbox's last tries to end and be stored. */
    private static final Duration STOP_DELIVERING = Duration.ofSeconds(3);

    private enum Life {
        RUNNING,
        /** It waits for the outbox's last tries to be stored, and then runs on. */
        STOPPING_DELIVERY,
        /** The command is ending, and new requests are at once not sent. */
        ABANDONED
    }

    private record OutboxDelivery(
            DeliverySettings settings, OutboxObserver observer, Supplier<Presence.Service> service) {}

    private final long id = new Random().nextLong() >>> 1;
    private final SteadyClock clock = new SteadyClock();
    private final Selector selector = Selector.open();
    private final SelectorLoop loop = new SelectorLoop(selector, clock);
    private final PendingRequests requests = new PendingRequests();
    private final SharedLink link;
    private final LinkRequirements requirements;
    private final Notices notices;
    private final OwnerWatchdog watchdog;
    private @Nullable DatagramReceiver receiver;
    private @Nullable OutboxDelivery outbox;
    private IpcMessage.@Nullable OutboxFault lastOutboxFault;
    private OwnerConnection connection;

    /** The channel to an owner that is handing over. Texts may still come from there. */
    private @Nullable IpcChannel previous;

    private int takeoverTriesLeft;
    private int rejoinTriesLeft = REJOIN_TRIES;
    private int unreadableMessages;

    /** Whether the present owner has the ports, and has been told of every request that has no outcome. */
    private boolean welcomed;

    private volatile boolean linkUp;
    private IpcMessage.Links links = new IpcMessage.Links(List.of(), List.of());
    private @Nullable PresenceFile presenceFile;
    private volatile @Nullable Presence presence;
    private Life life = Life.RUNNING;

    public Session(SharedLink link, LinkRequirements requirements, Notices notices) throws IOException {
        this.link = link;
        this.requirements = requirements;
        this.notices = notices;
        watchdog = new OwnerWatchdog(clock, notices);
        connection = OwnerConnection.open(link, selector, clock, notices);
    }

    /** Returns once the port's owner has opened the ports that this command needs, and throws if it cannot. */
    public void start(@Nullable DatagramReceiver listener) throws IOException {
        receiver = listener;
        hello();
        runUntil(() -> welcomed, null);
    }

    private IpcChannel owner() {
        return connection.channel();
    }

    private void hello() {
        owner().send(new IpcMessage.Hello(
                link.config().network(), requirements, link.config().settings(), Log.isEnabled()));
    }

    @Override
    public void submit(Request request, Consumer<Outcome> finished) {
        if (life == Life.ABANDONED) {
            finished.accept(Outcome.NOT_SENT);
            return;
        }
        long requestId = requests.add(request, finished);
        if (welcomed) {
            owner().send(new IpcMessage.Submit(requestId, request, Progress.NONE));
        }
    }

    /** Has this owner, and each later one, deliver the outbox by this command's links. Call it before {@link #start}. */
    public void deliverOutbox(DeliverySettings settings, OutboxObserver observer, Supplier<Presence.Service> service) {
        outbox = new OutboxDelivery(settings, observer, service);
        presenceFile = new PresenceFile(requireNonNull(link.folder()), id);
        keepPublishing();
    }

    private void keepPublishing() {
        publishPresence();
        loop.schedule(PRESENCE_INTERVAL, this::keepPublishing);
    }

    /** Delivering goes on without the file. */
    private void publishPresence() {
        if (outbox == null || presenceFile == null) {
            return;
        }
        Reach reach = Reach.of(outbox.settings.work(), link.config(), links.stations());
        Presence.Service service = outbox.service.get();
        if (watchdog.isSuspended()) {
            service = service.with(OwnerWatchdog.FAULT);
        }
        var current = new Presence(id, ProcessHandle.current().pid(), reach, links.states(), service);
        presence = current;
        try {
            presenceFile.publish(current);
        } catch (IOException e) {
            LOG.debug("cannot write this process's file: ", e.getMessage());
        }
    }

    /** While this is on, an end of this command is a problem in {@code status}. */
    public void expectToRun(boolean on) {
        requireNonNull(presenceFile).stayBehind(on);
    }

    /** Waits briefly for the tries that are under way to be stored. */
    public void stopDelivering() {
        if (outbox != null && welcomed && life == Life.RUNNING) {
            life = Life.STOPPING_DELIVERY;
            owner().send(IpcMessage.Signal.STOP_DELIVERING);
            runWhileEnding(() -> life != Life.STOPPING_DELIVERY, STOP_DELIVERING);
        }
        outbox = null;
    }

    /** Whether any of its links is up, as far as it has been told. Any thread may ask. */
    public boolean isLinkUp() {
        return linkUp;
    }

    /** The ID of its {@link Presence}. */
    public long id() {
        return id;
    }

    /** What a command that delivers the outbox last said of itself. Any thread may ask. */
    public Presence presence() {
        return requireNonNull(presence);
    }

    /** How many requests have no outcome yet. */
    public int pending() {
        return requests.size();
    }

    /** What it is waiting for, in words; empty if for no radio. */
    public String describeWait() {
        return requests.describeWait(clock.instant());
    }

    public EventLoop loop() {
        return loop;
    }

    /** Works until the condition holds, or for the given time. If it throws, call {@link #abandon} for the outcomes. */
    public void runUntil(BooleanSupplier finished, @Nullable Duration limit) throws IOException {
        Instant deadline = limit == null ? null : clock.instant().plus(limit);
        while (!finished.getAsBoolean() && (deadline == null || clock.instant().isBefore(deadline))) {
            boolean ranTask = loop.runNext();
            if (receiveFromPrevious()) {
                continue;
            }
            IpcMessage message = receive(owner());
            boolean ownerLeaves = message == IpcMessage.Signal.MOVE || owner().ended();
            if (ownerLeaves && life != Life.RUNNING) {
                welcomed = false;
                return;
            }
            if (message != null) {
                watchdog.heard();
                handle(message);
            } else if (ownerLeaves) {
                connection.close();
                reconnect();
            }
            Instant nextCheck = watchOwner(message == null && !ranTask);
            owner().flush();
            if (message == null && !ranTask && !ownerLeaves) {
                loop.select(SteadyClock.earlier(deadline, nextCheck));
            }
        }
    }

    /** The command is ending anyway, so a fault changes nothing. */
    private void runWhileEnding(BooleanSupplier finished, Duration limit) {
        try {
            runUntil(finished, limit);
        } catch (IOException e) {
            LOG.debug(e.getMessage());
        }
    }

    private @Nullable IpcMessage receive(IpcChannel channel) throws IOException {
        try {
            return channel.receive();
        } catch (IOException e) {
            String complaint = "cannot read a message from the tms that owns the port: " + e.getMessage();
            if (e instanceof IpcChannel.OtherVersionException || ++unreadableMessages == MAX_UNREADABLE) {
                throw new IOException(complaint, e);
            }
            notices.warn(complaint);
            return null;
        }
    }

    /** Returns whether the previous owner had anything to say. */
    private boolean receiveFromPrevious() throws IOException {
        IpcChannel channel = previous;
        if (channel == null) {
            return false;
        }
        IpcMessage message = receive(channel);
        if (message instanceof IpcMessage.Arrived arrived) {
            passOn(arrived, channel);
        }
        channel.flush();
        if (channel.ended()) {
            channel.close();
            previous = null;
        }
        return message != null;
    }

    /** A confirmation that comes after its owner has gone is lost, and the radio's next try is confirmed instead. */
    private void passOn(IpcMessage.Arrived arrived, IpcChannel from) {
        Arrival.Datagram datagram = arrived.datagram();
        if (life != Life.ABANDONED && receiver != null) {
            receiver.arrived(
                    datagram,
                    arrived.arrival(),
                    answer -> from.send(new IpcMessage.Confirm(arrived.arrival(), datagram, answer)));
        }
    }

    private void reconnect() throws IOException {
        LOG.debug("the owner of the port has gone");
        takeoverTriesLeft = TAKEOVER_TRIES;
        welcomed = false;
        connection = OwnerConnection.open(link, selector, clock, notices);
        hello();
    }

    /** Returns when to look again. The owner's silence counts only once all that it has sent is read. */
    private @Nullable Instant watchOwner(boolean caughtUp) throws IOException {
        boolean needsOwner = !welcomed || requests.size() > 0 || requirements.listens() || outbox != null;
        boolean waits = welcomed && requirements.listens();
        // A listener also watches the owner in its own process, whose thread may hang while this one moves.
        if (!caughtUp || !needsOwner || (connection.isOwner() && !waits)) {
            return null;
        }
        return watchdog.check(owner(), waits);
    }

    private void handle(IpcMessage message) throws IOException {
        if (message instanceof IpcMessage.Welcome welcome) {
            onWelcome(welcome.warnings());
        } else if (message instanceof IpcMessage.Refused refused) {
            onRefusal(refused);
        } else if (message instanceof IpcMessage.Trying trying) {
            requests.trying(trying.id(), trying.progress());
        } else if (message instanceof IpcMessage.Finished finished) {
            requests.finished(finished.id(), finished.outcome());
        } else if (message instanceof IpcMessage.Arrived arrived) {
            passOn(arrived, owner());
        } else if (message instanceof IpcMessage.Signal signal) {
            onSignal(signal);
        } else if (message instanceof IpcMessage.Links changed) {
            links = changed;
            publishPresence();
        } else if (message instanceof IpcMessage.Notice notice) {
            onNotice(notice);
        } else if (message instanceof IpcMessage.Trace trace) {
            Log.named(SafeText.line(trace.logger())).debug(trace.message());
        } else if (message instanceof IpcMessage.Settled settled && outbox != null) {
            lastOutboxFault = null;
            outbox.observer.settled(settled.textId());
        } else if (message instanceof IpcMessage.OutboxFault fault
                && outbox != null
                && !fault.equals(lastOutboxFault)) {
            lastOutboxFault = fault;
            outbox.observer.fault(fault.message(), fault.passing());
        }
    }

    private void onSignal(IpcMessage.Signal signal) throws IOException {
        if (signal == IpcMessage.Signal.LINK_UP || signal == IpcMessage.Signal.LINK_DOWN) {
            linkUp = signal == IpcMessage.Signal.LINK_UP;
        } else if (signal == IpcMessage.Signal.OUTBOX_IDLE && outbox != null) {
            outbox.observer.idle();
        } else if (signal == IpcMessage.Signal.QUESTIONS_CHANGED && outbox != null) {
            outbox.observer.questionsChanged();
        } else if (signal == IpcMessage.Signal.STOP_DELIVERING && life == Life.STOPPING_DELIVERY) {
            life = Life.RUNNING;
        } else if (signal == IpcMessage.Signal.MOVE) {
            if (previous != null) {
                previous.close();
            }
            previous = owner();
            reconnect();
        }
    }

    private void onNotice(IpcMessage.Notice notice) {
        if (notice.warning()) {
            notices.warn(notice.message());
        } else {
            notices.note(notice.message());
        }
    }

    private void onRefusal(IpcMessage.Refused refused) throws IOException {
        LOG.debug("the port's owner refuses: ", refused.cause());
        if (takeoverTriesLeft-- > 0) {
            LockSupport.parkNanos(TAKEOVER_PAUSE.toNanos());
        } else if (refused.mayPass() && rejoinTriesLeft-- > 0) {
            owner().close();
            selector.selectNow(); // a channel that is still registered does not really close
            connection.close();
            LockSupport.parkNanos(REJOIN_PAUSE.toNanos());
            connection = OwnerConnection.open(link, selector, clock, notices);
        } else {
            throw new IOException(refused.cause());
        }
        hello();
    }

    private void onWelcome(List<String> warnings) {

        if (!warnings.isEmpty() && takeoverTriesLeft-- > 0) {
            LockSupport.parkNanos(TAKEOVER_PAUSE.toNanos());
            hello();
            return;
        }
        warnings.forEach(notices::warn);
        welcomed = true;
        if (previous != null) {
            previous.send(IpcMessage.Signal.MOVE);
        }
        LOG.debug(
                connection.isOwner() ? "this command owns the port" : "another tms owns the port and serves this one");
        if (life != Life.ABANDONED) {
            requests.submitAll(owner());
        }
        if (outbox != null) {
            owner().send(new IpcMessage.Deliver(id, outbox.settings));
        }
    }

    /** Stops everything: each request still without an outcome gets one that says how far it came. */
    public void abandon(@Nullable String fault) {
        life = Life.ABANDONED;
        if (fault == null && welcomed && requests.size() > 0) {
            owner().send(IpcMessage.Signal.WITHDRAW_ALL);
            runWhileEnding(() -> requests.size() == 0, OwnerWatchdog.PATIENCE);
        }
        requests.abandonAll(clock.instant(), fault);
        loop.runAll();
    }

    /** Sends the last confirmations, and hands the ports over if this command owned them. */
    @Override
    public void close() throws IOException {
        if (!selector.isOpen()) {
            return;
        }
        Instant deadline = clock.instant().plus(OwnerWatchdog.PATIENCE);
        owner().flush();
        while (owner().backlog() > 0 && requests.size() == 0 && clock.instant().isBefore(deadline)) {
            LockSupport.parkNanos(1_000_000);
            owner().flush();
        }
        if (previous != null) {
            previous.flush();
            previous.close();
        }
        selector.close(); // a channel that is still registered does not really close
        PresenceFile file = presenceFile;
        try (file) {
            connection.close();
        }
    }
}
