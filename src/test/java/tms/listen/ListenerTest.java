package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.Bytes;
import tms.FakeClock;
import tms.FakeProcess;
import tms.MemoryFolders;
import tms.link.Arrival;
import tms.link.Via;
import tms.listen.hook.Hook;
import tms.listen.hook.HookQueue;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.FakeAir;
import tms.station.Outcome;
import tms.station.Request;
import tms.system.StateFolder;

class ListenerTest {
    private final FakeAir air = new FakeAir(1);
    private ListenerRig rig;

    @BeforeEach
    void open(@TempDir(factory = MemoryFolders.class) Path folder) {
        rig = new ListenerRig(air, new StateFolder(folder));
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    private void start(ListenerRules.Feature... features) {
        rig.features.addAll(List.of(features));
        rig.start(new FakeProcess(air, new FakeProcess.Disk()));
    }

    private void arrive(int radio, int port, byte[] payload) {
        rig.arrive(new Arrival.Datagram(12 << 24 | radio, null, new Via(5, port, port), payload));
    }

    private void text(int radio, int seq, String address, String body) {
        arrive(radio, 4007, new Text(seq, true, address, "", body).encode());
    }

    private List<String> sent() {
        return rig.requests.stream()
                .map(request -> request.to() + " " + ((Text) request.pdu()).body())
                .toList();
    }

    @Test
    void aTextIsPrintedOnceAndThenAcknowledgedEachTime() {
        rig.command = null;
        rig.count = 1;
        start();
        arrive(1, 4007, Bytes.of("ff"));
        arrive(1, 4007, Bytes.of("00021500"));
        assertThat(rig.listener.isDone()).isFalse();
        text(1, 5, "", "Hi");
        text(1, 5, "", "Hi");
        text(2, 6, "", "one past the count");
        arrive(7, 4007, Bytes.of("0003d00001"));

        assertThat(rig.events).containsExactly("printed", "00039f0005", "00039f0005");
        assertThat(rig.notices).singleElement().asString().contains("malformed");
        assertThat(rig.listener.isDone()).isTrue();
    }

    @Test
    void aBlockedOutputHoldsUpOnlyTheTextsThatAreStillToBePrinted() {
        rig.count = 2;
        start();
        text(1, 1, "", "old");
        rig.output.delay = () -> Duration.ofSeconds(10);
        text(2, 2, "", "new");
        text(2, 2, "", "new");
        text(3, 3, "", "one past the count");
        text(1, 1, "", "old");
        assertThat(rig.events).containsExactly("printed", "00039f0001", "00039f0001");
        assertThat(rig.listener.isWriting()).isTrue();
        air.run();

        assertThat(rig.events.subList(3, rig.events.size())).containsExactly("printed", "00039f0002", "00039f0002");
        assertThat(rig.listener.isWriting()).isFalse();
    }

    @Test
    void aTextThatCannotBePrintedEndsTheListenerUnacknowledged() {
        rig.output.full = true;
        start();

        assertThatThrownBy(() -> text(1, 1, "", "Hi")).hasMessageContaining("full");
        assertThat(rig.events).isEmpty();
    }

    @Test
    void nothingIsConfirmedThatIsFilteredOutOrComesAfterAStop() {
        rig.from = Set.of(Target.radio(2));
        start();
        text(1, 1, "", "stranger");
        arrive(2, 5016, new PlainText("wanted").encode());
        rig.listener.stop();
        text(2, 1, "", "late");

        assertThat(rig.events).containsExactly("printed", "confirmed");
    }

    @Test
    void withoutAcknowledgementsNothingIsConfirmedAtAnyLayer() {
        rig.features.clear();
        start(ListenerRules.Feature.ARS);
        text(1, 1, "", "Hi");
        arrive(2, 5016, new PlainText("Hi").encode());
        arrive(7, 4007, Bytes.of("0003d00001"));

        assertThat(rig.events).containsOnly("printed");
    }

    @Test
    void repliesKeepTheirOrderAndWayAndAreCapped() {
        rig.behaviour = text -> new Hook.Result(Hook.Status.SUCCEEDED, "re " + text);
        rig.count = 4;
        start(ListenerRules.Feature.REPLY);
        IntStream.range(0, 4).forEach(seq -> text(7, seq, "", "" + seq));
        assertThat(rig.listener.isDone()).isFalse();
        air.run();

        assertThat(sent()).containsExactly("7 re 0", "7 re 1", "7 re 2");
        assertThat(rig.requests).allMatch(request -> request.via().equals(new Via(5, 4007, 4007)));
        assertThat(rig.notices.toString()).contains("reply: 7 DELIVERED", "--max-replies");
        assertThat(rig.listener.isDone()).isTrue();
    }

    @Test
    void theCountWaitsForAReply() {
        rig.behaviour = text -> new Hook.Result(Hook.Status.SUCCEEDED, "re");
        rig.count = 1;
        start(ListenerRules.Feature.REPLY);
        text(7, 1, "", "Hi");
        air.runFor(Duration.ofMillis(1500));

        assertThat(rig.listener.isDone()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"true, false, true", "false, false, false", "false, true, true"})
    void throughAHotspotAReplyAsksForAnAcknowledgementOnlyIfItsCauseDid(
            boolean controlStation, boolean asked, boolean asks) {
        rig.radiosAcknowledge = controlStation;
        rig.behaviour = text -> new Hook.Result(Hook.Status.SUCCEEDED, "re");
        start(ListenerRules.Feature.REPLY);
        arrive(7, 4007, new Text(1, asked, "", "", "Hi").encode());
        air.run();

        assertThat(((Text) rig.requests.get(0).pdu()).ackRequested()).isEqualTo(asks);
    }

    @ParameterizedTest
    @CsvSource({
        "SUCCEEDED, '', ''",
        "FAILED, exited with status 1, the hook for 7 exited with status 1",
        "SUCCEEDED, ' ', 'no reply to 7: the text is empty'"
    })
    void emptyOrFailedOutputSendsNothing(Hook.Status status, String detail, String notice) {
        rig.behaviour = text -> new Hook.Result(status, detail);
        start(ListenerRules.Feature.REPLY);
        text(7, 1, "", "Hi");
        air.run();

        assertThat(rig.requests).isEmpty();
        assertThat(rig.runs).hasSize(1);
        assertThat(String.join("", rig.notices)).isEqualTo(notice);
    }

    @Test
    void fourHooksRunAtOnceAndOneForEachRadio() {
        start();
        text(1, 0, "", "first");
        IntStream.rangeClosed(1, 5).forEach(radio -> text(radio, 1, "", "" + radio));
        air.run();

        assertThat(rig.runs)
                .extracting(run -> run.text() + "@"
                        + Duration.between(FakeClock.START, run.start()).toSeconds())
                .containsExactly("first@0", "2@0", "3@0", "4@0", "5@1", "1@1");
    }

    @Test
    void aFullBacklogPrintsWithoutAcknowledgingAndTheRetryRunsTheHook() {
        start();
        IntStream.rangeClosed(1, HookQueue.BACKLOG).forEach(radio -> text(radio, 1, "", "Hi"));
        rig.events.clear();
        text(999, 2, "", "late");
        assertThat(rig.events).containsExactly("printed");
        assertThat(rig.notices).singleElement().asString().contains("too busy");
        air.runSeconds(2);
        text(999, 2, "", "late");

        assertThat(rig.events).containsExactly("printed", "00039f0002");
    }

    @Test
    void aRelayForwardsOrTellsTheSenderOnce() {
        rig.command = null;
        rig.fate = request -> request.to().id() == 79 ? Outcome.Status.NOT_SENT : Outcome.Status.DELIVERED;
        start(ListenerRules.Feature.RELAY);
        text(7, 1, " 77", "Lunch?");
        text(7, 2, "78", "");
        text(7, 3, "79", "x".repeat(200));
        List.of("0", "16777216", "a@b").forEach(address -> text(8, address.length(), address, "no radio"));
        air.run();

        assertThat(sent())
                .hasSize(5)
                .contains(
                        "77 Lunch?",
                        "7 Your text to 78 failed: it is empty or too long",
                        "7 Your text to 79 failed: not sent");
        assertThat(((Text) rig.requests.get(0).pdu()).address()).isEqualTo("7");
    }

    @Test
    void aRadioThatFloodsTheRelayIsNotAcknowledged() {
        rig.command = null;
        start(ListenerRules.Feature.RELAY);
        IntStream.range(0, 31).forEach(seq -> text(7, seq, "77", "Hi"));

        assertThat(rig.requests).hasSize(30);
        assertThat(rig.events).endsWith("00039f001d", "printed");
    }

    @ParameterizedTest
    @CsvSource({"RELAY, INTERNAL", "ARS, LIMITED"})
    void registrationsAndAvailabilityAreAnswered(ListenerRules.Feature feature, Availability.Capability capability) {
        rig.capability = ListenerRules.usualCapability(Set.of(feature));
        start(ListenerRules.Feature.ANNOUNCE, feature);
        byte[] registration = new Ars(Ars.Kind.REGISTER, "7").encode();
        arrive(7, 4005, registration);
        arrive(7, 4005, registration);
        arrive(7, 4005, Ars.of(Ars.Kind.DEREGISTER).encode());
        arrive(7, 4007, Bytes.of("0003d00001"));
        assertThat(rig.events)
                .containsExactly(
                        "printed", "0002bf01", "printed", "0002bf01", "printed", "confirmed", "printed", "00021f00");
        assertThat(rig.requests)
                .singleElement()
                .extracting(Request::pdu, Request::via)
                .containsExactly(new Availability(capability), new Via(5, 0, 0));
        air.run();
        arrive(7, 4005, registration);

        assertThat(rig.requests).hasSize(2);
    }

    @Test
    void aUsersRegistrationHasItsOwnAnswerAndEndsTheRepeats() {
        start();
        text(7, 1, "", "Hi");
        arrive(7, 4005, Bytes.of("0007f500013701 3100"));
        text(7, 1, "", "Hi");

        assertThat(rig.events).containsExactly("printed", "00039f0001", "printed", "0002b701", "printed", "00039f0001");
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void aTalkgroupsTextRunsTheHookAndGetsNoAnswer() {
        rig.behaviour = text -> new Hook.Result(Hook.Status.SUCCEEDED, text);
        start(ListenerRules.Feature.REPLY, ListenerRules.Feature.RELAY);
        rig.arrive(new Arrival.Datagram(
                12 << 24 | 7, Target.group(9), Via.ANY, new Text(1, true, "77", "Hall\0 B", "Hi").encode()));
        air.run();

        assertThat(rig.events).containsExactly("printed");
        assertThat(rig.notices).containsExactly("hook: 7  Hi");
        assertThat(rig.runs.get(0).variables())
                .containsAllEntriesOf(Map.of(
                        "TMS_MSG_FROM",
                        "7",
                        "TMS_MSG_TO",
                        "tg:9",
                        "TMS_MSG_SEQ",
                        "1",
                        "TMS_MSG_ADDRESS",
                        "77",
                        "TMS_MSG_SUBJECT",
                        "Hall B",
                        "TMS_MSG_FORMAT",
                        "motorola"));
    }

    @Test
    void theCapLiftsAfterAMinute() {
        var limit = new RateLimit(air.clock, 2);
        assertThat(List.of(limit.allow(1, 3), limit.allow(1, 1), limit.allow(2, 1)))
                .containsExactly(true, false, true);
        air.clock.advance(Duration.ofMinutes(1));

        assertThat(List.of(limit.allow(1, 1), limit.allow(1, 1), limit.allow(1, 1)))
                .containsExactly(true, true, false);
    }

    @Test
    void warningsStopAtSixtyAMinuteAndTheRestAreCounted() {
        var notices = new ListenerNotices(rig, air.clock);
        IntStream.range(0, 63).forEach(n -> notices.warn("bad"));
        air.clock.advance(Duration.ofMinutes(1));
        IntStream.range(0, 62).forEach(n -> notices.warn("worse"));
        notices.note("news");
        notices.finish();

        assertThat(rig.notices)
                .hasSize(122)
                .contains("worse (and 3 warnings not shown)")
                .endsWith("worse", "news", "2 more warnings were not shown");
    }

    @Test
    void whileAThousandTextsWaitToBeRelayedAnotherIsNotAcknowledged() {
        rig.command = null;
        start(ListenerRules.Feature.RELAY);
        IntStream.rangeClosed(1, 1001).forEach(radio -> text(radio, 1, "7777", "Hi"));
        assertThat(rig.requests).hasSize(1000);
        assertThat(rig.events).endsWith("00039f0001", "printed");
        air.runSeconds(2);
        text(1001, 1, "7777", "Hi");

        assertThat(rig.requests).hasSize(1001);
        assertThat(rig.events).endsWith("00039f0001");
    }
}
