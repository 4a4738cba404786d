package tms.air;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.IpPacket;
import tms.protocol.Ipv4;
import tms.protocol.MalformedException;
import tms.protocol.UdpPacket;
import tms.protocol.WireReader;

/**
 * Whether a checksum that covers a whole IP packet vouches for it, where a check around it has failed or is missing.
 */
final class Evidence {
    static final String CRC_32 = "the CRC-32 vouches for the content";
    static final String UDP = "the UDP checksum vouches for the content";

    private Evidence() {}

    /** The length of the packet that some data starts with, if its header is there and right; otherwise 0. */
    static int length(byte[] data) {
        return Ipv4.hasRightHeader(data, 0, data.length) ? WireReader.number(data, 2, 2) : 0;
    }

    /** The packet at the start of some data, if it is whole and has a UDP checksum that is set and right. */
    static byte @Nullable [] udpPacket(byte[] data) {
        int length = length(data);
        if (length < UdpPacket.HEADERS
                || length > data.length
                || data[9] != IpPacket.UDP
                || WireReader.number(data, 26, 2) == 0) {
            return null;
        }
        byte[] packet = Arrays.copyOf(data, length);
        try {
            if (UdpPacket.checksumOk(IpPacket.decode(packet, Fields.NONE))) {
                return packet;
            }
            return null;
        } catch (MalformedException e) {
            return null;
        }
    }
}
