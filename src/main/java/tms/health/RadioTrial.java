package tms.health;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.OutboxDispatcherFactory;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.OutboundPacket;
import tms.link.Via;
import tms.link.control.ControlStationConfig;
import tms.link.homebrew.HomebrewConfig;
import tms.locate.Locator;
import tms.message.Format;
import tms.message.RadioProfile;
import tms.protocol.Ack;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.sharing.DatagramReceiver;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.station.Outcome;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.strings.SafeText;
import tms.strings.Wording;

/**
 * Tries on one radio what tms assumes of all. Of what the radio sends, only acknowledgements and its answer are kept as
 * packets: a registration may hold a password, and a position is private.
 */
final class RadioTrial {
    /**
     * What to test.
     *
     * @param answerWait how long the person has to type an answer
     */
    public record Plan(Target radio, @Nullable Target talkgroup, SendPolicy policy, Duration answerWait) {
        /** What the user is asked to allow. */
        public String describe() {
            return "This transmits to radio " + radio
                    + ": a ping, up to 11 texts that begin with the letters A to G, and a request for its position.\n"
                    + (talkgroup == null ? "" : "It also sends text H to every radio of " + talkgroup + ".\n")
                    + "It takes one to four minutes. Have the radio in your hand, and answer text F on it.";
        }
    }

    /** The copy of an acknowledgement comes just after the outcome. */
    private static final Duration COPY_WAIT = Duration.ofMillis(50);

    private final SharedLink link;
    private final Plan plan;
    private final UserInterface ui;
    private final Observations seen = new Observations();
    private final Instant start = Instant.now();
    private volatile @Nullable Session session;
    private volatile boolean stopped;
    private boolean awaitsAnswer;

    public RadioTrial(SharedLink link, Plan plan, UserInterface ui) {
        this.link = link;
        this.plan = plan;
        this.ui = ui;
    }

    /** Throws if the plan cannot be carried out by this link. It transmits nothing. */
    public void check() throws IOException {
        for (Target target : targets()) {
            link.config().check(target, null);
        }
        link.config().guard(targets());
    }

    private List<Target> targets() {
        return Stream.of(plan.radio, plan.talkgroup).filter(Objects::nonNull).toList();
    }

    public Observations run() throws IOException {
        ui.onStop(this::stop);
        boolean hasPositions = !(link.config() instanceof HomebrewConfig);
        if (hasPositions) {
            // These go first and alone, so that a machine which cannot ping or has port 4001 in use tries the texts
            // anyway.
            tryAlone(LinkRequirements.Extra.ECHOES, this::ping);
            tryAlone(LinkRequirements.Extra.POSITIONS, this::locate);
        }
        inSession(link, Set.of(Port.TMS, Port.DMR_STANDARD), LinkRequirements.Extra.ACKNOWLEDGEMENTS, () -> {
            if (!hasPositions) {
                ping();
            }
            sendTexts();
        });
        if (link.config() instanceof ControlStationConfig control && !stopped) {
            seen.usualPortWasOpen = link.hasOwner();
            var anyPort = new ControlStationConfig(
                    control.network(), control.stations(), control.anyRoute(), control.bind(), 0);
            inSession(
                    new SharedLink(link.folder(), anyPort, new OutboxDispatcherFactory()),
                    Set.of(Port.TMS),
                    LinkRequirements.Extra.ACKNOWLEDGEMENTS,
                    () -> send(Probe.OTHER_PORT, Format.MOTOROLA));
        }
        seen.stopped = stopped;
        return seen;
    }

    private void stop() {
        stopped = true;
        Session running = session;
        if (running != null) {
            running.loop().execute(() -> {});
        }
    }

    private interface Steps {
        void run() throws IOException;
    }

    private void tryAlone(LinkRequirements.Extra extra, Steps steps) {
        try {
            inSession(link, Set.of(), extra, steps);
        } catch (IOException e) {
            ui.warn(String.valueOf(e.getMessage()));
        }
    }

    private void inSession(SharedLink by, Set<Port> services, LinkRequirements.Extra extra, Steps steps)
            throws IOException {
        LinkRequirements.Role role = services.isEmpty() ? LinkRequirements.Role.SENDER : LinkRequirements.Role.LISTENER;
        try (var opened = new Session(by, new LinkRequirements(services, Set.of(extra), role, targets()), ui)) {
            session = opened;
            opened.start(this::arrived);
            steps.run();
            opened.abandon(null);
        } finally {
            session = null;
        }
    }

    private void ping() throws IOException {
        seen.ping = transmit("Ping", new Request(plan.radio, null, Via.ANY, plan.policy));
    }

    private void locate() throws IOException {
        if (stopped) {
            return;
        }
        ui.note("Position ...");
        new Locator(requireNonNull(session), plan.radio, plan.policy, outcome -> seen.position = outcome.status())
                .ask();
        runUntil(() -> seen.position != null, null);
    }

    private void sendTexts() throws IOException {
        for (Format format : Format.values()) {
            send(Probe.of(format), format);
        }
        Outcome first = seen.outcomes.get(Probe.MOTOROLA);
        if (first != null && first.seq() != null) {
            send(
                    Probe.REPEATED_NUMBER,
                    request(Probe.REPEATED_NUMBER, Format.MOTOROLA).numbered(first.seq(), Request.Numbering.FIXED));
        }
        // Until someone has looked at the screen, only an acknowledgement tells which format the radio takes.
        List<Format> formats = seen.isAcknowledged(Probe.MOTOROLA)
                ? List.of(Format.MOTOROLA)
                : List.of(Format.DMR_STANDARD, Format.DMR_STANDARD_BE, Format.MOTOROLA);
        for (Format format : formats) {
            send(Probe.LONG_TEXT, format);
        }
        if (plan.talkgroup != null) {
            send(Probe.TALKGROUP, Format.MOTOROLA);
        }
        awaitsAnswer = true;
        for (Format format : formats) {
            send(Probe.QUESTION, format);
        }
        if (seen.answerFormat == null && !stopped) {
            ui.note("Answer text F on the radio now. tms waits " + Wording.duration(plan.answerWait) + ".");
            runUntil(() -> seen.answerFormat != null, plan.answerWait);
        }
    }

    private Request request(Probe probe, Format format) {
        Target to = probe == Probe.TALKGROUP ? requireNonNull(plan.talkgroup) : plan.radio;
        return new Request(to, new Text(0, true, "", "", probe.text()), Via.ANY, plan.policy)
                .adaptedTo(to, new RadioProfile(format, !to.isGroup()));
    }

    private void send(Probe probe, Format format) throws IOException {
        send(probe, request(probe, format));
    }

    private void send(Probe probe, Request request) throws IOException {
        int line = seen.packets.size();
        String time = elapsed();
        Outcome outcome = transmit("Text " + probe.letter(), request);
        if (outcome == null) {
            return;
        }
        seen.outcomes.put(probe, outcome);
        if (outcome.attempts() > 0) {
            OutboundPacket packet = request.numbered(requireNonNullElse(outcome.seq(), 0), Request.Numbering.FIXED)
                    .packet();
            seen.packets.add(
                    line,
                    "# " + time + " text " + probe.letter() + " to port " + packet.port() + ": "
                            + Wording.key(outcome.status()) + "\n"
                            + HexFormat.of().formatHex(packet.payload()));
        }
    }

    /** Returns null if the test is stopped first. */
    private @Nullable Outcome transmit(String step, Request request) throws IOException {
        if (stopped) {
            return null;
        }
        ui.note(step + " ...");
        var result = new AtomicReference<Outcome>();
        requireNonNull(session).submit(request, result::set);
        runUntil(() -> result.get() != null, null);
        runUntil(() -> false, COPY_WAIT);
        Outcome outcome = result.get();
        if (outcome != null && outcome.localFault()) {
            throw new IOException(outcome.error());
        }
        return outcome;
    }

    private void runUntil(BooleanSupplier done, @Nullable Duration limit) throws IOException {
        requireNonNull(session).runUntil(() -> stopped || done.getAsBoolean(), limit);
    }

    private void arrived(Arrival.Datagram datagram, long arrivalId, DatagramReceiver.Confirmation confirmation) {
        Target sender = link.config().network().target(datagram.source());
        Pdu pdu = datagram.isLrrp() ? null : datagram.pduIfWellFormed();
        boolean isText = pdu instanceof Text || pdu instanceof PlainText;
        if (isText && awaitsAnswer && sender.equals(plan.radio)) {
            confirmation.send(pdu instanceof Text text && text.ackRequested() ? new Ack(text.seq(), false) : null);
            answered(requireNonNull(pdu), datagram);
        } else if (isText) {
            // It is not acknowledged, so its sender does not take it for delivered.
            ui.note("A text from " + sender + " is no part of the test: " + SafeText.line(body(requireNonNull(pdu))));
        } else if (pdu instanceof Ack && sender.equals(plan.radio)) {
            keep("acknowledgement", datagram);
        }
    }

    /** Whatever else the person has written may be private. */
    private void answered(Pdu text, Arrival.Datagram datagram) {
        ui.note("The radio answers: " + SafeText.line(body(text)));
        seen.answerFormat = Format.of(text);
        if (body(text).strip().matches("(?i)f|ok")) {
            keep("answer", datagram);
        }
    }

    private static String body(Pdu pdu) {
        return pdu instanceof Text text ? text.body() : ((PlainText) pdu).body();
    }

    private void keep(String what, Arrival.Datagram datagram) {
        Via via = datagram.via();
        seen.packets.add("# " + elapsed() + " " + what + " from port " + via.port() + " to port " + via.localPort()
                + "\n" + HexFormat.of().formatHex(datagram.payload()));
    }

    private String elapsed() {
        return String.format(
                Locale.ROOT, "%.1f s,", Duration.between(start, Instant.now()).toMillis() / 1000.0);
    }
}
