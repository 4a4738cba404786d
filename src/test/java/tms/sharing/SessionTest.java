package tms.sharing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import tms.Bytes;
import tms.MemoryFolders;
import tms.RecordedNotices;
import tms.alarm.OutboxDispatcherFactory;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.Sockets;
import tms.link.Via;
import tms.link.control.ControlStationConfig;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.system.StateFolder;

/**
 * Sessions against a real owner, or against a socket that the test answers in the owner's place. Every address is on
 * loopback.
 */
@EnabledOnOs(OS.LINUX)
class SessionTest {
    private static final LinkConfig CONFIG =
            new ControlStationConfig(new Network(127, 225), List.of(), false, Sockets.LOOPBACK, 0);
    private static final LinkRequirements SENDS =
            new LinkRequirements(Set.of(Port.TMS), Set.of(), LinkRequirements.Role.SENDER, List.of());
    private static final Duration MOMENT = Duration.ofMillis(20);

    @TempDir(factory = MemoryFolders.class)
    Path path;

    private final RecordedNotices notices = new RecordedNotices();

    private SharedLink link() {
        return new SharedLink(new StateFolder(path), CONFIG, new OutboxDispatcherFactory());
    }

    private OwnerElection election() {
        return new OwnerElection(new StateFolder(path), CONFIG.name());
    }

    private ScriptedOwner scriptedOwner() throws IOException {
        return new ScriptedOwner(new StateFolder(path), CONFIG.name());
    }

    private static void write(SocketChannel channel, byte[] message) throws IOException {
        channel.write(ByteBuffer.allocate(4 + message.length)
                .putInt(message.length)
                .put(message)
                .flip());
    }

    @Test
    void theOwnerReportsAMessageThatItCannotReadToBothSides() throws IOException {
        try (var session = new Session(link(), SENDS, notices)) {
            session.start(null);
            try (SocketChannel other = election().join()) {

                write(other, Bytes.of("5a 0000000000000000"));
                session.runUntil(() -> !notices.lines.isEmpty(), Duration.ofSeconds(20));

                assertThat(notices.lines)
                        .containsExactly(
                                "warning: dropped another tms, whose message cannot be read: it is another version of tms; restart the older one");
                assertThat(new String(
                                java.nio.channels.Channels.newInputStream(other).readAllBytes(), ISO_8859_1))
                        .contains("cannot read a message from this one", "another version of tms");
            }
        }
    }

    @Test
    void aSessionReportsAMessageThatItCannotReadAndGivesUpIfThatGoesOn() throws IOException {
        try (OwnerElection owner = election()) {
            assertThat(owner.claim()).isTrue();
            try (var session = new Session(link(), SENDS, notices)) {
                for (int i = 0; i < 2; i++) {
                    write(owner.server().accept(), new byte[] {IpcChannel.VERSION, 0});
                    int before = notices.lines.size();
                    session.runUntil(() -> notices.lines.size() > before, Duration.ofSeconds(20));
                }
                write(owner.server().accept(), new byte[] {IpcChannel.VERSION, 0});

                assertThatThrownBy(() -> session.start(null))
                        .hasMessageStartingWith("cannot read a message from the tms that owns the port");
            }
        }
    }

    @Test
    void anOwnerOfAnotherVersionIsToBeRestarted() throws IOException {
        try (OwnerElection owner = election()) {
            assertThat(owner.claim()).isTrue();
            try (var session = new Session(link(), SENDS, notices)) {
                write(owner.server().accept(), Bytes.of("21 0000000000000000 0001 61"));
                assertThatThrownBy(() -> session.start(null)).hasMessageEndingWith("restart the older one");
            }
        }
    }

    @Test
    void aSessionSaysWhatItWaitsForAndCarriesItsRequestsToTheNextOwner() throws IOException {
        List<Outcome> outcomes = new ArrayList<>();
        try (var radio = new DatagramSocket(Sockets.address(0x7F000002, 0));
                OwnerElection owner = election()) {
            owner.claim();
            try (var session = new Session(link(), SENDS, notices)) {
                SocketChannel served = owner.server().accept();
                served.write(ByteBuffer.wrap(
                        IpcChannel.frame(new IpcMessage.Welcome(List.of("a port is taken")), Instant.EPOCH)));
                session.start(null);
                var policy = new SendPolicy(null, 2, 25, false, false);
                session.submit(
                        new Request(
                                Target.radio(2),
                                new Text(0, true, "", "", "Hi"),
                                new Via(0, radio.getLocalPort(), 0),
                                policy),
                        outcomes::add);
                assertThat(session.describeWait()).isEmpty();
                for (int link : new int[] {-1, 0}) {
                    var progress = new Progress(2, 1, 7, link + 1, link, Instant.EPOCH, Instant.EPOCH.plusSeconds(500));
                    served.write(ByteBuffer.wrap(IpcChannel.frame(new IpcMessage.Trying(1, progress), Instant.EPOCH)));
                    session.runUntil(() -> false, MOMENT);
                    assertThat(session.describeWait())
                            .matches("waiting for 2: try 2 of 3"
                                    + (link < 0 ? " in (4\\d\\d|500) s" : ", (4\\d\\d|500) s left"));
                }
                served.close();
                owner.release();
                session.runUntil(session::isLinkUp, Duration.ofSeconds(20));
                assertThat(link().hasOwner()).isTrue();
                session.abandon(null);
                session.submit(new Request(Target.radio(2), null, Via.ANY, policy), outcomes::add);
            }
        }

        assertThat(outcomes)
                .extracting(outcome -> outcome.status() + " " + outcome.attempts() + " " + outcome.seq())
                .containsExactly("UNCONFIRMED 2 7", "NOT_SENT 0 null");
        assertThat(notices.lines).containsExactly("warning: a port is taken");
        assertThat(link().hasOwner()).isFalse();
        assertThat(new StateFolder(path).list("", ".sock")).isEmpty();
    }

    @Test
    void aFolderThatCannotBeUsedIsAWarning() throws IOException {
        var link = new SharedLink(
                new StateFolder(Files.createFile(path.resolve("file"))), CONFIG, new OutboxDispatcherFactory());
        try (var session = new Session(link, SENDS, notices)) {
            session.start(null);
        }

        assertThat(notices.lines).singleElement().asString().endsWith("so this run shares no port");
    }

    @Test
    void aRefusalForGoodIsTheErrorAtOnce() throws IOException {
        try (ScriptedOwner owner = scriptedOwner();
                var session = new Session(link(), SENDS, notices)) {
            owner.say(new IpcMessage.Refused("the port is taken", false), new IpcMessage.Welcome(List.of()));

            assertThatThrownBy(() -> session.start(null)).hasMessage("the port is taken");
        }
    }

    @Test
    void afterARefusalThatMayPassItLooksForTheOwnerAnew() throws IOException {
        try (ScriptedOwner owner = scriptedOwner();
                var session = new Session(link(), SENDS, notices)) {
            owner.say(new IpcMessage.Refused("the port is taken", true));
            owner.release();
            session.start(null);

            assertThat(link().hasOwner()).isTrue();
        }
        assertThat(notices.lines).isEmpty();
    }

    /** The ports of an owner that was killed can outlast its lock, so the next owner may lack them for a moment. */
    @Test
    void afterATakeoverARefusalOrAWarningIsNotBelievedAtOnce() throws IOException {
        try (ScriptedOwner owner = scriptedOwner();
                var session = new Session(link(), SENDS, notices)) {
            owner.hangUp();
            session.runUntil(() -> false, MOMENT);
            owner.say(
                    new IpcMessage.Refused("taken", false),
                    new IpcMessage.Welcome(List.of("one is taken")),
                    new IpcMessage.Welcome(List.of()),
                    IpcMessage.Signal.LINK_UP);
            session.runUntil(session::isLinkUp, Duration.ofSeconds(20));

            assertThat(session.isLinkUp()).isTrue();
        }
        assertThat(notices.lines).isEmpty();
    }

    @Test
    void aStoppedCommandTakesTheOwnersWordOnHowFarItsRequestsCame() throws IOException {
        List<Outcome> outcomes = new ArrayList<>();
        var delivered = new Outcome(Outcome.Status.DELIVERED, 7, 1, Duration.ofMillis(5), 0, null, false);
        try (ScriptedOwner owner = scriptedOwner();
                var session = new Session(link(), SENDS, notices)) {
            owner.say(new IpcMessage.Welcome(List.of()));
            session.start(null);
            var policy = new SendPolicy(null, 2, 25, false, false);
            session.submit(new Request(Target.radio(2), null, Via.ANY, policy), outcomes::add);
            owner.say(new IpcMessage.Finished(1, delivered));
            session.abandon(null);
        }

        assertThat(outcomes).containsExactly(delivered);
    }
}
