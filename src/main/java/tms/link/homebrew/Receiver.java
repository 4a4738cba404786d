package tms.link.homebrew;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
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

/**
 * Makes arrivals of the bursts that a hotspot hears, and responds to data for us that asks for it. A radio may show a
 * positive response as delivery, so that is held back until a listener has taken the datagram.
 */
final class Receiver {
    private static final int TERMINATOR = 0x22;

    /** A radio gives a response little more than a second, so a last block is not waited for longer than this. */
    private static final Duration LAST_BLOCK = Duration.ofMillis(350);

    /** A radio tries three times, some 6 s apart. */
    private static final Duration REPEATS = Duration.ofSeconds(45);

    private static final int REMEMBERED = 256;

    /** After this the radio has given up on a response, and one would only collide with its next try. */
    private static final Duration RESPONSE_WINDOW = Duration.ofSeconds(3);

    /** The commands that use the login. */
    interface Clients {
        boolean usesSlot(int slot);

        boolean hasId(int id);

        /** Whether one takes the texts for an ID. */
        boolean listensTo(int id);

        /** Whether one takes the texts for an ID, and confirms them. */
        boolean confirmsFor(int id);
    }

    private record Origin(Call call, Instant time) {}

    /** A datagram that has been passed on. */
    private static final class Heard {
        final Arrival.Datagram datagram;
        Instant time;
        boolean taken;

        /** The positive response that waits for a listener to take the datagram. */
        @Nullable
        BurstSequence heldResponse;

        Heard(Arrival.Datagram datagram, Instant time) {
            this.datagram = datagram;
            this.time = time;
        }
    }

    private final Network network;
    private final Clients clients;
    private final Transmitter transmitter;
    private final Consumer<Arrival> arrivals;
    private final Reassembler<Origin> air = new Reassembler<>(this::message, Fields.NONE, this::respond);
    /** By their call and whole packet. A radio may number every packet alike, so nothing less tells a repeat. */
    private final Map<String, Heard> recent = new BoundedMap<>(REMEMBERED);

    /** The latest datagram of each call, which is the one that a response on that call is about. */
    private final Map<Long, Heard> latest = new BoundedMap<>(REMEMBERED);

    /** When each radio was last sent something that it may acknowledge. */
    private final Map<Integer, Instant> asked = new BoundedMap<>(REMEMBERED);

    /** The token of the latest radio check to each radio. */
    private final Map<Integer, Integer> checks = new BoundedMap<>(REMEMBERED);

    private @Nullable Instant overdue;
    private long channel;
    private int slot;
    private Instant now = Instant.EPOCH;

    Receiver(Network network, Clients clients, Transmitter transmitter, Consumer<Arrival> arrivals) {
        this.network = network;
        this.clients = clients;
        this.transmitter = transmitter;
        this.arrivals = arrivals;
    }

    void checking(int radio, int token) {
        checks.put(radio, token);
    }

    void expectAnswer(int radio) {
        asked.put(radio, now);
    }

    private boolean isRecent(@Nullable Instant time) {
        return time != null && time.isAfter(now.minus(REPEATS));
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

        latest.remove(call.key());
        boolean ours =
                call.destination() != 0 && call.source() != 0 && (call.group() || clients.hasId(call.destination()));
        Content.Udp udp = null;
        if (ours && isRecent(transmission.origin().time)) {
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
        byte[] packet = transmission.content() instanceof Content.Ip ip ? ip.packet() : udp.payload();
        String key = call.key() + HexFormat.of().formatHex(packet);
        Heard heard = recent.get(key);
        boolean repeat = heard != null && isRecent(heard.time);
        if (heard == null || !repeat) {
            heard = new Heard(datagram, now);
        }
        heard.time = now;
        latest.put(call.key(), heard);
        if (call.group() || clients.listensTo(call.destination())) {
            recent.put(key, heard);
        }
        if (pdu instanceof Ack && !call.group()) {
            transmitter.answered(call.source());
            // The acknowledgement of our own text is taken by the command that sent it, and needs no listener.
            heard.taken |= isRecent(asked.get(call.source()));
        }
        // What wants an answer is passed on each time; the listener prints it once.
        if ((!repeat || wantsAnswer(pdu, call)) && !(call.group() && pdu instanceof Ack)) {
            arrivals.accept(datagram);
        }
    }

    private static boolean wantsAnswer(@Nullable Pdu pdu, Call call) {
        if (pdu instanceof Text text) {
            return text.ackRequested() && !call.group();
        }
        return !(pdu instanceof PlainText);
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

    private void respond(Receipt receipt) {
        int own = receipt.call().source();
        var response = new BurstSequence(receipt.call(), slot, receipt.blocks(), Duration.ZERO, null);
        if (receipt.verdict() != Content.Verdict.ACK) {
            boolean wanted = clients.confirmsFor(own)
                    || isRecent(asked.get(receipt.call().destination()));
            if (wanted && clients.hasId(own)) {
                transmitter.respond(response);
            }
            return;
        }
        Heard heard = latest.get(new Call(receipt.call().destination(), own, false).key());
        if (heard != null && heard.taken) {
            transmitter.respond(response);
        } else if (heard != null) {
            heard.heldResponse = response;
        }
    }

    /** A listener has taken a datagram. It may be in another process, so the datagram is known only by its content. */
    void confirm(Arrival.Datagram datagram, Instant time) {
        for (Heard heard : recent.values()) {
            boolean same = heard.datagram.source() == datagram.source()
                    && Objects.equals(heard.datagram.to(), datagram.to())
                    && Arrays.equals(heard.datagram.payload(), datagram.payload());
            if (!same) {
                continue;
            }
            heard.taken = true;
            if (heard.heldResponse != null && time.isBefore(heard.time.plus(RESPONSE_WINDOW))) {
                transmitter.respond(heard.heldResponse);
            }
            heard.heldResponse = null;
        }
    }
}
