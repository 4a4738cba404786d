package tms.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tms.Bytes;
import tms.FakeClock;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.Via;
import tms.link.control.ControlStationConfig;
import tms.link.homebrew.HomebrewConfig;
import tms.link.sim.SimConfig;
import tms.protocol.Ack;
import tms.protocol.LrrpPdu;
import tms.protocol.Network;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.SendPolicy;

class IpcTest {
    private static final Instant NOW = FakeClock.START;
    private static final Via VIA = new Via(0x7F000001, 4061, 4007);
    private static final Progress PROGRESS = new Progress(3, 2, 17, 5, 1, NOW.minusSeconds(9), NOW.plusSeconds(7));

    /** Each flag is set on its own in one of them, so that two that are swapped show. */
    static Stream<IpcMessage> messages() {
        var network = new Network(127, 226);
        List<Target> targets = List.of(Target.radio(1), Target.group(2));
        var datagram = new Arrival.Datagram(0x7F000002, Target.group(9), VIA, Bytes.of("0102"));
        var stream = new SendPolicy(Duration.ofMillis(1500), 4, 30, true, false);
        var trunked = new SendPolicy(null, 0, 0, false, true);
        var text = new Request(
                Target.radio(5),
                new Text(9, true, "7", "S", "Süd"),
                Service.PRIORITY,
                VIA,
                Request.Numbering.RESUMED,
                stream);
        Stream<IpcMessage> withValues = Stream.of(
                new IpcMessage.Hello(
                        network,
                        new LinkRequirements(
                                Set.of(Port.ARS),
                                Set.of(LinkRequirements.Extra.ECHOES),
                                LinkRequirements.Role.SENDER,
                                targets),
                        new ControlStationConfig(network, List.of(1, -1), true, 0, null),
                        false),
                new IpcMessage.Hello(
                        network,
                        new LinkRequirements(Set.of(), Set.of(), LinkRequirements.Role.LISTENER, List.of()),
                        new HomebrewConfig.Identity(7, 2, 1),
                        false),
                new IpcMessage.Hello(
                        network,
                        new LinkRequirements(Set.of(), Set.of(), LinkRequirements.Role.SENDER, List.of()),
                        new SimConfig.Settings(SimConfig.People.CHAT, Set.of(Target.radio(3))),
                        true),
                new IpcMessage.Submit(7, text, PROGRESS),
                new IpcMessage.Submit(8, new Request(Target.radio(5), null, Via.ANY, trunked), Progress.NONE),
                new IpcMessage.Confirm(9, datagram, new Ack(0, true)),
                new IpcMessage.Confirm(9, datagram, new LrrpPdu(Bytes.of("05"))),
                new IpcMessage.Confirm(9, datagram, new PlainText("Hi", PlainText.Order.BIG_ENDIAN)),
                new IpcMessage.Confirm(9, new Arrival.Datagram(1, null, VIA, new byte[0]), null),
                new IpcMessage.Deliver(7, new DeliverySettings(DeliverySettings.Work.TEXTS, stream, null)),
                new IpcMessage.Deliver(7, new DeliverySettings(DeliverySettings.Work.ALL, stream, Duration.ofDays(90))),
                new IpcMessage.Welcome(List.of("a", "b")),
                new IpcMessage.Refused("taken", true),
                new IpcMessage.Refused("taken", false),
                new IpcMessage.Trying(7, PROGRESS),
                new IpcMessage.Finished(
                        7, new Outcome(Outcome.Status.UNREACHABLE, 0, 2, Duration.ofNanos(5), 6, "busy", false)),
                new IpcMessage.Finished(7, new Outcome(Outcome.Status.NOT_SENT, null, 0, Duration.ZERO, 0, null, true)),
                new IpcMessage.Arrived(3, datagram),
                new IpcMessage.Settled(17),
                new IpcMessage.OutboxFault("full", true),
                new IpcMessage.OutboxFault("damaged", false),
                new IpcMessage.Notice("up", false),
                new IpcMessage.Notice("down", true),
                new IpcMessage.Trace("tms.X", "a step"));
        return Stream.concat(withValues, Stream.of(IpcMessage.Signal.values()));
    }

    @ParameterizedTest
    @MethodSource("messages")
    void eachMessageArrivesAsItWasSent(IpcMessage message) throws IOException {
        assertThat(carried(message, NOW)).usingRecursiveComparison().isEqualTo(message);
    }

    @Test
    void aWaitKeepsItsLengthBetweenProcessesWhoseClocksDiffer() throws IOException {
        Instant elsewhere = NOW.plus(Duration.ofDays(2));
        var trying = (IpcMessage.Trying) carried(new IpcMessage.Trying(1, PROGRESS), elsewhere);

        assertThat(trying.progress().deadline()).isEqualTo(elsewhere.plusSeconds(7));
    }

    private static IpcMessage carried(IpcMessage message, Instant arrival) throws IOException {
        return new RecordCodec(arrival, true)
                .decode(IpcMessage.class, new RecordCodec(NOW, false).encode(IpcMessage.class, message));
    }

    @Test
    void aMessageWithoutARequiredPartIsRefused() {
        assertThatThrownBy(() -> carried(new IpcMessage.Submit(1, null, PROGRESS), NOW))
                .hasMessage("it lacks its request");
    }

    @ParameterizedTest
    @CsvSource({
        "00000009 480000000000000004, it is another version of tms; restart the older one",
        "00000002 0500, it is cut short",
        "00000013 05 0010 6a6176612e6c616e672e537472696e67, it has a bad value",
        "7fffffff, it claims to have 2147483647 bytes",
        "ffffffff, it claims to have 4294967295 bytes"
    })
    void aMessageThatCannotBeReadIsReported(String hex, String cause) throws IOException {
        Pipe pipe = Pipe.open();
        try (Selector selector = Selector.open();
                var channel = new IpcChannel(pipe.source(), pipe.sink(), selector, new FakeClock())) {
            pipe.sink().write(ByteBuffer.wrap(Bytes.of(hex)));

            assertThatThrownBy(channel::receive).hasMessageStartingWith(cause);
            assertThat(channel.ended()).isTrue();
        }
    }

    @Test
    void moreThanThePipeHoldsArrivesWholeAndInOrder() throws IOException {
        Pipe pipe = Pipe.open();
        try (Selector selector = Selector.open();
                var channel = new IpcChannel(pipe.source(), pipe.sink(), selector, new FakeClock())) {
            List<IpcMessage> sent = IntStream.range(0, 300)
                    .<IpcMessage>mapToObj(n -> new IpcMessage.Notice("x".repeat(20 * n), false))
                    .toList();
            sent.forEach(channel::send);
            List<IpcMessage> received = new ArrayList<>();
            for (int round = 0; round < 1000 && channel.backlog() > 0; round++) {
                channel.flush();
                for (IpcMessage message = channel.receive(); message != null; message = channel.receive()) {
                    received.add(message);
                }
            }

            assertThat(received).isEqualTo(sent);
            assertThat(channel.backlog()).isZero();
            assertThat(channel.ended()).isFalse();
        }
    }
}
