package tms.link.homebrew;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.Bytes;
import tms.air.Air;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.air.Packetizer;
import tms.air.RadioCheck;
import tms.air.Reassembler;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.OutboundPacket;
import tms.link.Via;
import tms.protocol.Ack;
import tms.protocol.Fields;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UdpPacket;
import tms.station.Outcome;

class HomebrewSessionTest {
    private static final Call TO_US = new Call(FakeHotspot.RADIO, FakeHotspot.OWN, false);
    private static final Text TEXT = new Text(0, true, "", "", "Hi");

    /** Keying up, 15 preambles, two idle bursts, the header and four blocks. */
    private static final long ON_AIR = 600 + 60 * (15 + 3 + 4);

    private final FakeHotspot hotspot = new FakeHotspot(LinkRequirements.Role.LISTENER);

    private static byte[] packet(int id, Pdu pdu) {
        int port = Port.of(pdu).number();
        return new UdpPacket(0x0C0004D2, port, 0x0C00004D, port, pdu.encode()).encode(id, Service.NORMAL);
    }

    private static List<byte[]> unconfirmed(Call call, Pdu pdu) {
        return Packetizer.blocks(call, packet(1, pdu), 0).stream()
                .map(Block::bytes)
                .toList();
    }

    private List<String> blocks() {
        return hotspot.sent.stream()
                .map(burst -> Bytes.hex(burst.block().bytes()).substring(0, 20))
                .toList();
    }

    @Test
    void burstsGoEvery60MsAndRoomIsLeftForTheAnswer() {
        hotspot.request("1234", TEXT, 100);
        hotspot.request("tg:9", new Text(0, false, "", "", "Hi"), 100);
        hotspot.request("tg:9", new Text(0, false, "", "", "Ho"), 100);
        hotspot.runFor(60_000);
        assertThat(hotspot.sent.subList(0, 6))
                .extracting(FakeHotspot.Sent::time)
                .containsExactly(0L, 60L, 120L, 180L, 240L, 300L);
        assertThat(hotspot.sent)
                .allMatch(burst ->
                        burst.packet().repeater() == 5 && burst.packet().slot() == 2);
        assertThat(hotspot.starts()).containsExactly(0L, ON_AIR + 4000, 2 * ON_AIR + 4000);
        assertThat(hotspot.outcomes)
                .extracting(
                        outcome -> outcome.status() + " " + outcome.elapsed().toMillis())
                .containsExactly("SENT " + ON_AIR, "SENT " + ON_AIR, "UNCONFIRMED " + (ON_AIR + 10_000));
    }

    @Test
    void anAcknowledgementEndsTheWaitAndGetsItsResponseEvenWithNoListener() {
        var sender = new FakeHotspot(LinkRequirements.Role.SENDER);
        sender.request("1234", TEXT, 100);
        sender.request("5", TEXT, 100);
        sender.runFor(3000);
        sender.transmit(
                TO_US, Air.transmission(packet(1, new Ack(new Random(1).nextInt(20), false)), 4, 18, true, 0x08));
        long heard = sender.now();
        sender.runFor(2000);
        assertThat(sender.outcomes).extracting(Outcome::status).containsExactly(Outcome.Status.DELIVERED);
        assertThat(sender.starts()).containsExactly(0L, heard, heard + 600 + 3 * 60);
        sender.runFor(20_000);
        sender.transmit(TO_US, Air.transmission(packet(2, TEXT), 4, 18, true, 0x18));
        assertThat(sender.starts()).as("a text that nobody takes").hasSize(3);
    }

    @Test
    void theDutyCountsTheRealTimeOnTheAir() {
        IntStream.range(0, 30).forEach(i -> hotspot.request("tg:9", new Text(0, false, "", "", "Hi"), 25));
        hotspot.runFor(600_000);
        assertThat(hotspot.starts().get(29) - hotspot.starts().get(28)).isBetween(4 * ON_AIR - 5, 4 * ON_AIR + 5);
    }

    @ParameterizedTest
    @CsvSource({"34, 400", "1, 1900"})
    void aTextWaitsForARadioThatTalks(int lastBurst, long pause) {
        hotspot.voice(lastBurst);
        hotspot.request("1234", TEXT, 100);
        hotspot.runFor(5000);
        assertThat(hotspot.starts()).containsExactly(pause);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTextThatIsBrokenOffGoesAgainWithoutCostingATry(boolean byVoice) {
        hotspot.request("tg:9", new Text(0, false, "", "", "Hi"), 100);
        hotspot.runFor(130);
        if (byVoice) {
            hotspot.voice(0x22);
        }
        hotspot.online = byVoice;
        hotspot.runFor(500);
        hotspot.online = true;
        hotspot.runFor(10_000);
        assertThat(hotspot.starts()).containsExactly(0L, 1920L);
        assertThat(hotspot.sent).hasSize(3 + 6);
        assertThat(hotspot.outcomes).extracting(Outcome::status).containsExactly(Outcome.Status.SENT);
    }

    @Test
    void confirmedDataIsAnsweredSelectivelyAndARepeatIsHeardOnce() {
        List<byte[]> whole = Air.transmission(packet(1, new PlainText("A text in four blocks")), 4, 18, true, 0x38);
        List<byte[]> damaged = new ArrayList<>(whole.subList(0, whole.size() - 1));
        damaged.set(2, whole.get(2).clone());
        damaged.get(2)[9] ^= 1;
        hotspot.transmit(TO_US, damaged);
        hotspot.runFor(1500);
        hotspot.transmit(TO_US, List.of(Air.header(0x43, whole.get(0)[1], 2, 0x38), whole.get(2), whole.get(5)));
        hotspot.runFor(6000);
        hotspot.transmit(TO_US, whole);
        assertThat(blocks())
                .containsExactly(
                        "01400004d200004d0183",
                        "edffffffffffffff" + blocks().get(1).substring(16),
                        "01400004d200004d000b",
                        "01400004d200004d000b");
        assertThat(hotspot.heard).hasSize(1);
    }

    @Test
    void responsesAndRadioChecksAreExactlyThoseOfRealRadios() {
        List<String> responses = new ArrayList<>();
        var air = new Reassembler<String>(
                transmission -> {},
                Fields.NONE,
                receipt -> receipt.blocks().forEach(block -> responses.add(Bytes.hex(block.bytes()))));
        List<byte[]> blocks = Air.transmission(new byte[60], 4, 18, true, 0);
        blocks.set(0, Air.sealed("43400f45c40f42418438"));
        List.of(0, 1, 3).forEach(i -> air.accept(0, Block.of(blocks.get(i)), ""));
        air.end(0);
        blocks.forEach(block -> air.accept(0, Block.of(block), ""));
        assertThat(responses)
                .containsExactly("01400f42410f45c40183971f", "f5ffffffffffffffe6cd9743", "01400f42410f45c4000bb4ae");
        assertThat(Bytes.hex(RadioCheck.request(new Call(1000900, 1000001, false), 0)
                        .get(0)
                        .bytes()))
                .isEqualTo("a41000000f45c40f4241e8bb");
        assertThat(RadioCheck.answered(Block.of(Bytes.of("a41000800f45c40f42414342"))))
                .isEqualTo(new Call(1000900, 1000001, false));
    }

    @Test
    void aPingIsARadioCheckBehindFifteenPreambles() {
        hotspot.request("1234", null, 100);
        hotspot.request("5", null, 100);
        hotspot.runFor(3000);
        assertThat(blocks().subList(14, 16)).containsExactly("bd0000010004d200004d", "a410000000004d0004d2");
        assertThat(hotspot.starts()).containsExactly(0L, 600L + 16 * 60 + 1000);
    }

    @Test
    void onlyOurOwnTextsAndThoseForTalkgroupsAreHeard() {
        for (Call call : List.of(
                new Call(1234, 78, false), new Call(1234, 9, true), TO_US, new Call(FakeHotspot.OWN, 9, true))) {
            hotspot.transmit(call, unconfirmed(call, TEXT));
        }
        assertThat(hotspot.heard)
                .extracting(Arrival.Datagram::to)
                .containsExactly(Target.group(9), Target.radio(FakeHotspot.OWN), Target.group(9));
        assertThat(hotspot.sent).isEmpty();
    }

    @Test
    void dataCountsOnlyFromTheAddressThatHasLoggedIn() {
        var stranger = new InetSocketAddress(InetAddress.getLoopbackAddress(), 2);
        for (byte[] block : unconfirmed(TO_US, TEXT)) {
            hotspot.session.receive(
                    Dmrd.of(0, TO_US, 5, 2, 1, new Burst(1, Block.of(block))).encode(), stranger);
        }
        hotspot.runFor(1000);

        assertThat(hotspot.heard).isEmpty();
    }

    @Property(seed = "16", tries = 500)
    void noInputCrashesTheReaderOrDrawsAnythingButAResponse(@ForAll @Size(max = 600) byte[] input) {
        assertThat(PacketFuzzTarget.feed(input)).allMatch(block -> block.kind() != Block.Kind.CSBK);
    }

    @Test
    void aTextIsSentOnlyOnceItsLoginIsHeardFromAfterItAndLaterTextsDoNotWaitForThat() {
        hotspot.pinged = hotspot.clock.instant();
        hotspot.request("tg:9", new Text(0, false, "", "", "Hi"), 100);
        hotspot.request("tg:9", new Text(0, false, "", "", "Ho"), 100);
        hotspot.runFor(ON_AIR + 500);
        hotspot.pinged = hotspot.clock.instant();
        hotspot.runFor(20_000);
        assertThat(hotspot.starts()).containsExactly(0L, ON_AIR);
        assertThat(hotspot.outcomes)
                .as("the ping came while the second was on the air")
                .hasSize(1);
        assertThat(hotspot.session.isBusy()).isTrue();
        hotspot.pinged = hotspot.clock.instant();
        hotspot.runFor(0);
        assertThat(hotspot.outcomes)
                .extracting(Outcome::status)
                .containsExactly(Outcome.Status.SENT, Outcome.Status.SENT);
    }

    @ParameterizedTest
    @CsvSource({"tg:9, SENT", "1234, UNCONFIRMED"})
    void aNewLoginProvesNothingSoTheTextGoesAgainWithoutCostingATry(String to, Outcome.Status status) {
        hotspot.pinged = hotspot.clock.instant();
        hotspot.request(to, new Text(0, !to.startsWith("tg"), "", "", "Hi"), 100);
        hotspot.runFor(20_000);
        assertThat(hotspot.outcomes).isEmpty();
        hotspot.logins++;
        hotspot.pinged = null;
        hotspot.runFor(20_000);
        assertThat(hotspot.starts()).containsExactly(0L, 20_400L);
        assertThat(hotspot.outcomes).extracting(Outcome::status).containsExactly(status);
    }

    @Test
    void aResponseWaitsForAListenerToTakeTheText() {
        List<byte[]> text = Air.transmission(packet(1, TEXT), 4, 18, true, 0x38);
        hotspot.takes = false;
        hotspot.transmit(TO_US, text);
        hotspot.runFor(6000);
        hotspot.transmit(TO_US, text);
        hotspot.runFor(500);
        assertThat(hotspot.sent).isEmpty();
        hotspot.links.all().get(0).confirm(hotspot.heard.get(1));
        hotspot.runFor(0);
        assertThat(blocks()).containsExactly("01400004d200004d000b");
    }

    @Test
    void aTextThatIsTakenLateGetsItsResponseAtTheRadiosNextTry() {
        List<byte[]> text = Air.transmission(packet(1, new PlainText("Hi")), 4, 18, true, 0x38);
        hotspot.takes = false;
        hotspot.transmit(TO_US, text);
        hotspot.runFor(3000);
        hotspot.links.all().get(0).confirm(hotspot.heard.get(0));
        hotspot.runFor(3000);
        assertThat(hotspot.sent).isEmpty();
        hotspot.transmit(TO_US, text);
        assertThat(blocks()).containsExactly("01400004d200004d000b");
    }

    @Test
    void aMonitorAsksForNoBlockAndRespondsToNoAcknowledgement() {
        var monitor = new FakeHotspot(LinkRequirements.Role.MONITOR);
        monitor.takes = false;
        List<byte[]> damaged = Air.transmission(packet(1, TEXT), 4, 18, true, 0x38);
        damaged.get(2)[9] ^= 1;
        monitor.transmit(TO_US, damaged);
        monitor.transmit(TO_US, Air.transmission(packet(2, new Ack(1, false)), 4, 18, true, 0x08));
        monitor.runFor(5000);
        assertThat(monitor.heard).hasSize(1);
        assertThat(monitor.sent).isEmpty();
    }

    @Test
    void unconfirmedDataThatAsksForAResponseGetsOne() {
        List<byte[]> text = new ArrayList<>(unconfirmed(TO_US, TEXT));
        hotspot.transmit(TO_US, text);
        assertThat(hotspot.sent).isEmpty();
        text.set(0, Air.sealed("42" + Bytes.hex(text.get(0)).substring(2, 20)));
        hotspot.transmit(TO_US, text);
        hotspot.runFor(2000);
        text.get(2)[3] ^= 1;
        hotspot.transmit(TO_US, text);
        assertThat(blocks()).containsExactly("01400004d200004d0008", "01400004d200004d0048");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whenNoBlocksCrc9IsRightTheWholePacketIsAskedForAndItsCrc32Decides(boolean repeatIsMarkedAsRetry) {
        List<byte[]> text = Air.transmission(packet(1, TEXT), 4, 18, true, 0x38);
        text.subList(1, text.size()).forEach(block -> block[1] ^= 1);
        text.get(2)[9] ^= 1;
        hotspot.transmit(TO_US, text);
        hotspot.runFor(2000);
        text.get(2)[9] ^= 1;
        if (repeatIsMarkedAsRetry) {
            text.set(0, Air.header(0x43, text.get(0)[1], text.size() - 1, 0x38));
        }
        hotspot.transmit(TO_US, text);
        assertThat(blocks()).containsExactly("01400004d200004d004b", "01400004d200004d000b");
        assertThat(hotspot.heard).hasSize(1);
    }

    @Test
    void aRadioWithOurOwnIdIsHeard() {
        var own = new Call(FakeHotspot.OWN, FakeHotspot.OWN, false);
        hotspot.transmit(own, unconfirmed(own, TEXT));
        assertThat(hotspot.heard).extracting(Arrival.Datagram::source).containsExactly(0x0C000000 + FakeHotspot.OWN);
    }

    @ParameterizedTest
    @CsvSource({"true, NOT_SENT", "false, SENT"})
    void slot1IsRefusedOnASimplexHotspot(boolean simplex, Outcome.Status status) {
        var onSlot1 = new FakeHotspot(LinkRequirements.Role.SENDER, new HomebrewConfig.Identity(FakeHotspot.OWN, 1, 1));
        onSlot1.simplex = simplex;
        onSlot1.request("tg:9", new Text(0, false, "", "", "Hi"), 100);
        onSlot1.runFor(5000);
        assertThat(onSlot1.outcomes).extracting(Outcome::status).containsExactly(status);
        assertThat(String.valueOf(onSlot1.outcomes.get(0).error()).contains("no slot 1"))
                .isEqualTo(simplex);
    }

    @ParameterizedTest
    @CsvSource({"77, a410008000004d0004d2a2b0, DELIVERED", "78, a410008000004e0004d2396c, UNCONFIRMED"})
    void aPingIsAnsweredOnlyByTheAnswerToOurOwnRadioCheck(int asker, String answer, Outcome.Status status) {
        hotspot.request("1234", null, 100);
        hotspot.runFor(2000);
        hotspot.transmit(new Call(FakeHotspot.RADIO, asker, false), List.of(Bytes.of(answer)));
        hotspot.runFor(60_000);

        assertThat(hotspot.outcomes).extracting(Outcome::status).containsExactly(status);
    }

    private void answer(int radio, int seq) throws IOException {
        hotspot.links.all().get(0).answer(OutboundPacket.answer(Target.radio(radio), new Ack(seq, false), Via.ANY));
    }

    @Test
    void anAnswerThatStillWaitsIsNotQueuedAgain() throws IOException {
        answer(1, 5);
        answer(1, 5);
        answer(1, 6);
        answer(2, 5);
        hotspot.runFor(60_000);

        assertThat(hotspot.starts()).hasSize(3);
    }

    @Test
    void anAnswerThatARadioTalksOverGoesAgainWhole() throws IOException {
        answer(1, 5);
        hotspot.runFor(70);
        int beforeTheVoice = hotspot.sent.size();
        hotspot.voice(0x22);
        hotspot.runFor(60_000);

        assertThat(hotspot.starts()).hasSize(2);
        assertThat(hotspot.sent.size()).isGreaterThan(2 * beforeTheVoice);
    }

    @Test
    void answersDoNotPileUpWithoutLimit() {
        assertThatThrownBy(() -> {
                    for (int radio = 1; radio <= 1000; radio++) {
                        answer(radio, 5);
                    }
                })
                .hasMessage("too many answers are waiting for the channel");
    }

    @Test
    void onlyAnIdThatACommandListensForIsListenedTo() {
        var sender = new FakeHotspot(LinkRequirements.Role.SENDER);

        assertThat(hotspot.session.listensTo(FakeHotspot.OWN)).isTrue();
        assertThat(hotspot.session.listensTo(FakeHotspot.OWN + 1)).isFalse();
        assertThat(sender.session.listensTo(FakeHotspot.OWN)).isFalse();
    }
}
