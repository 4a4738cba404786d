package tms.protocol;

/**
 * An IPv4 packet.
 *
 * @param source the sender's address
 * @param destination the receiver's address
 * @param protocol what the body is, such as {@link #UDP}
 * @param body what follows the header
 * @param missing how many bytes of the body were cut off
 * @param fragmentOffset where the body belongs in a fragmented packet, otherwise 0
 * @param checksumOk whether the header's checksum is right
 */
public record IpPacket(
        int source, int destination, int protocol, byte[] body, int missing, int fragmentOffset, boolean checksumOk) {
    public static final int ICMP = 1;
    public static final int TCP = 6;
    public static final int UDP = 17;

    /** Reads a packet, which may be cut short or followed by padding. */
    public static IpPacket decode(byte[] bytes, Fields fields) throws MalformedException {
        var in = new WireReader(bytes, fields);
        int first = in.number("IP version", 1);
        int headerSize = (first & 15) * 4;
        if (first >> 4 != 4 || headerSize < 20) {
            throw in.fault("this is not an IPv4 header");
        }
        in.label("IPv4; bytes of header: ", headerSize);
        in.label("service ", in.number("TOS", 1));
        int length = in.number("IP length", 2);
        in.label("bytes in all: ", length);
        if (length < headerSize) {
            throw in.fault("the IP length " + length + " is less than the header's");
        }
        in.labelled("IP ID", 2);
        int fragmentOffset = (in.number("fragment", 2) & 0x1FFF) * 8;
        in.label("offset ", fragmentOffset);
        in.labelled("TTL", 1);
        int protocol = in.number("protocol", 1);
        in.label(
                switch (protocol) {
                    case UDP -> "UDP";
                    case ICMP -> "ICMP";
                    default -> "not UDP";
                });
        in.skip("IP checksum", 2);
        boolean checksumOk = bytes.length >= headerSize && Ipv4.checksum(bytes, 0, headerSize, 0) == 0;
        in.label(checksumOk ? "right" : "wrong");
        int source = address(in, "source", fields);
        int destination = address(in, "destination", fields);
        in.skip("IP options", headerSize - 20);
        byte[] body = in.bytes("body", Math.min(length - headerSize, in.remaining()));
        int missing = length - headerSize - body.length;
        return new IpPacket(source, destination, protocol, body, missing, fragmentOffset, checksumOk);
    }

    private static int address(WireReader in, String name, Fields fields) throws MalformedException {
        int address = in.number(name, 4);
        if (fields.wanted()) {
            in.label(Ipv4.format(address));
        }
        return address;
    }
}
