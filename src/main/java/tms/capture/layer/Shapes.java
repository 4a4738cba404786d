package tms.capture.layer;

import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Dmrd;
import tms.protocol.IpPacket;
import tms.protocol.Ipv4;
import tms.protocol.WireReader;

/** Tells the layer and the length of a frame from its first bytes. */
public final class Shapes {
    /** Where IP starts: bare, or after loopback, Ethernet, Linux cooked, one VLAN tag, cooked v2, or two tags. */
    private static final int[] IP_OFFSETS = {0, 4, 14, 16, 18, 20, 22};

    private final ForeignProtocol foreign;

    /**
     * A frame's layer and extent.
     *
     * @param layer the layer
     * @param skip the size of the link header before it
     * @param length its size with that header, which may be more than is there
     * @param sure whether it has a signature that other data is unlikely to have by chance
     */
    public record Shape(Layer layer, int skip, int length, boolean sure) {
        /** Whether the frame takes whatever follows it: it has no size of its own, or may be padded. */
        public boolean openEnded() {
            return layer == Layer.DMR_STANDARD || layer == Layer.IP;
        }

        /** Whether this many bytes are the frame, and no more than it may take. */
        public boolean isWholeIn(int size) {
            return length == size || (openEnded() && length < size);
        }
    }

    Shapes(ForeignProtocol foreign) {
        this.foreign = foreign;
    }

    @Nullable
    public Shape at(byte[] bytes, int at, int end) {
        int left = end - at;
        if (left < 3) {
            return null;
        }
        int declared = WireReader.number(bytes, at, 2) + 2;
        boolean text = isText(bytes, at, end);
        if (text && declared == left) {
            return new Shape(Layer.TMS, 0, declared, true);
        }
        Shape signed = bySignature(bytes, at, end);
        if (signed != null) {
            return signed;
        }
        boolean control = (bytes[at + 2] & 0x10) != 0 && declared >= 3 && declared <= 64;
        if (text || declared == left || (control && declared < left && isControl(bytes, at))) {
            return new Shape(Layer.TMS, 0, declared, text || (control && isControl(bytes, at)));
        }
        if (left >= 4 && WireReader.number(bytes, at, 4) == 0x000D000A) {
            return new Shape(Layer.DMR_STANDARD, 0, left + left % 2, true);
        }
        return control && declared > left && isControl(bytes, at) ? new Shape(Layer.TMS, 0, declared, false) : null;
    }

    private @Nullable Shape bySignature(byte[] bytes, int at, int end) {
        int left = end - at;
        if (left >= 4 && Dmrd.startsAt(bytes, at)) {
            boolean brief = left == Dmrd.SHORT_SIZE || (left > Dmrd.SIZE && Dmrd.startsAt(bytes, at + Dmrd.SHORT_SIZE));
            return new Shape(Layer.DMRD, 0, brief ? Dmrd.SHORT_SIZE : Dmrd.SIZE, true);
        }
        if (left >= Burst.SIZE && Burst.hasSync(bytes, at)) {
            return new Shape(Layer.BURSTS, 0, Burst.SIZE, true);
        }
        for (int skip : IP_OFFSETS) {
            if (isIp(bytes, at, skip, end)) {
                return new Shape(Layer.IP, skip, skip + WireReader.number(bytes, at + skip + 2, 2), true);
            }
        }
        if (left >= Block.SIZE && Block.kindAt(bytes, at) != Block.Kind.DATA) {
            return new Shape(Layer.BLOCKS, 0, Block.SIZE, true);
        }
        int length = foreign.length(bytes, at, end);
        return length > 0 ? new Shape(Layer.TMP, 0, length, true) : null;
    }

    /** A size that a datagram can have, a text's first header, and where there is room, its sequence headers. */
    private static boolean isText(byte[] bytes, int at, int end) {
        if (end - at < 4 || (bytes[at] & 255) > 0x10 || (bytes[at + 2] & 0x9F) != 0x80) {
            return false;
        }
        int headers = at + 4 + (bytes[at + 3] & 255);
        if (headers + 2 > at + 2 + WireReader.number(bytes, at, 2)) {
            return false;
        }
        return headers + 2 > end
                ? bytes[at] == 0 && (bytes[at + 2] & 0x20) != 0 && bytes[at + 3] >= 0 && bytes[at + 3] <= 32
                : bytes[headers] < 0 && (bytes[headers + 1] & 0x1F) == 4;
    }

    /** The first headers that TMS and ARS control PDUs really have, with sizes to match. */
    private static boolean isControl(byte[] bytes, int at) {
        int size = WireReader.number(bytes, at, 2);
        return switch (bytes[at + 2] & 255) {
            case 0x31, 0x74, 0x3F -> size <= 2;
            case 0x1F, 0x5F, 0x9F, 0xBF, 0xDF, 0xFF, 0xD0 -> size >= 2 && size <= 24;
            case 0xF0, 0xF5 -> size >= 3;
            default -> false;
        };
    }

    /** The checksum may be wrong in a capture on the sending host, so the header's other fields must do. */
    private static boolean isIp(byte[] bytes, int at, int skip, int end) {
        int ip = at + skip;
        if (end - ip < 4 || bytes[ip] >> 4 != 4 || (bytes[ip] & 15) < 5) {
            return false;
        }
        boolean announced = switch (skip) {
            case 0 -> true;
            case 4 -> Integer.bitCount(WireReader.number(bytes, at, 4)) == 1 && (bytes[at] == 2 || bytes[at + 3] == 2);
            default -> WireReader.number(bytes, skip == 20 ? at : ip - 2, 2) == 0x0800;
        };
        if (!announced || WireReader.number(bytes, ip + 2, 2) < 20) {
            return false;
        }
        if (skip > 0 || end - ip < 10) {
            return skip > 0 || (bytes[ip] == 0x45 && bytes[ip + 2] >= 0 && bytes[ip + 2] < 6 && bytes[ip + 3] != 0);
        }
        int protocol = bytes[ip + 9];
        return (protocol == IpPacket.UDP || protocol == IpPacket.ICMP || protocol == IpPacket.TCP)
                || (end - ip >= 20 && Ipv4.checksum(bytes, ip, ip + 20, 0) == 0);
    }
}
