package tms.link.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import tms.Bytes;
import tms.FakeClock;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.LinkRequirements.Extra;
import tms.link.LinkRequirements.Role;
import tms.link.LinkSet;
import tms.link.OutboundPacket;
import tms.link.Via;
import tms.position.Lrrp;
import tms.position.LrrpWriter;
import tms.position.Point;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.LrrpPdu;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;

/** The radios of {@code --sim}. Radio 77 is switched off. */
class SimLinkTest {
    private final FakeClock clock = new FakeClock();
    private final List<String> screens = new ArrayList<>();
    private SimLink link;
    private LinkSet links;

    private void attach(SimConfig.People people, Role role, Set<Port> services, Set<Extra> extras) {
        var config = new SimConfig(
                Network.DEFAULT,
                Set.of(Target.radio(77)),
                (target, text) -> screens.add(target + " " + text),
                people,
                null);
        link = new SimLink(config, clock);
        links = link.attach(
                Network.DEFAULT, new LinkRequirements(services, extras, role, List.of()), config.settings());
    }

    private void attachSender() {
        attach(SimConfig.People.CHAT, Role.SENDER, Set.of(Port.TMS), Set.of());
    }

    private List<Arrival.Datagram> poll() {
        List<Arrival.Datagram> arrivals = new ArrayList<>();
        try {
            link.poll(arrival -> arrivals.add((Arrival.Datagram) arrival));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return arrivals;
    }

    private List<Arrival.Datagram> send(String to, Pdu pdu) {
        link.send(OutboundPacket.answer(Target.parse(to), pdu, Via.ANY));
        return poll();
    }

    private List<Pdu> answersTo(String to, Pdu pdu) {
        return send(to, pdu).stream().map(Arrival.Datagram::pduIfWellFormed).toList();
    }

    private List<Arrival.Datagram> sendLrrp(String to, byte[] payload) {
        link.send(OutboundPacket.answer(Target.parse(to), new LrrpPdu(payload), Via.LRRP));
        return poll();
    }

    /** What a listener hears until a time, each with its milliseconds from the start. */
    private List<String> heardWithin(Duration time) {
        List<String> heard = new ArrayList<>();
        Instant end = clock.instant().plus(time);
        while (link.nextPoll() != null && !link.nextPoll().isAfter(end)) {
            assertThat(poll()).as("before its time").isEmpty();
            clock.advanceTo(link.nextPoll());
            long millis = Duration.between(FakeClock.START, clock.instant()).toMillis();
            for (Arrival.Datagram datagram : poll()) {
                if (links.hears(datagram)) {
                    heard.add(millis + " " + Network.DEFAULT.target(datagram.source()) + " " + describe(datagram));
                }
            }
        }
        return heard;
    }

    private static String describe(Arrival.Datagram datagram) {
        if (datagram.isLrrp()) {
            return "position";
        }
        if (datagram.pduIfWellFormed() instanceof Text text) {
            return text.seq() + ": " + text.body();
        }
        return ((Ars) datagram.pduIfWellFormed()).kind().name();
    }

    @Test
    void aRadioShowsATextOnceAndAcknowledgesEachTry() {
        attachSender();
        var text = new Text(5, true, "", "Gate", "open");

        assertThat(answersTo("1", text)).containsExactly(new Ack(5, false));
        assertThat(answersTo("1", text)).containsExactly(new Ack(5, false));
        assertThat(screens).containsExactly("1 Gate: open");
        assertThat(link.nextPoll()).isNull();
    }

    @Test
    void nothingAnswersForATalkgroupARadioThatIsOffOrATextThatAsksForNoAnswer() {
        attachSender();

        assertThat(answersTo("tg:77", new Text(1, true, "", "", "a"))).isEmpty();
        assertThat(answersTo("77", new Text(2, true, "", "", "b"))).isEmpty();
        assertThat(answersTo("pc:77", new Text(3, true, "", "", "c"))).isEmpty();
        assertThat(answersTo("1", new Text(4, false, "", "", "d"))).isEmpty();
        assertThat(answersTo("1", new PlainText("e"))).isEmpty();
        assertThat(screens).containsExactly("tg:77 a", "1 d", "1 e");
    }

    @Test
    void aRadioAnswersAQueryAndAnAnnouncement() {
        attachSender();

        assertThat(answersTo("1", Ars.of(Ars.Kind.QUERY))).containsExactly(Ars.of(Ars.Kind.PRESENT));
        assertThat(answersTo("1", Ars.of(Ars.Kind.PRESENT))).isEmpty();
        assertThat(answersTo("1", new Availability(Availability.Capability.LIMITED)))
                .containsExactly(new Ack(null, false));
    }

    @Test
    void eachRadioHasAPlaceOfItsOwnAndAcceptsAStart() {
        attachSender();
        Lrrp answer =
                Lrrp.decodeOrNull(sendLrrp("150", LrrpWriter.ask("abcd")).get(0).payload());
        Point point = answer.position().point();

        assertThat(answer.id()).isEqualTo("abcd");
        assertThat(point.latitude()).isCloseTo(48.86337, within(1e-6));
        assertThat(point.longitude()).isCloseTo(2.29468, within(1e-6));
        assertThat(sendLrrp("150", LrrpWriter.start("abcd", 60)))
                .map(datagram -> Bytes.hex(datagram.payload()))
                .containsExactly("0b052202abcd38");
    }

    @Test
    void aListenerHearsTheRadiosThatAreOnInTurn() {
        attach(SimConfig.People.CHAT, Role.LISTENER, Set.of(Port.TMS), Set.of());

        assertThat(heardWithin(Duration.ofSeconds(4)))
                .containsExactly(
                        "250 1234 0: Gate 4 open", "2250 2001 0: On site, starting now", "3250 1234 1: Gate 4 open");
    }

    @Test
    void radiosRegisterOnceAndReportPositionsForAListenerThatTakesThose() {
        attach(SimConfig.People.CHAT, Role.LISTENER, Set.of(Port.TMS, Port.ARS), Set.of(Extra.POSITIONS));

        assertThat(heardWithin(Duration.ofSeconds(4)))
                .filteredOn(line -> line.contains(" 1234 "))
                .containsExactly(
                        "250 1234 REGISTER",
                        "250 1234 position",
                        "250 1234 0: Gate 4 open",
                        "3250 1234 position",
                        "3250 1234 1: Gate 4 open");
    }

    @Test
    void peopleAnswerOnlyQuestionsAndAMemberAnswersForATalkgroup() {
        attach(SimConfig.People.ANSWER_QUESTIONS, Role.LISTENER, Set.of(Port.TMS), Set.of());
        send("1", new Text(1, false, "", "", "Lunch"));
        send("2", new Text(1, false, "", "", "Pump. Reply OK #100"));
        send("tg:9", new Text(1, false, "", "", "Gate. Reply #101"));

        assertThat(heardWithin(Duration.ofMinutes(1))).containsExactly("1000 2 0: OK #100", "1000 1234 1: #101");
    }
}
