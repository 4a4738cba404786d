package tms.decode.dissector;

import java.util.Arrays;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.protocol.IcmpError;
import tms.protocol.IpPacket;
import tms.protocol.Ipv4;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.WireReader;

/** An IPv4 packet, bare or after a link header. On a cable, traffic that is not a radio's is passed over. */
final class IpDissector implements Dissector {
    /** The first byte of a packet without options. */
    static final int USUAL_START = 0x45;

    /** Where IP starts: bare, or after loopback, Ethernet, Linux cooked, one VLAN tag, cooked v2, or two tags. */
    private static final int[] LINK_HEADERS = {0, 4, 14, 16, 18, 20, 22};

    private static final int LOOPBACK = 4;
    private static final int ETHERNET = 14;
    private static final int COOKED_V2 = 20;
    private static final int ETHERTYPE = 0x0800;
    private static final int HEADER = 20;
    private static final int PROTOCOL = 9;
    private static final int CHECKSUM = 10;
    private static final int ICMP_HEADER = 8;
    private static final int TCP_HEADER = 20;

    @Override
    public int probe(byte[] bytes, int at, int end) {
        int skip = linkHeader(bytes, at, end);
        return skip < 0 ? 0 : skip + WireReader.number(bytes, at + skip + 2, 2);
    }

    /** The size of the link header before the packet, or -1 if there is no packet. */
    private static int linkHeader(byte[] bytes, int at, int end) {
        for (int skip : LINK_HEADERS) {
            int ip = at + skip;
            boolean hasVersion = end - ip >= 4 && bytes[ip] >> 4 == 4 && (bytes[ip] & 15) >= 5;
            if (hasVersion && WireReader.number(bytes, ip + 2, 2) >= HEADER && isAnnounced(bytes, at, skip, end)) {
                return skip;
            }
        }
        return -1;
    }

    private static boolean isAnnounced(byte[] bytes, int at, int skip, int end) {
        return switch (skip) {
            case 0 -> isLikelyHeader(bytes, at, end);
            case LOOPBACK -> WireReader.number(bytes, at, 4) == 2 || WireReader.number(bytes, at, 4) == 2 << 24;
            case COOKED_V2 -> WireReader.number(bytes, at, 2) == ETHERTYPE;
            default -> WireReader.number(bytes, at + skip - 2, 2) == ETHERTYPE;
        };
    }

    /** The checksum may be wrong in a capture on the sending host, so the header's other fields must do. */
    private static boolean isLikelyHeader(byte[] bytes, int at, int end) {
        if (end - at <= PROTOCOL) {
            return bytes[at] == USUAL_START && (bytes[at + 2] & 255) < 6 && bytes[at + 3] != 0;
        }
        int protocol = bytes[at + PROTOCOL];
        return protocol == IpPacket.UDP
                || protocol == IpPacket.ICMP
                || protocol == IpPacket.TCP
                || Ipv4.hasRightHeader(bytes, at, end);
    }

    @Override
    public boolean provesItself(byte[] bytes, int at, int end) {
        int inner = at + ETHERNET;
        boolean isUdpOnEthernet = end - inner > PROTOCOL
                && bytes[inner] == USUAL_START
                && WireReader.number(bytes, inner - 2, 2) == ETHERTYPE
                && bytes[inner + PROTOCOL] == IpPacket.UDP;
        return isUdpOnEthernet
                || (Ipv4.hasRightHeader(bytes, at, end)
                        && bytes[at + PROTOCOL] <= IpPacket.UDP
                        && bytes[at + PROTOCOL] > 0
                        && (bytes[at + 2] & 255) < 6);
    }

    @Override
    public boolean isEnvelope() {
        return true;
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        byte[] bytes = frame.bytes();
        int skip = frame.isOnAir() ? 0 : Math.max(0, linkHeader(bytes, 0, bytes.length));
        if (skip > 0) {
            out.fields().add("link header", Arrays.copyOf(bytes, skip), "IPv4 follows");
        }
        Frame packet = skip == 0 ? frame : frame.inner(Arrays.copyOfRange(bytes, skip, bytes.length));
        try {
            read(packet, out);
        } catch (MalformedException e) {
            boolean isSurelyIp = frame.trust() != Trust.UNPROVEN
                    || frame.surroundings() == Surroundings.LINE
                    || Ipv4.hasRightHeader(bytes, skip, bytes.length);
            if (isSurelyIp) {
                throw e;
            }
            out.passOver(InputStatistics.UNKNOWN_HEX);
        }
    }

    static void read(Frame outer, Dissection out) throws MalformedException {
        IpPacket packet = IpPacket.decode(outer.bytes(), out.fields());
        // On the air the header's addresses count, if it was heard.
        boolean isCalled = outer.isOnAir()
                && (outer.parties().from() != null || outer.parties().to() != null);
        Frame frame = outer.inner(packet.body(), isCalled ? outer.parties() : parties(packet, out.network()))
                .labelledIf(packet.checksumOk());
        // A network card that is to fill the checksum in leaves 0 in a capture on the sending host.
        boolean isWrong = !packet.checksumOk() && WireReader.number(outer.bytes(), CHECKSUM, 2) != 0;
        boolean hasMoreFragments = (outer.bytes()[6] & 0x20) != 0;
        if (packet.protocol() == IpPacket.UDP && packet.fragmentOffset() == 0 && !hasMoreFragments) {
            UdpDissector.inPacket(packet, isWrong, frame, out);
            return;
        }
        frame = frame.warn(isWrong ? "the IP checksum is wrong" : null);
        byte[] body = packet.body();
        if (packet.fragmentOffset() > 0 || hasMoreFragments) {
            fragment(packet, frame, out);
        } else if (packet.protocol() == IpPacket.ICMP
                && body.length >= ICMP_HEADER + HEADER
                && IcmpError.isError(body[0])) {
            icmp(packet, frame, out);
        } else if (frame.isOnAir()) {
            out.report(
                    frame,
                    new Event.Other(packet.protocol() == IpPacket.ICMP ? "ICMP" : "IP protocol " + packet.protocol()));
        } else if (packet.protocol() != IpPacket.TCP || !readPages(frame, out)) {
            out.passOver(InputStatistics.UNRELATED);
        }
    }

    private static Event.Parties parties(IpPacket packet, Network network) {
        return new Event.Parties(network.target(packet.source()), network.target(packet.destination()), 0);
    }

    static boolean involvesRadio(IpPacket packet, Network network) {
        return network.contains(packet.source()) || network.contains(packet.destination());
    }

    /** The destination port of a UDP datagram, if that much of it is there; otherwise 0. */
    private static int portOf(IpPacket packet) {
        boolean hasPort =
                packet.protocol() == IpPacket.UDP && packet.fragmentOffset() == 0 && packet.body().length >= 4;
        return hasPort ? WireReader.number(packet.body(), 2, 2) : 0;
    }

    private static void fragment(IpPacket packet, Frame frame, Dissection out) {
        boolean isRadiosDatagram = packet.protocol() == IpPacket.UDP && involvesRadio(packet, out.network());
        if (frame.isOnAir() || isRadiosDatagram || DissectorTable.isRadioPort(portOf(packet))) {
            out.report(frame, new Event.Other("IP fragment"));
        } else {
            out.passOver(InputStatistics.UNRELATED);
        }
    }

    private static void icmp(IpPacket packet, Frame frame, Dissection out) {
        byte[] body = packet.body();
        var error = new IcmpError(body[0] & 255, body[1] & 255);
        out.fields().add("ICMP type and code", Arrays.copyOf(body, 2), error.meaning());
        try {
            IpPacket quoted = IpPacket.decode(Arrays.copyOfRange(body, ICMP_HEADER, body.length), out.fields());
            int port = portOf(quoted);
            boolean isPing = quoted.protocol() == IpPacket.ICMP && out.network().contains(quoted.destination());
            if (frame.isOnAir() || DissectorTable.isRadioPort(port) || isPing) {
                boolean isRight = packet.missing() > 0 || Ipv4.checksum(body, 0, body.length, 0) == 0;
                Frame failed = frame.inner(body, parties(quoted, out.network()).withPort(port));
                out.report(failed.warn(isRight ? null : "the ICMP checksum is wrong"), new Event.Icmp(error));
            }
        } catch (MalformedException e) {
            out.fields().add("quoted packet", body, e.getMessage());
        }
    }

    /** Pages may go through a terminal server. Only those within one TCP segment are found. Returns whether any was. */
    private static boolean readPages(Frame frame, Dissection out) {
        byte[] segment = frame.bytes();
        if (segment.length <= TCP_HEADER) {
            return false;
        }
        Dissector pages = out.table().of(Layer.TMP).dissector();
        int start = Math.max(TCP_HEADER, (segment[12] >> 4 & 15) * 4);
        int at = start;
        while (at < segment.length) {
            int end = at + pages.probe(segment, at, segment.length);
            if (end == at || end > segment.length) {
                break;
            }
            out.dissect(pages, frame.inner(Arrays.copyOfRange(segment, at, end)));
            at = end;
        }
        return at > start;
    }
}
