package tms.decode.dissector;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import tms.air.Call;
import tms.air.Content;
import tms.air.Transmission;
import tms.decode.event.Event;
import tms.decode.event.ForeignProtocol;
import tms.decode.event.InputStatistics;
import tms.position.Lrrp;
import tms.position.NmeaSentence;
import tms.protocol.Fields;
import tms.protocol.IcmpError;
import tms.protocol.IpPacket;
import tms.protocol.Ipv4;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UdpPacket;
import tms.protocol.UnknownPdu;
import tms.protocol.WireReader;

/** Turns IP packets and UDP payloads into events. */
final class PacketDecoder {
    private final Network network;
    private final ForeignProtocol foreign;
    private final Fields fields;
    private final InputStatistics statistics;
    private final BiConsumer<Event, EventSource> sink;
    private final BiPredicate<UdpPacket, Event.Origin> wrappers;

    /**
     * What is known about a packet from the layers around it. Off the air, the header's parties count if there was one.
     */
    private record PacketContext(
            EventSource source,
            boolean onAir,
            Event.@Nullable Parties called,
            int corrected,
            @Nullable String warning) {
        PacketContext(EventSource source) {
            this(source, false, null, 0, null);
        }

        PacketContext vouchedFor() {
            return new PacketContext(
                    new EventSource(source.origin(), source.form()), onAir, called, corrected, warning);
        }

        PacketContext doubted() {
            return new PacketContext(source.doubted(), onAir, called, corrected, warning);
        }

        PacketContext warn(@Nullable String more) {
            if (more == null) {
                return this;
            }
            return new PacketContext(source, onAir, called, corrected, warning == null ? more : warning + "; " + more);
        }
    }

    /** The sink receives each event with its source, and the wrappers say whether they have taken a datagram. */
    PacketDecoder(
            DecodeSettings settings,
            InputStatistics statistics,
            BiConsumer<Event, EventSource> sink,
            BiPredicate<UdpPacket, Event.Origin> wrappers) {
        network = settings.network();
        foreign = settings.foreign();
        fields = settings.fields();
        this.statistics = statistics;
        this.sink = sink;
        this.wrappers = wrappers;
    }

    /** A payload with nothing around it. Its length field vouches for it only if its content is well-formed too. */
    void payload(byte[] payload, Port port, EventSource source) {
        Event.Body body = read(port, payload);
        var context = new PacketContext(isWellFormed(body, payload) ? source : source.doubted());
        emit(context.warn(Event.sizeWarning(body, payload)), source.parties(), body, payload);
    }

    /** An LRRP message with nothing around it. */
    void lrrp(byte[] payload, EventSource source) {
        boolean proven = PositionEvents.provenLrrpLength(payload, 0, payload.length) > 0;
        var context = new PacketContext(proven ? source : source.doubted());
        emit(context, source.parties(), PositionEvents.lrrp(payload, fields), payload);
    }

    /** An NMEA sentence with nothing around it. */
    void nmea(byte[] payload, EventSource source) {
        var context = new PacketContext(PositionEvents.isProvenNmea(payload) ? source : source.doubted());
        emit(context, source.parties(), PositionEvents.nmea(payload, false, fields), payload);
    }

    void datagram(byte[] payload, Event.Parties parties, EventSource source) {
        udp(new PacketContext(source), parties, new Content.Udp(parties.port(), parties.port(), payload), false);
    }

    /** A UDP header with no IP header before it. Its checksum covers the addresses, and so cannot be checked. */
    void bareUdp(byte[] bytes, EventSource source) throws MalformedException {
        var in = new WireReader(bytes, fields);
        int sourcePort = in.number("source port", 2);
        in.label("", sourcePort);
        int port = in.number("destination port", 2);
        in.label("", port);
        int missing = in.number("UDP length", 2) - bytes.length;
        in.label("bytes with this header: ", bytes.length + missing);
        in.skip("UDP checksum", 2);
        in.label("not checked, since the addresses are missing");
        byte[] payload = in.bytes("payload", in.remaining());
        var context = new PacketContext(source.doubted());
        if (missing > 0) {
            var failure = new Event.Failure(
                    "the UDP datagram is cut short: its last " + missing + " bytes are missing", bytes.length);
            emit(context, source.parties().withPort(port), failure, payload);
        } else {
            udp(context, source.parties(), new Content.Udp(sourcePort, port, payload), false);
        }
    }

    /** A packet from a cable. Unrelated traffic is skipped. */
    void ip(byte[] bytes, EventSource source) throws MalformedException {
        ip(bytes, new PacketContext(source));
    }

    /** A message off the air, where everything is related, and the header's addresses count. */
    void air(Transmission<EventSource> transmission) {
        Call call = transmission.call();
        Event.Parties parties = Event.Parties.UNKNOWN;
        if (call != null) {
            parties = new Event.Parties(target(call.source(), false), target(call.destination(), call.group()), 0);
        }
        var context = new PacketContext(
                transmission.origin(),
                true,
                call == null ? null : parties,
                transmission.corrected(),
                transmission.warning());
        Content content = transmission.content();
        if (content instanceof Content.Ip ip) {
            try {
                ip(ip.packet(), context);
            } catch (MalformedException e) {
                emit(context, parties, Event.Failure.of(e), ip.packet());
            }
        } else if (content instanceof Content.Udp udp) {
            udp(context, parties, udp, call != null); // a bare compressed header has no call, and no CRC-32
        } else if (content instanceof Content.ShortText text) {
            emit(
                    context,
                    parties,
                    new Event.OtherText("short-data", text.text()),
                    text.text().getBytes(UTF_16LE));
        } else if (content instanceof Content.UdtText text) {
            emit(
                    context,
                    parties,
                    new Event.OtherText("udt", text.text()),
                    text.text().getBytes(UTF_16LE));
        } else if (content instanceof Content.Response response) {
            emit(context, parties, new Event.AirResponse(response), new byte[0]);
        } else if (content instanceof Content.Opaque opaque) {
            emit(context, parties, PositionEvents.opaque(opaque, fields), opaque.data());
        } else if (content instanceof Content.Damaged damaged) {
            emit(context, parties, new Event.Failure(damaged.cause(), null), damaged.data());
        }
    }

    static @Nullable Target target(int id, boolean group) {
        if (id == 0) {
            return null;
        }
        if (group) {
            return Target.group(id);
        }
        return Target.radio(id);
    }

    private void ip(byte[] bytes, PacketContext outer) throws MalformedException {
        IpPacket packet = IpPacket.decode(bytes, fields);
        // A network card that is to fill the checksum in leaves 0 in a capture on the sending host.
        PacketContext context = outer.warn(
                packet.checksumOk() || WireReader.number(bytes, 10, 2) == 0 ? null : "the IP checksum is wrong");
        if (!packet.checksumOk() && !outer.onAir) {
            context = context.doubted();
        }
        Event.Parties parties = outer.called != null ? outer.called : parties(packet);
        byte[] body = packet.body();
        if (packet.fragmentOffset() > 0 || (bytes[6] & 0x20) != 0) {
            fragment(packet, context, parties);
        } else if (packet.protocol() == IpPacket.UDP) {
            udp(packet, context, parties);
        } else if (packet.protocol() == IpPacket.ICMP && body.length >= 28 && IcmpError.isError(body[0])) {
            icmp(packet, context);
        } else if (outer.onAir) {
            emit(
                    context,
                    parties,
                    new Event.Other(packet.protocol() == IpPacket.ICMP ? "ICMP" : "IP protocol " + packet.protocol()),
                    body);
        } else if (packet.protocol() != IpPacket.TCP || body.length <= 20 || !tcp(body, context, parties)) {
            statistics.count(InputStatistics.UNRELATED);
        }
    }

    private void fragment(IpPacket packet, PacketContext context, Event.Parties parties) {
        boolean udp = packet.protocol() == IpPacket.UDP;
        boolean toRadioPort = udp
                && packet.fragmentOffset() == 0
                && packet.body().length >= 4
                && isRadioPort(WireReader.number(packet.body(), 2, 2));
        if (context.onAir
                || toRadioPort
                || (udp && (network.contains(packet.source()) || network.contains(packet.destination())))) {
            emit(context, parties, new Event.Other("IP fragment"), packet.body());
        } else {
            statistics.count(InputStatistics.UNRELATED);
        }
    }

    private Event.Parties parties(IpPacket packet) {
        return new Event.Parties(network.target(packet.source()), network.target(packet.destination()), 0);
    }

    private void udp(IpPacket packet, PacketContext context, Event.Parties parties) throws MalformedException {
        UdpPacket udp = UdpPacket.decode(packet, fields);
        byte[] payload = udp.payload();
        var datagram = new Content.Udp(udp.sourcePort(), udp.port(), payload);
        if (!context.onAir && wrappers.test(udp, context.source.origin())) {
            return;
        }
        if (!context.onAir && !isRelated(udp)) {
            statistics.count(InputStatistics.UNRELATED);
        } else if (packet.missing() > 0) {
            String cause = "the IP packet is cut short: its last " + packet.missing() + " bytes are missing";
            emit(context, parties.withPort(udp.port()), new Event.Failure(cause, 20 + packet.body().length), payload);
        } else if (UdpPacket.checksumOk(packet) || (!context.onAir && isOffloaded(packet))) {
            boolean hasChecksum = UdpPacket.checksumOk(packet) && WireReader.number(packet.body(), 6, 2) != 0;
            udp(context, parties, datagram, context.onAir || hasChecksum);
        } else {
            PacketContext warned;
            if (context.warning == null || packet.checksumOk()) {
                warned = context.warn("the UDP checksum is wrong");
            } else {
                warned = new PacketContext(
                        context.source,
                        context.onAir,
                        context.called,
                        context.corrected,
                        "the IP and UDP checksums are wrong");
            }
            udp(warned, parties, datagram, context.onAir);
        }
    }

    /**
     * A network card that is to finish the checksum is given the sum of the pseudo-header, with or without the length.
     */
    private static boolean isOffloaded(IpPacket packet) {
        byte[] addresses = ByteBuffer.allocate(8)
                .putInt(packet.source())
                .putInt(packet.destination())
                .array();
        int stored = WireReader.number(packet.body(), 6, 2) ^ 0xFFFF;
        return stored == Ipv4.checksum(addresses, 0, 8, IpPacket.UDP + packet.body().length)
                || stored == Ipv4.checksum(addresses, 0, 8, IpPacket.UDP);
    }

    /** Any program may happen to use port 4007, so other traffic counts only if it reads as a radio's. */
    private boolean isRelated(UdpPacket udp) {
        boolean radios = network.contains(udp.source()) || network.contains(udp.destination());
        boolean known = isRadioPort(udp.port()) || isRadioPort(udp.sourcePort());
        if (known && (radios || udp.port() == udp.sourcePort())) {
            return true;
        }
        if (radios && isNmea(udp.payload())) {
            return true;
        }
        Pdu pdu = guess(udp.payload());
        return pdu instanceof Text
                || ((known || radios)
                        && pdu != null
                        && !(pdu instanceof UnknownPdu)
                        && (known || !(pdu instanceof PlainText)));
    }

    static boolean isRadioPort(int port) {
        return Port.of(port) != null || port == Lrrp.PORT || port == 4008;
    }

    private static boolean isNmea(byte[] payload) {
        return NmeaSentence.length(payload, 0, payload.length) > 0;
    }

    private static @Nullable Pdu guess(byte[] payload) {
        try {
            return Pdu.decode(payload);
        } catch (MalformedException e) {
            return null;
        }
    }

    /** The payload is vouched for if a checksum around it is right. */
    private void udp(PacketContext context, Event.Parties parties, Content.Udp datagram, boolean vouched) {
        int port = datagram.port();
        byte[] payload = datagram.payload();
        int service = isRadioPort(port) || !isRadioPort(datagram.sourcePort()) ? port : datagram.sourcePort();
        if (service == Lrrp.PORT) {
            emit(context, parties.withPort(port), PositionEvents.lrrp(payload, fields), payload);
            return;
        }
        if (!isRadioPort(service) && isNmea(payload)) {
            emit(context, parties.withPort(port), PositionEvents.nmea(payload, vouched, fields), payload);
            return;
        }
        Port known = Port.of(service);
        if (known == null && !isRadioPort(service) && (!context.onAir || guess(payload) instanceof Text)) {
            known = Port.guess(payload);
        }
        if (known == null) {
            emit(
                    context,
                    parties.withPort(port),
                    new Event.Other(service == 0 ? "UDP" : Port.describe(service)),
                    payload);
        } else {
            message(context, parties.withPort(port), known, payload);
        }
    }

    private void message(PacketContext context, Event.Parties parties, Port port, byte[] payload) {
        Event.Body body = read(port, payload);
        PacketContext judged = context;
        if (context.source.doubtful() && !context.onAir && isWellFormed(body, payload)) {
            judged = context.vouchedFor(); // by the lengths of its IP and UDP headers
        }
        emit(judged.warn(Event.sizeWarning(body, payload)), parties, body, payload);
    }

    private static boolean isWellFormed(Event.Body body, byte[] payload) {
        return body instanceof Event.Payload message && WellFormed.pdu(message.pdu(), payload);
    }

    private Event.Body read(Port port, byte[] payload) {
        try {
            Pdu pdu = port.decode(payload, fields);
            if (pdu instanceof UnknownPdu) {
                return new Event.Other(port + " PDU of unknown type");
            }
            return new Event.Payload(pdu);
        } catch (MalformedException e) {
            return Event.Failure.of(e);
        }
    }

    private void icmp(IpPacket packet, PacketContext context) {
        byte[] body = packet.body();
        var error = new IcmpError(body[0] & 255, body[1] & 255);
        fields.add("ICMP type and code", Arrays.copyOf(body, 2), error.meaning());
        try {
            IpPacket quoted = IpPacket.decode(Arrays.copyOfRange(body, 8, body.length), fields);
            boolean udp = quoted.protocol() == IpPacket.UDP && quoted.body().length >= 4;
            int port = udp ? WireReader.number(quoted.body(), 2, 2) : 0;
            boolean echo = quoted.protocol() == IpPacket.ICMP && network.contains(quoted.destination());
            if (context.onAir || isRadioPort(port) || echo) {
                boolean right = packet.missing() > 0 || Ipv4.checksum(body, 0, body.length, 0) == 0;
                emit(
                        context.warn(right ? null : "the ICMP checksum is wrong"),
                        parties(quoted).withPort(port),
                        new Event.Icmp(error),
                        body);
            }
        } catch (MalformedException e) {
            fields.add("quoted packet", body, e.getMessage());
        }
    }

    /** The foreign protocol's packets may go through a terminal server. Only those within one segment are found. */
    private boolean tcp(byte[] segment, PacketContext context, Event.Parties parties) {
        int start = Math.max(20, (segment[12] >> 4 & 15) * 4);
        int at = start;
        while (at < segment.length) {
            int end = at + foreign.length(segment, at, segment.length);
            if (end == at || end > segment.length) {
                break;
            }
            byte[] packet = Arrays.copyOfRange(segment, at, end);
            emit(context, parties, foreign.decode(packet, fields), packet);
            at = end;
        }
        return at > start;
    }

    private void emit(PacketContext context, Event.Parties parties, Event.Body body, byte[] bytes) {
        var event = new Event(context.source.origin(), parties, body, bytes, context.corrected, context.warning);
        sink.accept(event, context.source);
    }

    void emit(Event event, long form) {
        sink.accept(event, new EventSource(event.origin(), form));
    }
}
