package tms.link.sim;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.link.LinkSettings;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.link.Transport;
import tms.protocol.LrrpPdu;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.system.SteadyClock;

/** A link to a simulated fleet, which answers at once. It opens no socket. */
final class SimLink implements Transport, Link {
    /** Between looks for what the user has had a radio say. */
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(100);

    private final SimConfig config;
    private final InstantSource clock;
    private final SimulatedRadios fleet;
    private final SimulatedAnswers answers;
    private final @Nullable SimulatedAir air;
    private final List<Attachment> attachments = new ArrayList<>();
    private final Queue<Arrival> arrivals = new ArrayDeque<>();
    private @Nullable SimulatedTraffic traffic;
    private int saidCount = new Random().nextInt(32);

    SimLink(SimConfig config, InstantSource clock) {
        this.config = config;
        this.clock = clock;
        fleet = new SimulatedRadios(this::show);
        answers = new SimulatedAnswers(config.network());
        air = config.folder() == null ? null : new SimulatedAir(config.folder()).skipPast();
    }

    /** One command's share. A radio is off while any command says so. */
    private final class Attachment implements LinkSet {
        final boolean listens;
        final SimConfig.People people;
        final Set<Integer> off;

        Attachment(Network network, LinkRequirements requirements, SimConfig.Settings settings) {
            listens = requirements.listens();
            people = settings.people();
            off = new HashSet<>();
            for (Target target : settings.off()) {
                off.add(network.address(target));
            }
        }

        @Override
        public LinkConfig config() {
            return config;
        }

        @Override
        public List<Link> all() {
            return List.of(SimLink.this);
        }

        @Override
        public boolean hears(Arrival.Datagram datagram) {
            return listens && isOn(config.network().target(datagram.source()));
        }

        @Override
        public void close() {
            attachments.remove(this);
        }
    }

    @Override
    public LinkSet attach(Network network, LinkRequirements requirements, LinkSettings settings) {
        var attachment = new Attachment(network, requirements, (SimConfig.Settings) settings);
        attachments.add(attachment);
        if (attachment.listens && attachment.people == SimConfig.People.CHAT) {
            traffic = new SimulatedTraffic(network, requirements, clock.instant());
        }
        return attachment;
    }

    /** A question ends the chat, which would only be in the way. While a listener runs, the user answers for the radios. */
    private void show(int address, String text) {
        Target target = config.network().target(address);
        config.screens().accept(target, text);
        if (SimulatedAnswers.isQuestion(text)) {
            traffic = null;
        }
        if (attachments.stream()
                .allMatch(
                        attachment -> !attachment.listens || attachment.people == SimConfig.People.ANSWER_QUESTIONS)) {
            answers.shown(target, text, clock.instant());
        }
    }

    private boolean isOn(Target target) {
        Network network = config.network();
        int radio = network.address(target.isGroup() || !target.hasId() ? target : Target.radio(target.id()));
        for (Attachment attachment : attachments) {
            if (attachment.off.contains(network.address(target)) || attachment.off.contains(radio)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String name() {
        return config.kind();
    }

    @Override
    public @Nullable Outage outage(@Nullable Target to) {
        return null;
    }

    @Override
    public TransmissionCost cost(OutboundPacket outbound) {
        return config.cost(outbound);
    }

    @Override
    public void send(OutboundPacket outbound) {
        int address = config.network().address(outbound.to());
        Pdu pdu = outbound.pdu();
        if (!isOn(outbound.to())) {
            return;
        }
        Arrival answer;
        if (pdu == null) {
            answer = new Arrival.EchoReply(address, outbound.token());
        } else if (pdu instanceof LrrpPdu) {
            answer = SimulatedTrackers.answer(address, outbound.payload());
        } else {
            Pdu reply = fleet.hear(address, pdu);
            answer = reply == null ? null : SimulatedTraffic.datagram(address, reply);
        }
        if (answer != null) {
            arrivals.add(answer);
        }
    }

    @Override
    public void poll(Consumer<Arrival> receiver) throws IOException {
        for (SimulatedAir.Entry said : air == null ? List.<SimulatedAir.Entry>of() : air.read(SimulatedAir.Kind.SAYS)) {
            traffic = null;
            arrivals.add(SimulatedTraffic.datagram(
                    config.network().address(said.radio()), new Text(saidCount++ % 32, true, "", "", said.text())));
        }
        if (traffic != null) {
            traffic.talk(clock.instant(), arrivals::add);
        }
        answers.talk(clock.instant(), arrivals::add);
        for (Arrival arrival = arrivals.poll(); arrival != null; arrival = arrivals.poll()) {
            receiver.accept(arrival);
        }
    }

    @Override
    public @Nullable Instant nextPoll() {
        if (!arrivals.isEmpty()) {
            return Instant.EPOCH;
        }
        Instant next = SteadyClock.earlier(answers.next(), traffic == null ? null : traffic.next());
        return air == null ? next : SteadyClock.earlier(next, clock.instant().plus(LOOK_INTERVAL));
    }

    @Override
    public void close() {
        attachments.clear();
    }
}
