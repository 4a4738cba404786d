package tms.decode.dissector;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.position.NmeaSentence;
import tms.protocol.IpPacket;
import tms.protocol.Ipv4;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Text;
import tms.protocol.UdpPacket;
import tms.protocol.UnknownPdu;
import tms.protocol.WireReader;

/** A UDP datagram, in an IP packet or bare. Its port says what the payload is, and failing that, the payload's own signature. */
final class UdpDissector implements Dissector {
    private static final int HEADER = 8;
    private static final int CHECKSUM = 6;

    /** A header to or from a radio's port. Unless both ports are such, its length must be exact too. */
    @Override
    public int probe(byte[] bytes, int at, int end) {
        if (end - at <= HEADER) {
            return 0;
        }
        boolean fromRadioPort = DissectorTable.isRadioPort(WireReader.number(bytes, at, 2));
        boolean toRadioPort = DissectorTable.isRadioPort(WireReader.number(bytes, at + 2, 2));
        int length = WireReader.number(bytes, at + 4, 2);
        if (fromRadioPort && toRadioPort) {
            return length > HEADER && length <= HEADER + Pdu.MAX_SIZE ? length : 0;
        }
        return (fromRadioPort || toRadioPort) && length == end - at ? length : 0;
    }

    @Override
    public boolean isEnvelope() {
        return true;
    }

    /** A bare header's checksum covers the addresses, and so cannot be checked. */
    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        int size = frame.bytes().length;
        var in = new WireReader(frame.bytes(), out.fields());
        int sourcePort = in.labelled("source port", 2);
        int port = in.labelled("destination port", 2);
        int length = in.number("UDP length", 2);
        in.label("bytes with this header: ", length);
        in.skip("UDP checksum", 2);
        in.label("not checked, since the addresses are missing");
        Frame payload =
                frame.inner(in.bytes("payload", in.remaining()), frame.parties().withPort(port));
        if (length > size) {
            out.report(
                    payload,
                    new Event.Failure(
                            "the UDP datagram is cut short: its last " + (length - size) + " bytes are missing", size));
        } else {
            byPort(payload, sourcePort, out);
        }
    }

    static void inPacket(IpPacket packet, boolean hasWrongIpChecksum, Frame frame, Dissection out)
            throws MalformedException {
        UdpPacket udp = UdpPacket.decode(packet, out.fields());
        if (!frame.isOnAir() && !isForRadios(packet, udp, frame, out)) {
            return;
        }
        Frame payload = frame.inner(udp.payload(), frame.parties().withPort(udp.port()));
        String ipWarning = hasWrongIpChecksum ? "the IP checksum is wrong" : null;
        if (packet.missing() > 0) {
            String cause = "the IP packet is cut short: its last " + packet.missing() + " bytes are missing";
            out.report(payload.warn(ipWarning), new Event.Failure(cause, 20 + packet.body().length));
        } else if (UdpPacket.checksumOk(packet)) {
            boolean isSet = WireReader.number(packet.body(), CHECKSUM, 2) != 0;
            byPort((isSet ? payload.trusted(Trust.CHECKSUMMED) : payload).warn(ipWarning), udp.sourcePort(), out);
        } else if (!frame.isOnAir() && isOffloaded(packet)) {
            byPort(payload.warn(ipWarning), udp.sourcePort(), out);
        } else {
            byPort(
                    payload.warn(
                            hasWrongIpChecksum ? "the IP and UDP checksums are wrong" : "the UDP checksum is wrong"),
                    udp.sourcePort(),
                    out);
        }
    }

    /** Sorts the traffic on a cable. A wrapper's packet is read here, and other traffic is passed over. */
    private static boolean isForRadios(IpPacket packet, UdpPacket udp, Frame frame, Dissection out) {
        boolean isOneService = udp.port() == udp.sourcePort() && DissectorTable.isRadioPort(udp.port());
        if (isOneService) {
            return true;
        }
        Dissector wrapper = out.table().wrapperOf(udp.payload());
        if (wrapper != null) {
            // A server echoes packets, so each flow is a form of its own.
            long flow = ((long) udp.source() << 32 ^ (udp.destination() * 31L + udp.port()) * 65_537 ^ udp.sourcePort())
                    | 1L << 62;
            Trust trust = frame.trust() == Trust.UNPROVEN ? Trust.UNPROVEN : Trust.LABELLED;
            out.dissect(
                    wrapper,
                    new Frame(
                            udp.payload(), Surroundings.ENCLOSED, frame.origin(), Event.Parties.UNKNOWN, trust, flow));
            return false;
        }
        boolean isRelated = isRelated(udp, IpDissector.involvesRadio(packet, out.network()));
        if (!isRelated) {
            out.passOver(InputStatistics.UNRELATED);
        }
        return isRelated;
    }

    /** Any program may happen to use port 4007, so it takes two of a radio's address, port and payload, or a whole text. */
    private static boolean isRelated(UdpPacket udp, boolean hasRadioAddress) {
        boolean hasRadioPort = DissectorTable.isRadioPort(udp.port()) || DissectorTable.isRadioPort(udp.sourcePort());
        if (hasRadioAddress && (hasRadioPort || isNmea(udp.payload()))) {
            return true;
        }
        Pdu pdu = guess(udp.payload());
        if (pdu == null || pdu instanceof UnknownPdu) {
            return false;
        }
        return pdu instanceof Text || hasRadioPort || (hasRadioAddress && !(pdu instanceof PlainText));
    }

    /** A network card that is to finish the checksum is given the sum of the pseudo-header, with or without the length. */
    private static boolean isOffloaded(IpPacket packet) {
        byte[] addresses = ByteBuffer.allocate(8)
                .putInt(packet.source())
                .putInt(packet.destination())
                .array();
        int stored = WireReader.number(packet.body(), CHECKSUM, 2) ^ 0xFFFF;
        return stored == Ipv4.checksum(addresses, 0, 8, IpPacket.UDP + packet.body().length)
                || stored == Ipv4.checksum(addresses, 0, 8, IpPacket.UDP);
    }

    /** Reads a payload whose parties have its destination port. A radio's NAT may have changed either port. */
    static void byPort(Frame payload, int sourcePort, Dissection out) {
        int port = payload.parties().port();
        int service = DissectorTable.isRadioPort(port) || !DissectorTable.isRadioPort(sourcePort) ? port : sourcePort;
        Layer layer = DissectorTable.isRadioPort(service) ? DissectorTable.layerOn(service) : byContent(payload);
        if (layer == null) {
            out.report(payload, new Event.Other(service == 0 ? "UDP" : Port.describe(service)));
        } else {
            out.dissect(layer, payload);
        }
    }

    private static @Nullable Layer byContent(Frame payload) {
        if (isNmea(payload.bytes())) {
            return Layer.NMEA;
        }
        return !payload.isOnAir() || guess(payload.bytes()) instanceof Text ? Layer.PDU : null;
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
}
