package tms.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import tms.MemoryFolders;
import tms.RecordedNotices;
import tms.alarm.OutboxDispatcherFactory;
import tms.link.Arrival;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.Sockets;
import tms.link.Via;
import tms.link.control.ControlStationConfig;
import tms.protocol.Ack;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Text;
import tms.sharing.IpcMessage.Signal;
import tms.station.FakeAir;
import tms.system.StateFolder;

/** A command that listens and delivers the outbox through the port of another, which is a {@link ScriptedOwner}. */
@EnabledOnOs(OS.LINUX)
class ListeningSessionTest implements OutboxObserver {
    private static final LinkConfig CONFIG =
            new ControlStationConfig(new Network(127, 225), List.of(), false, Sockets.LOOPBACK, 0);
    private static final LinkRequirements LISTENS =
            new LinkRequirements(Set.of(Port.TMS), Set.of(), LinkRequirements.Role.LISTENER, List.of());
    private static final DeliverySettings SETTINGS =
            new DeliverySettings(DeliverySettings.Work.ALL, FakeAir.POLICY, null);
    private static final Arrival.Datagram TEXT = new Arrival.Datagram(
            0x7F000002, null, new Via(0, 4007, 4007), new Text(5, true, "", "", "On site").encode());
    private static final IpcMessage WELCOME = new IpcMessage.Welcome(List.of());
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private final RecordedNotices notices = new RecordedNotices();
    private final List<String> events = new ArrayList<>();
    private StateFolder folder;
    private ScriptedOwner owner;
    private Session session;

    @BeforeEach
    void open(@TempDir(factory = MemoryFolders.class) Path path) throws IOException {
        folder = new StateFolder(path);
        owner = new ScriptedOwner(folder, CONFIG.name());
        session = new Session(new SharedLink(folder, CONFIG, new OutboxDispatcherFactory()), LISTENS, notices);
        session.deliverOutbox(SETTINGS, this, () -> Presence.Service.DEFAULT);
        owner.say(WELCOME);
        session.start((datagram, arrivalId, confirmation) -> {
            events.add("arrival " + arrivalId);
            confirmation.send(new Ack(5, false));
        });
        assertThat(owner.heard()).hasSize(2).endsWith(new IpcMessage.Deliver(session.id(), SETTINGS));
    }

    @AfterEach
    void close() throws IOException {
        session.close();
        owner.close();
    }

    @Override
    public void settled(long textId) {
        events.add("settled " + textId);
    }

    @Override
    public void questionsChanged() {
        events.add("questions");
    }

    @Override
    public void idle() {
        events.add("idle");
    }

    @Override
    public void fault(String message, boolean passing) {
        events.add(message);
    }

    @Test
    void whatTheOwnerSaysReachesTheUserAndTheOutboxsObserver() throws IOException {
        owner.say(
                new IpcMessage.Notice("the link is back", false),
                new IpcMessage.Notice("the link is down", true),
                new IpcMessage.Settled(7),
                Signal.QUESTIONS_CHANGED,
                new IpcMessage.OutboxFault("the disk is full", true),
                Signal.OUTBOX_IDLE);
        session.runUntil(() -> events.contains("idle"), PATIENCE);

        assertThat(events).containsExactly("settled 7", "questions", "the disk is full", "idle");
        assertThat(notices.lines).containsExactly("the link is back", "warning: the link is down");
    }

    @Test
    void stoppingTakesTheLastOutcomesUpToTheOwnersWordAndNoneAfter() throws IOException {
        owner.say(new IpcMessage.Settled(7), Signal.STOP_DELIVERING, new IpcMessage.Settled(8), Signal.LINK_UP);
        session.stopDelivering();
        session.stopDelivering();
        session.runUntil(session::isLinkUp, PATIENCE);

        assertThat(owner.heard()).containsExactly(Signal.STOP_DELIVERING);
        assertThat(events).containsExactly("settled 7");
    }

    @Test
    void aCommandThatIsStoppingDoesNotTakeThePortOver() throws IOException {
        owner.release();
        owner.say(Signal.MOVE);
        session.stopDelivering();

        assertThat(new SharedLink(folder, CONFIG, new OutboxDispatcherFactory()).hasOwner())
                .isFalse();
    }

    @Test
    void duringAHandoverATextIsConfirmedThroughTheOwnerThatHeardIt() throws IOException {
        owner.release();
        try (var next = new ScriptedOwner(folder, CONFIG.name())) {
            owner.say(Signal.MOVE, new IpcMessage.Arrived(1, TEXT));
            session.runUntil(() -> events.size() == 1, PATIENCE);
            assertThat(owner.heard()).map(this::describe).containsExactly("confirm 1");
            next.say(WELCOME, new IpcMessage.Arrived(2, TEXT));
            session.runUntil(() -> events.size() == 2, PATIENCE);

            assertThat(owner.heard()).containsExactly(Signal.MOVE);
            assertThat(next.heard()).map(this::describe).containsExactly("Hello", "Deliver", "confirm 2");
        }
    }

    @Test
    void anAbandonedCommandConfirmsNothing() throws IOException {
        session.abandon(null);
        owner.say(new IpcMessage.Arrived(1, TEXT), Signal.LINK_UP);
        session.runUntil(session::isLinkUp, PATIENCE);

        assertThat(events).isEmpty();
        assertThat(owner.heard()).isEmpty();
    }

    @Test
    void whatIsSaidLastStillReachesTheOwner() throws IOException {
        session.submit(FakeAir.request("1", "Hi", Service.NORMAL, FakeAir.POLICY), outcome -> {});
        session.abandon("stopped");
        session.close();

        assertThat(owner.heard()).singleElement().isInstanceOf(IpcMessage.Submit.class);
    }

    private String describe(IpcMessage message) {
        if (message instanceof IpcMessage.Confirm confirm) {
            return "confirm " + confirm.arrival();
        }
        return message.getClass().getSimpleName();
    }
}
