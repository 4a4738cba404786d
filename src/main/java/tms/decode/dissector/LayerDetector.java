package tms.decode.dissector;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Burst;
import tms.decode.event.ForeignProtocol;
import tms.position.NmeaSentence;
import tms.protocol.IpPacket;
import tms.protocol.Ipv4;
import tms.protocol.Pdu;
import tms.protocol.WireReader;

/** Tells the layer and the length of a frame from its first bytes. */
public final class LayerDetector {
    /** An Ethernet frame is padded to this size. */
    public static final int MIN_ETHERNET = 60;

    /** Where IP starts: bare, or after loopback, Ethernet, Linux cooked, one VLAN tag, cooked v2, or two tags. */
    private static final int[] IP_OFFSETS = {0, 4, 14, 16, 18, 20, 22};

    static final int UDP_HEADER = 8;

    private final ForeignProtocol foreign;
    private final Wrappers wrappers;

    /**
     * A frame's layer and extent.
     *
     * @param layer the layer; none for a wrapper's packet
     * @param wrapper that wrapper
     * @param skip the size of the link header before it
     * @param length its size with that header, which may be more than is there
     * @param sure whether it has a signature that other data is unlikely to have by chance
     */
    public record Shape(@Nullable Layer layer, @Nullable Wrapper wrapper, int skip, int length, boolean sure) {
        Shape(Layer layer, int skip, int length, boolean sure) {
            this(layer, null, skip, length, sure);
        }

        /** Whether the frame holds further frames, one of which may start a line of its own. */
        public boolean isOuter() {
            return layer == Layer.IP || layer == null;
        }
        /**
         * Whether some line of a long dump is likely to start so by chance: with a line break, or with a right CRC-16.
         */
        public boolean isWeakInDump() {
            return layer == Layer.DMR_STANDARD || layer == Layer.BLOCKS;
        }

        /** Whether the frame takes whatever follows it: it has no size of its own, or may be padded. */
        public boolean openEnded() {
            return layer == Layer.DMR_STANDARD || layer == Layer.IP;
        }

        /** Whether this many bytes are the frame, and no more than it may take. */
        public boolean isWholeIn(int size) {
            return length == size || (openEnded() && length < size);
        }
    }

    LayerDetector(ForeignProtocol foreign, Wrappers wrappers) {
        this.wrappers = wrappers;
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
        if (!text && left >= 4 && WireReader.number(bytes, at, 4) == 0x000D000A) {
            return new Shape(Layer.DMR_STANDARD, 0, left + left % 2, true);
        } else if (text || declared == left || (control && declared < left && isControl(bytes, at))) {
            return new Shape(Layer.TMS, 0, declared, text || (control && isControl(bytes, at)));
        }
        if (control && declared > left && isControl(bytes, at)) {
            return new Shape(Layer.TMS, 0, declared, false);
        }
        return null;
    }

    public static boolean hasStandardPrefix(byte[] bytes) {
        return bytes.length >= 4 && WireReader.number(bytes, 0, 4) == 0x000D000A;
    }

    /** Whether the DMR Standard text in a range is still one that a person could have typed with some more bytes. */
    public boolean continuesText(byte[] bytes, int at, int end, byte[] more, boolean last) {
        int from = end - (end - at) % 2;
        byte[] rest = ByteBuffer.allocate(end - from + more.length)
                .put(bytes, from, end - from)
                .put(more)
                .array();
        return (!last || rest.length % 2 == 0)
                && WellFormed.text(new String(rest, 0, rest.length & ~1, UTF_16LE).replaceAll("\0+$", ""));
    }

    private @Nullable Shape bySignature(byte[] bytes, int at, int end) {
        int left = end - at;
        Wrapper wrapper = wrappers.at(bytes, at, end);
        if (wrapper != null) {
            return new Shape(null, wrapper, 0, wrapper.length(bytes, at, end), true);
        }
        if (left >= Burst.SIZE && Burst.hasSync(bytes, at)) {
            return new Shape(Layer.BURSTS, 0, Burst.SIZE, true);
        }
        for (int skip : IP_OFFSETS) {
            if (isIp(bytes, at, skip, end)) {
                return new Shape(Layer.IP, skip, skip + WireReader.number(bytes, at + skip + 2, 2), true);
            }
        }
        if (isUdp(bytes, at, end)) {
            return new Shape(Layer.UDP, 0, WireReader.number(bytes, at + 4, 2), true);
        }
        int lrrp = PositionEvents.provenLrrpLength(bytes, at, end);
        if (lrrp > 0) {
            return new Shape(Layer.LRRP, 0, lrrp, true);
        }
        int nmea = NmeaSentence.length(bytes, at, end);
        if (nmea > 0) {
            return new Shape(Layer.NMEA, 0, nmea, true);
        }
        if (left >= Block.SIZE && Block.kindAt(bytes, at) != Block.Kind.DATA) {
            return new Shape(Layer.BLOCKS, 0, Block.SIZE, true);
        }
        int length = foreign.length(bytes, at, end);
        if (length > 0) {
            return new Shape(Layer.TMP, 0, length, true);
        }
        return null;
    }

    /** A size that a datagram can have, a text's first header, and where there is room, its sequence headers. */
    static boolean isText(byte[] bytes, int at, int end) {
        if (end - at < 4 || (bytes[at] & 255) > 0x10 || (bytes[at + 2] & 0x1F) != 0) {
            return false;
        }
        int headers = at + 4 + (bytes[at + 3] & 255);
        if (headers + 2 > at + 2 + WireReader.number(bytes, at, 2)) {
            return false;
        }
        if (headers + 2 > end) {
            return bytes[at] == 0 && (bytes[at + 2] & 0xA0) == 0xA0 && bytes[at + 3] >= 0 && bytes[at + 3] <= 32;
        }
        // One library does not flag the headers, and then it takes the line break after them to be sure.
        boolean flagged = bytes[at + 2] < 0 && bytes[headers] < 0;
        return (bytes[headers + 1] & 0x1F) == 4
                && (flagged || (headers + 6 <= end && WireReader.number(bytes, headers + 2, 4) == 0x0D000A00));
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

    /** A header to or from a radio's port. Unless both ports are such, its length must be exact too. */
    private static boolean isUdp(byte[] bytes, int at, int end) {
        if (end - at <= UDP_HEADER) {
            return false;
        }
        boolean fromRadioPort = PacketDecoder.isRadioPort(WireReader.number(bytes, at, 2));
        boolean toRadioPort = PacketDecoder.isRadioPort(WireReader.number(bytes, at + 2, 2));
        int length = WireReader.number(bytes, at + 4, 2);
        if (fromRadioPort && toRadioPort) {
            return length > UDP_HEADER && length <= UDP_HEADER + Pdu.MAX_SIZE;
        }
        return (fromRadioPort || toRadioPort) && length == end - at;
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

    public boolean isFrameAt(byte[] bytes, int at) {
        Shape shape = at(bytes, at, bytes.length);
        return shape != null && shape.sure();
    }

    /** A frame takes what follows it unless that is a frame too: padding, or a wrong size, as its reader will tell. */
    int extent(Shape shape, byte[] bytes, int at) {
        int end = at + shape.length();
        int padded = at + MIN_ETHERNET;
        if (end >= bytes.length || shape.layer() == Layer.BLOCKS || isFrameAt(bytes, end)) {
            return Math.min(end, bytes.length) - at;
        }
        return (shape.skip() > 0 && end < padded && isFrameAt(bytes, padded) ? padded : bytes.length) - at;
    }
}
