package tms.protocol;

import java.nio.ByteBuffer;

/** A UDP datagram with its addresses. */
public record UdpPacket(int source, int sourcePort, int destination, int port, byte[] payload) {
    /** The size of the IP and UDP headers together. */
    public static final int HEADERS = 28;

    /** Radios send texts with this TTL, and do not transmit one below 2. */
    public static final int TTL = 64;

    public UdpPacket {
        if (sourcePort >>> 16 != 0 || port >>> 16 != 0 || payload.length > 0xFFFF - 8) {
            throw new IllegalArgumentException("a port or the payload is too large for UDP");
        }
    }

    /** The whole IPv4 packet, with both checksums. */
    public byte[] encode(int id, Service service) {
        int size = HEADERS + payload.length;
        var out = ByteBuffer.allocate(size);
        out.put((byte) 0x45)
                .put((byte) service.tos())
                .putShort((short) size)
                .putShort((short) id)
                .putShort((short) 0);
        out.put((byte) TTL)
                .put((byte) IpPacket.UDP)
                .putShort((short) 0)
                .putInt(source)
                .putInt(destination);
        out.putShort((short) sourcePort).putShort((short) port).putShort((short) (size - 20));
        out.putShort((short) 0).put(payload);
        int checksum = Ipv4.checksum(out.array(), 20, size, pseudoHeader(source, destination, size - 20));
        out.putShort(26, (short) (checksum == 0 ? 0xFFFF : checksum));
        return out.putShort(10, (short) Ipv4.checksum(out.array(), 0, 20, 0)).array();
    }

    /** Reads the datagram in a packet. The payload is what is there, even if the packet was cut short. */
    public static UdpPacket decode(IpPacket packet, Fields fields) throws MalformedException {
        var in = new WireReader(packet.body(), fields);
        int sourcePort = in.labelled("source port", 2);
        int port = in.labelled("destination port", 2);
        int length = in.number("UDP length", 2);
        in.label("bytes with this header: ", length);
        if (length < 8) {
            throw in.fault("the UDP length " + length + " is less than the header's");
        }
        in.skip("UDP checksum", 2);
        if (fields.wanted()) {
            in.label(checksumOk(packet) ? "right, or not set" : "wrong");
        }
        byte[] payload = in.bytes("payload", Math.min(length - 8, in.remaining()));
        return new UdpPacket(packet.source(), sourcePort, packet.destination(), port, payload);
    }

    /** Whether the datagram in a packet has a right checksum, or none. */
    public static boolean checksumOk(IpPacket packet) {
        byte[] body = packet.body();
        int pseudoHeader = pseudoHeader(packet.source(), packet.destination(), body.length);
        return body.length >= 8
                && (WireReader.number(body, 6, 2) == 0 || Ipv4.checksum(body, 0, body.length, pseudoHeader) == 0);
    }

    private static int pseudoHeader(int source, int destination, int length) {
        return (source >>> 16)
                + (source & 0xFFFF)
                + (destination >>> 16)
                + (destination & 0xFFFF)
                + IpPacket.UDP
                + length;
    }
}
