package tms.capture.layer;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.air.Call;
import tms.air.Content;
import tms.air.Dmrd;
import tms.air.Transmission;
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
final class Packets {
    private final Network network;
    private final ForeignProtocol foreign;
    private final Fields fields;
    private final Consumer<Event> sink;
    private final BiConsumer<UdpPacket, Event.Origin> hotspot;

    /** What is known about a packet from the layers around it. */
    private record Context(
            Event.Origin origin,
            Event.@Nullable Parties air,
            int corrected,
            @Nullable String warning) {
        Context warn(@Nullable String more) {
            return more == null ? this : new Context(origin, air, corrected, more);
        }
    }

    Packets(
            Network network,
            ForeignProtocol foreign,
            Fields fields,
            Consumer<Event> sink,
            BiConsumer<UdpPacket, Event.Origin> hotspot) {
        this.network = network;
        this.foreign = foreign;
        this.fields = fields;
        this.sink = sink;
        this.hotspot = hotspot;
    }

    /** A payload with nothing around it. */
    void payload(byte[] payload, Port port, Event.Origin origin) {
        message(new Context(origin, null, 0, null), Event.Parties.UNKNOWN, port, payload);
    }

    /** A packet from a cable. Unrelated traffic is skipped. */
    void ip(byte[] bytes, Event.Origin origin) throws MalformedException {
        ip(bytes, new Context(origin, null, 0, null));
    }

    /** A message off the air, where everything is related, and the header's addresses count. */
    void air(Transmission<Event.Origin> transmission) {
        Call call = transmission.call();
        var parties = call == null
                ? Event.Parties.UNKNOWN
                : new Event.Parties(target(call.source(), false), target(call.destination(), call.group()), 0);
        var context = new Context(transmission.origin(), parties, transmission.corrected(), transmission.warning());
        Content content = transmission.content();
        if (content instanceof Content.Ip ip) {
            try {
                ip(ip.packet(), context);
            } catch (MalformedException e) {
                emit(context, parties, Event.Failure.of(e), ip.packet());
            }
        } else if (content instanceof Content.Udp udp) {
            udp(context, parties, udp.sourcePort(), udp.port(), udp.payload());
        } else if (content instanceof Content.ShortText text) {
            emit(context, parties, new Event.ShortText(text.text()), text.text().getBytes(UTF_16LE));
        } else if (content instanceof Content.Response response) {
            emit(context, parties, new Event.AirResponse(response), new byte[0]);
        } else if (content instanceof Content.Opaque opaque) {
            emit(context, parties, new Event.Other(opaque.name()), opaque.data());
        } else if (content instanceof Content.Damaged damaged) {
            emit(context, parties, new Event.Failure(damaged.cause(), null), damaged.data());
        }
    }

    private static @Nullable Target target(int id, boolean group) {
        return id == 0 ? null : group ? Target.group(id) : Target.radio(id);
    }

    private void ip(byte[] bytes, Context outer) throws MalformedException {
        IpPacket packet = IpPacket.decode(bytes, fields);
        Context context = outer.warn(packet.checksumOk() ? null : "the IP checksum is wrong");
        Event.Parties parties = requireNonNullElse(outer.air, parties(packet));
        byte[] body = packet.body();
        boolean first = packet.fragmentOffset() == 0;
        if (first && packet.protocol() == IpPacket.UDP) {
            udp(packet, context, parties);
        } else if (first && packet.protocol() == IpPacket.ICMP && body.length >= 28 && IcmpError.isError(body[0])) {
            icmp(packet, context);
        } else if (outer.air != null) {
            emit(
                    context,
                    parties,
                    new Event.Other(packet.protocol() == IpPacket.ICMP ? "ICMP" : "IP protocol " + packet.protocol()),
                    body);
        } else if (first && packet.protocol() == IpPacket.TCP && body.length > 20) {
            tcp(body, context, parties);
        }
    }

    private Event.Parties parties(IpPacket packet) {
        return new Event.Parties(network.target(packet.source()), network.target(packet.destination()), 0);
    }

    private void udp(IpPacket packet, Context context, Event.Parties parties) throws MalformedException {
        UdpPacket udp = UdpPacket.decode(packet, fields);
        byte[] payload = udp.payload();
        if (context.air == null && Dmrd.startsAt(payload, 0)) {
            hotspot.accept(udp, context.origin);
        } else if (context.air != null || isRelated(udp)) {
            if (packet.missing() > 0) {
                String cause = "the IP packet is cut short: its last " + packet.missing() + " bytes are missing";
                emit(
                        context,
                        parties.withPort(udp.port()),
                        new Event.Failure(cause, 20 + packet.body().length),
                        payload);
                return;
            }
            String warning = packet.checksumOk() ? "the UDP checksum is wrong" : "the IP and UDP checksums are wrong";
            udp(
                    context.warn(UdpPacket.checksumOk(packet) ? null : warning),
                    parties,
                    udp.sourcePort(),
                    udp.port(),
                    payload);
        }
    }

    /** Any program may happen to use port 4007, so other traffic counts only if it reads as a radio's. */
    private boolean isRelated(UdpPacket udp) {
        boolean radios = network.contains(udp.source()) || network.contains(udp.destination());
        boolean known = isRadioPort(udp.port()) || isRadioPort(udp.sourcePort());
        if (known && (radios || udp.port() == udp.sourcePort())) {
            return true;
        }
        Pdu pdu = guess(udp.payload());
        return pdu instanceof Text
                || ((known || radios)
                        && pdu != null
                        && !(pdu instanceof UnknownPdu)
                        && (known || !(pdu instanceof PlainText)));
    }

    private static boolean isRadioPort(int port) {
        return Port.of(port) != null || port == 4001 || port == 4008;
    }

    private static @Nullable Pdu guess(byte[] payload) {
        try {
            return Pdu.decode(payload);
        } catch (MalformedException e) {
            return null;
        }
    }

    private void udp(Context context, Event.Parties parties, int sourcePort, int port, byte[] payload) {
        int service = isRadioPort(port) || !isRadioPort(sourcePort) ? port : sourcePort;
        Port known = Port.of(service);
        if (known == null && !isRadioPort(service) && (context.air == null || guess(payload) instanceof Text)) {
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

    private void message(Context context, Event.Parties parties, Port port, byte[] payload) {
        Event.Body body;
        try {
            Pdu pdu = port.decode(payload, fields);
            body = pdu instanceof UnknownPdu ? new Event.Other(port + " PDU of unknown type") : new Event.Payload(pdu);
        } catch (MalformedException e) {
            body = Event.Failure.of(e);
        }
        emit(context, parties, body, payload);
    }

    private void icmp(IpPacket packet, Context context) {
        byte[] body = packet.body();
        var error = new IcmpError(body[0] & 255, body[1] & 255);
        fields.add("ICMP type and code", Arrays.copyOf(body, 2), error.meaning());
        try {
            IpPacket quoted = IpPacket.decode(Arrays.copyOfRange(body, 8, body.length), fields);
            boolean udp = quoted.protocol() == IpPacket.UDP && quoted.body().length >= 4;
            int port = udp ? WireReader.number(quoted.body(), 2, 2) : 0;
            boolean echo = quoted.protocol() == IpPacket.ICMP && network.contains(quoted.destination());
            if (context.air != null || isRadioPort(port) || echo) {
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
    private void tcp(byte[] segment, Context context, Event.Parties parties) {
        int at = Math.max(20, (segment[12] >> 4 & 15) * 4);
        while (at < segment.length) {
            int end = at + foreign.length(segment, at, segment.length);
            if (end == at || end > segment.length) {
                return;
            }
            byte[] packet = Arrays.copyOfRange(segment, at, end);
            emit(context, parties, foreign.decode(packet, fields), packet);
            at = end;
        }
    }

    private void emit(Context context, Event.Parties parties, Event.Body body, byte[] bytes) {
        sink.accept(new Event(context.origin, parties, body, bytes, context.corrected, context.warning));
    }
}
