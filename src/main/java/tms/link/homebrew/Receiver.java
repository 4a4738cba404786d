package tms.link.homebrew;

import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Content;
import tms.air.Dmrd;
import tms.air.RadioCheck;
import tms.air.Reassembler;
import tms.air.Receipt;
import tms.air.Transmission;
import tms.link.Arrival;
import tms.link.Via;
import tms.protocol.Ack;
import tms.protocol.Fields;
import tms.protocol.IpPacket;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UdpPacket;
import tms.system.BoundedMap;

/** Makes arrivals of the bursts that a hotspot hears, and responds to confirmed data that is for us. */
final class Receiver {
    private static final int TERMINATOR = 0x22;

    /** A radio gives a response little more than a second, so a last block is not waited for longer than this. */
    private static final Duration LAST_BLOCK = Duration.ofMillis(350);

    /** A radio tries three times, some 6 s apart. */
    private static final Duration REPEATS = Duration.ofSeconds(45);

    private static final int REMEMBERED = 256;

    /** The commands that use the login. */
    interface Clients {
        boolean usesSlot(int slot);

        boolean hasId(int id);

        /** Whether one takes the texts for an ID. */
        boolean listensTo(int id);
    }

    private record Origin(Call call, Instant time) {}

    private final Network network;
    private final Clients clients;
    private final Transmitter transmitter;
    private final Consumer<Arrival> arrivals;
    private final Reassembler<Origin> air = new Reassembler<>(this::message, Fields.NONE, this::respond);
    private final Map<String, Instant> recent = new BoundedMap<>(REMEMBERED);

    /** The token of the latest radio check to each radio. */
    private final Map<Integer, Integer> checks = new BoundedMap<>(REMEMBERED);

    private @Nullable Instant overdue;
    private long channel;
    private int slot;
    private Instant now = Instant.EPOCH;

    /** Whether the message that a response is about is one that only a listener would take. */
    private boolean needsListener = true;

    Receiver(Network network, Clients clients, Transmitter transmitter, Consumer<Arrival> arrivals) {
        this.network = network;
        this.clients = clients;
        this.transmitter = transmitter;
        this.arrivals = arrivals;
    }

    void checking(int radio, int token) {
        checks.put(radio, token);
    }

    void receive(byte[] bytes, Instant time) {
        now = time;
        try {
            Dmrd packet = Dmrd.decode(bytes, Fields.NONE);
            if (clients.usesSlot(packet.slot()) && packet.call().source() != 0) {
                transmitter.heard(packet.type() == TERMINATOR, now);
                Burst burst = null;
                if (packet.isData()) {
                    burst = Burst.decode(packet.burst(), Fields.NONE);
                }
                if (burst != null) {
                    block(packet, burst.block());
                }
            }
        } catch (MalformedException e) {
            // A block that is lost is asked for again.
        }
    }

    private void block(Dmrd packet, Block block) {
        channel = packet.call().key() << 2 | packet.slot();
        slot = packet.slot();
        Call check = RadioCheck.answered(block);
        Integer token = null;
        if (check != null && clients.hasId(check.source())) {
            token = checks.remove(check.destination());
        }
        if (check != null && token != null) {
            transmitter.answered(check.destination());
            arrivals.accept(new Arrival.EchoReply(network.address(Target.radio(check.destination())), token));
        }
        air.accept(channel, block, new Origin(packet.call(), now));
        boolean open = air.awaits(channel, 12) || air.awaits(channel, 18) || air.awaits(channel, 24);
        boolean preamble = block.kind() == Block.Kind.CSBK && (block.bytes()[0] & 0x3F) == 0x3D;
        transmitter.heard(!open && !preamble, now);
        if (open) {
            overdue = now.plus(LAST_BLOCK);
        } else {
            overdue = null;
        }
    }

    /** Ends a transmission whose last block has not come. Returns when to be called next. */
    @Nullable
    Instant tick(Instant time) {
        now = time;
        if (overdue != null && !now.isBefore(overdue)) {
            overdue = null;
            air.end(channel);
        }
        return overdue;
    }

    private void message(Transmission<Origin> transmission) {
        Call call = transmission.origin().call;
        boolean ours = call.destination() != 0
                && !clients.hasId(call.source())
                && (call.group() || clients.hasId(call.destination()));
        Content.Udp udp = null;
        if (ours && transmission.origin().time.isAfter(now.minus(REPEATS))) {
            udp = datagram(transmission.content());
        }
        if (udp == null) {
            return;
        }
        var datagram = new Arrival.Datagram(
                network.address(Target.radio(call.source())),
                call.group() ? Target.group(call.destination()) : Target.radio(call.destination()),
                new Via(0, udp.sourcePort(), udp.port()),
                udp.payload());
        Pdu pdu = datagram.pduIfWellFormed();
        needsListener = !(pdu instanceof Ack);
        if (pdu instanceof Ack && !call.group()) {
            transmitter.answered(call.source());
        }
        // A radio may number every packet alike, so only the whole packet tells a repeat.
        String packet = call.key()
                + HexFormat.of()
                        .formatHex(transmission.content() instanceof Content.Ip ip ? ip.packet() : udp.payload());
        boolean repeat = recent.getOrDefault(packet, Instant.MIN).isAfter(now.minus(REPEATS));
        boolean answerable;
        if (pdu instanceof Text text) {
            answerable = text.ackRequested() && !call.group();
        } else {
            answerable = !(pdu instanceof PlainText);
        }
        if (call.group() || clients.listensTo(call.destination())) {
            recent.put(packet, now);
        }
        // What wants an answer is passed on each time; the listener prints it once.
        if ((!repeat || answerable) && !(call.group() && pdu instanceof Ack)) {
            arrivals.accept(datagram);
        }
    }

    private static Content.@Nullable Udp datagram(Content content) {
        if (content instanceof Content.ShortText text) { // as Hytera's radios send their texts
            return new Content.Udp(
                    Port.DMR_STANDARD.number(), Port.DMR_STANDARD.number(), new PlainText(text.text()).encode());
        } else if (!(content instanceof Content.Ip ip)) {
            return content instanceof Content.Udp udp ? udp : null;
        } else {
            try {
                IpPacket packet = IpPacket.decode(ip.packet(), Fields.NONE);
                UdpPacket udp = null;
                if (packet.protocol() == IpPacket.UDP && packet.missing() == 0 && packet.fragmentOffset() == 0) {
                    udp = UdpPacket.decode(packet, Fields.NONE);
                }
                if (udp == null) {
                    return null;
                }
                return new Content.Udp(udp.sourcePort(), udp.port(), udp.payload());
            } catch (MalformedException e) {
                return null;
            }
        }
    }

    /** A text that nobody takes gets no response, or the radio would show it as delivered. */
    private void respond(Receipt receipt) {
        int own = receipt.call().source();
        boolean taken = receipt.verdict() != Content.Verdict.ACK || !needsListener || clients.listensTo(own);
        if (clients.hasId(own) && taken) {
            transmitter.respond(new BurstSequence(receipt.call(), slot, receipt.blocks(), Duration.ZERO, null));
        }
    }
}
