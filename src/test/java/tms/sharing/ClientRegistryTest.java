package tms.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.Pipe;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import tms.FakeClock;
import tms.MemoryFolders;
import tms.alarm.Alarm;
import tms.alarm.AlarmOrder;
import tms.alarm.AlarmSettings;
import tms.alarm.AlarmTargets;
import tms.alarm.Expectation;
import tms.alarm.Intake;
import tms.alarm.NewQuestion;
import tms.alarm.OutboxDispatcherFactory;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.LinkRequirements.Role;
import tms.link.PortTakenException;
import tms.link.Via;
import tms.link.homebrew.HomebrewConfig;
import tms.message.Composer;
import tms.message.Draft;
import tms.message.Format;
import tms.outbox.OutboxRig;
import tms.protocol.Ack;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Text;
import tms.request.OutgoingMessage;
import tms.request.RequestFactory;
import tms.sharing.IpcMessage.Signal;
import tms.station.Clocks;
import tms.station.FakeAir;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.Scheduler;
import tms.store.Store;
import tms.system.SelectorLoop;
import tms.system.StateFolder;

/** What the port's owner does for each message of a command. The test's thread is the owner's. */
@EnabledOnOs(OS.LINUX)
class ClientRegistryTest {
    private static final Request HELLO_RADIO = FakeAir.request("2", "Hi", Service.NORMAL, FakeAir.POLICY);
    private static final Ack ACK = new Ack(5, false);
    private static final Arrival.Datagram TEXT = new Arrival.Datagram(
            12 << 24 | 2, null, new Via(0, 4007, 4007), new Text(5, true, "", "", "On site").encode());

    private static IpcMessage deliver() {
        return new IpcMessage.Deliver(
                OutboxRig.IDS.incrementAndGet(), new DeliverySettings(DeliverySettings.Work.ALL, FakeAir.POLICY, null));
    }

    private final FakeClock clock = new FakeClock();
    private final FakeTransport transport = new FakeTransport();
    private final List<IpcChannel> commands = new ArrayList<>();
    private StateFolder folder;
    private Selector selector;
    private SelectorLoop loop;
    private Scheduler scheduler;
    private OwnerElection election;
    private ClientRegistry registry;
    private IpcChannel own;

    @BeforeEach
    void open(@TempDir(factory = MemoryFolders.class) Path path) throws IOException {
        folder = new StateFolder(path);
        selector = Selector.open();
        loop = new SelectorLoop(selector, clock);
        scheduler = new Scheduler(new Clocks(clock, clock), null, new Random(1));
        Pipe toOwner = Pipe.open();
        Pipe fromOwner = Pipe.open();
        own = new IpcChannel(fromOwner.source(), toOwner.sink(), selector, clock);
        commands.add(own);
        var ownClient = new ConnectedClient(new IpcChannel(toOwner.source(), fromOwner.sink(), selector, clock));
        var services = new ClientRegistry.Services(transport, scheduler, loop, folder, new OutboxDispatcherFactory());
        registry = new ClientRegistry(ownClient, services, selector, clock);
        election = new OwnerElection(folder, "fake");
        election.claim();
        registry.admit(election);
        greet(own, Role.SENDER, true);
    }

    @AfterEach
    void close() throws IOException {
        registry.close();
        for (IpcChannel command : commands) {
            command.close();
        }
        election.close();
        selector.close();
    }

    private IpcChannel connect() throws IOException {
        SocketChannel socket = new OwnerElection(folder, "fake").join();
        var command = new IpcChannel(socket, socket, selector, clock);
        commands.add(command);
        return command;
    }

    private static IpcMessage hello(Role role, boolean verbose) {
        var requirements = new LinkRequirements(Set.of(Port.TMS), Set.of(), role, List.of());
        return new IpcMessage.Hello(Network.DEFAULT, requirements, new HomebrewConfig.Identity(1, 2, 1), verbose);
    }

    private IpcChannel greet(IpcChannel command, Role role, boolean verbose) throws IOException {
        tell(command, hello(role, verbose));
        assertThat(inbox(command)).containsExactly(new IpcMessage.Welcome(List.of()), Signal.LINK_UP);
        return command;
    }

    private IpcChannel join(Role role) throws IOException {
        return greet(connect(), role, false);
    }

    private void step() throws IOException {
        registry.serve();
        loop.runAll();
        scheduler.step();
        registry.flush();
    }

    private void tell(IpcChannel command, IpcMessage message) throws IOException {
        command.send(message);
        command.flush();
        step();
    }

    /** What a command has been sent since the last call. */
    private List<IpcMessage> inbox(IpcChannel command) throws IOException {
        registry.flush();
        List<IpcMessage> messages = new ArrayList<>();
        for (IpcMessage message = command.receive(); message != null; message = command.receive()) {
            messages.add(message);
        }
        return messages;
    }

    /** The outbox works on a thread of its own, so its results come in real time. */
    private void stepUntil(Callable<Boolean> condition) throws Exception {
        for (int tries = 0; !condition.call(); tries++) {
            assertThat(tries).as("waited 20 s").isLessThan(10_000);
            Thread.sleep(2);
            step();
        }
    }

    private IpcChannel idleDeliverer() throws Exception {
        IpcChannel deliverer = join(Role.LISTENER);
        tell(deliverer, deliver());
        stepUntil(() -> inbox(deliverer).contains(Signal.OUTBOX_IDLE));
        return deliverer;
    }

    private void queueText() throws IOException {
        try (var store = new Store(folder, FakeAir.config())) {
            new Intake(store)
                    .queue(
                            List.of(new OutgoingMessage(HELLO_RADIO.to(), HELLO_RADIO, 0)),
                            OutboxRig.options(OutboxRig.DAY),
                            Duration.ZERO);
        }
    }

    private IpcMessage.Confirm confirmationFrom(IpcChannel listener) throws IOException {
        var arrived = (IpcMessage.Arrived) inbox(listener).get(0);
        assertThat(arrived.datagram().payload()).isEqualTo(TEXT.payload());
        return new IpcMessage.Confirm(arrived.arrival(), arrived.datagram(), ACK);
    }

    @Test
    void eachListenerGetsATextAndOnlyTheFirstAnswerToItIsSent() throws IOException {
        List<IpcChannel> listeners = List.of(join(Role.LISTENER), join(Role.LISTENER));
        for (int transmission = 1; transmission <= 2; transmission++) {
            registry.forward(TEXT);
            for (IpcChannel listener : listeners) {
                tell(listener, confirmationFrom(listener));
            }

            assertThat(transport.sent).hasSize(transmission).containsOnly(ACK);
            assertThat(transport.confirmed).hasSize(transmission);
        }
        assertThat(inbox(own)).isEmpty();
    }

    @Test
    void anAnswerThatCannotBeSentIsAWarningAndAnotherListenerMayTry() throws IOException {
        IpcChannel first = join(Role.LISTENER);
        IpcChannel second = join(Role.LISTENER);
        registry.forward(TEXT);
        transport.sendFault = new IOException("no route");
        tell(first, confirmationFrom(first));
        transport.sendFault = null;
        tell(second, confirmationFrom(second));

        assertThat(inbox(first)).containsExactly(new IpcMessage.Notice("cannot answer: no route", true));
        assertThat(transport.sent).containsExactly(ACK);
    }

    @Test
    void aVerboseCommandOfAnotherProcessIsSentTheLogOfItsDatagrams() throws IOException {
        IpcChannel listener = connect();
        tell(listener, hello(Role.LISTENER, true));
        inbox(listener);
        registry.forward(TEXT);
        List<IpcMessage> messages = inbox(listener);
        long arrival = ((IpcMessage.Arrived) messages.get(1)).arrival();
        tell(listener, new IpcMessage.Confirm(arrival, TEXT, ACK));

        assertThat(((IpcMessage.Trace) messages.get(0)).message()).contains("4f006e00");
        assertThat(((IpcMessage.Trace) inbox(listener).get(0)).message()).contains("00039f0005");
    }

    @Test
    void aListenerThatIsFarBehindMissesTextsUntilItHasCaughtUp() throws IOException {
        IpcChannel listener = join(Role.LISTENER);
        var large = new Arrival.Datagram(TEXT.source(), null, TEXT.via(), new byte[1 << 16]);
        assertThat(registry.flush()).isFalse();
        for (int i = 0; i < 100; i++) {
            registry.forward(large);
        }
        int received = 0;
        while (registry.flush()) {
            received += inbox(listener).size();
        }
        received += inbox(listener).size();
        registry.forward(TEXT);

        assertThat(received).as("4 MiB of them").isEqualTo(64);
        assertThat(inbox(listener)).hasSize(1);
    }

    @Test
    void aTakenPortIsARefusalThatMayPassOnlyIfTmsHasIt() throws IOException {
        IpcChannel command = connect();
        for (boolean byOwnTms : new boolean[] {true, false}) {
            transport.attachFault = new PortTakenException("taken", byOwnTms);
            tell(command, hello(Role.SENDER, false));

            assertThat(inbox(command)).containsExactly(new IpcMessage.Refused("taken", byOwnTms));
        }
    }

    @Test
    void aCommandWithNoWelcomeIsServedNothingButAProbe() throws IOException {
        IpcChannel command = connect();
        tell(command, new IpcMessage.Submit(1, HELLO_RADIO, Progress.NONE));
        tell(command, deliver());
        tell(command, Signal.OUTBOX_CHANGED);
        tell(command, Signal.WITHDRAW_ALL);
        tell(command, Signal.PROBE);
        registry.warn("for everyone");

        assertThat(inbox(command)).containsExactly(Signal.PROBE);
        assertThat(inbox(own)).containsExactly(new IpcMessage.Notice("for everyone", true));
        assertThat(transport.sent).isEmpty();
        assertThat(registry.isDelivering()).isFalse();
    }

    @Test
    void nothingIsTransmittedForACommandThatHasGoneAndItsLinksAreLetGo() throws IOException {
        IpcChannel sender = join(Role.SENDER);
        greet(sender, Role.SENDER, false);
        assertThat(transport.attached).isEqualTo(2);
        sender.send(new IpcMessage.Submit(1, HELLO_RADIO, Progress.NONE));
        sender.flush();
        sender.close();
        step();

        assertThat(transport.sent).isEmpty();
        assertThat(transport.attached).isEqualTo(1);
        assertThat(registry.hasOwnCommand()).isTrue();
    }

    @Test
    void aWithdrawnRequestEndsAsFarAsItCame() throws IOException {
        tell(own, new IpcMessage.Submit(1, HELLO_RADIO, Progress.NONE));
        tell(own, new IpcMessage.Submit(2, HELLO_RADIO, Progress.NONE));
        assertThat(inbox(own)).singleElement().isInstanceOf(IpcMessage.Trying.class);
        tell(own, Signal.WITHDRAW_ALL);

        assertThat(inbox(own))
                .map(message -> ((IpcMessage.Finished) message).outcome().status())
                .containsExactly(Outcome.Status.UNCONFIRMED, Outcome.Status.NOT_SENT);
    }

    /** The radio acknowledges a question and writes at once, while another command has the store locked. */
    private Connection writeBehindAcknowledgement() throws Exception {
        var composer = new Composer(new Composer.Limits(138, true, 1500, false), warning -> {});
        var requests = new RequestFactory(FakeAir.config(), Via.ANY, FakeAir.POLICY);
        var settings = new AlarmSettings(Draft.of("", "", Format.MOTOROLA), composer, requests, null)
                .asking(NewQuestion.Rules.of(Expectation.DEFAULT, Duration.ofMinutes(5), 1), OutboxRig.DAY);
        var targets = AlarmTargets.of(List.of(HELLO_RADIO.to()), "2");
        try (var store = new Store(folder, FakeAir.config())) {
            new Intake(store).accept(new AlarmOrder(new Alarm("Fire", null, false, false, null), targets, settings));
        }
        tell(connect(), Signal.OUTBOX_CHANGED);
        stepUntil(() -> !transport.sent.isEmpty());
        Connection other = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("outbox.db"));
        try (Statement statement = other.createStatement()) {
            statement.execute("BEGIN IMMEDIATE");
        }
        var ack = new Ack(((Text) transport.sent.get(0)).seq(), false);
        scheduler.accept(new Arrival.Datagram(TEXT.source(), null, TEXT.via(), ack.encode()));
        registry.forward(TEXT);
        step();
        return other;
    }

    private boolean hasText(IpcChannel listener) throws IOException {
        return inbox(listener).stream().anyMatch(IpcMessage.Arrived.class::isInstance);
    }

    @Test
    void aPromptAnswerReachesTheListenersOnceItsQuestionIsStoredAsDelivered() throws Exception {
        IpcChannel listener = idleDeliverer();
        Connection lock = writeBehindAcknowledgement();
        try (lock) {
            assertThat(hasText(listener)).isFalse();
        }

        stepUntil(() -> hasText(listener));
        try (var store = new Store(folder, FakeAir.config())) {
            assertThat(store.<Boolean>read(false, tx -> tx.has("texts WHERE status = 'delivered'")))
                    .isTrue();
        }
    }

    @Test
    void aLockedStoreHoldsATextBackForOnlyAMoment() throws Exception {
        IpcChannel listener = idleDeliverer();
        Connection lock = writeBehindAcknowledgement();
        try (lock) {
            clock.advance(Duration.ofMillis(250));
            step();

            assertThat(hasText(listener)).isTrue();
        }
    }

    @Test
    void aWriterWakesTheDelivererAndEveryDelivererHearsOfTheOutcome() throws Exception {
        List<IpcChannel> deliverers = List.of(idleDeliverer(), idleDeliverer());
        queueText();
        tell(connect(), Signal.OUTBOX_CHANGED);
        stepUntil(() -> !transport.sent.isEmpty());
        var ack = new Ack(((Text) transport.sent.get(0)).seq(), false);
        scheduler.accept(new Arrival.Datagram(TEXT.source(), null, TEXT.via(), ack.encode()));

        for (IpcChannel deliverer : deliverers) {
            stepUntil(() -> inbox(deliverer).contains(new IpcMessage.Settled(1)));
        }
        assertThat(transport.sent).hasSize(1);
    }

    @Test
    void aCommandIsToldWhenItsDeliveringHasStoppedEvenIfItNeverBegan() throws Exception {
        tell(own, Signal.STOP_DELIVERING);
        assertThat(inbox(own)).containsExactly(Signal.STOP_DELIVERING);
        IpcChannel deliverer = idleDeliverer();
        tell(own, Signal.STOP_DELIVERING);
        assertThat(inbox(own)).containsExactly(Signal.STOP_DELIVERING);
        assertThat(registry.isDelivering()).isTrue();
        tell(deliverer, Signal.STOP_DELIVERING);
        stepUntil(() -> inbox(deliverer).contains(Signal.STOP_DELIVERING));

        assertThat(registry.isDelivering()).isFalse();
    }

    @Test
    void anOwnerThatIsEndingStopsDeliveringAndBeginsForNobody() throws Exception {
        idleDeliverer();
        registry.beginDraining();
        stepUntil(() -> !registry.isDelivering());
        tell(own, deliver());

        assertThat(registry.isDelivering()).isFalse();
    }

    @Test
    void dismissedCommandsStillHaveTheirTextsAcknowledgedUntilAllHaveMoved() throws Exception {
        IpcChannel listener = idleDeliverer();
        registry.dismiss();
        assertThat(registry.isDelivering()).isFalse();
        assertThat(own.receive()).isEqualTo(Signal.MOVE);
        assertThat(inbox(listener)).contains(Signal.MOVE);
        tell(own, new IpcMessage.Submit(1, HELLO_RADIO, Progress.NONE));
        tell(listener, Signal.MOVE);
        assertThat(registry.haveMoved()).isFalse();
        registry.forward(TEXT);
        tell(listener, confirmationFrom(listener));
        tell(own, Signal.MOVE);

        assertThat(transport.sent).containsExactly(ACK);
        assertThat(registry.haveMoved()).isTrue();
    }
}
