package tms.decode.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** Reads pcap and pcapng in either byte order, and writes pcap. */
public final class Pcap {
    private static final int MICROSECONDS = 0xA1B2C3D4;
    private static final int NANOSECONDS = 0xA1B23C4D;
    private static final int RAW_IP = 101;
    private static final int LONGEST_PACKET = 1 << 20;

    private Pcap() {}

    /** A capture of raw IP. Its packets are at time 0, so that the same ones always give the same file. */
    public static byte[] of(List<byte[]> packets) {
        var out = ByteBuffer.allocate(24
                        + packets.stream()
                                .mapToInt(packet -> 16 + packet.length)
                                .sum())
                .order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(MICROSECONDS)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(0xFFFF)
                .putInt(RAW_IP);
        packets.forEach(packet ->
                out.putLong(0).putInt(packet.length).putInt(packet.length).put(packet));
        return out.array();
    }

    public static boolean startsAt(byte[] bytes, int at, int end) {
        int magic = end - at < 4 ? 0 : WireReader.number(bytes, at, 4);
        return magic == PcapNg.SECTION || isMagic(magic) || isMagic(Integer.reverseBytes(magic));
    }

    /** Among other bytes a magic number is too little, so this also asks for pcap's version or pcapng's byte-order mark. */
    public static boolean hasHeaderAt(byte[] bytes, int at, int end) {
        if (end - at < 12 || !startsAt(bytes, at, end)) {
            return false;
        }
        int version = WireReader.number(bytes, at + 4, 2);
        int mark = WireReader.number(bytes, at + 8, 4);
        if (WireReader.number(bytes, at, 4) != PcapNg.SECTION) {
            return version == 2 || version == 2 << 8;
        }
        return mark == PcapNg.BYTE_ORDER || Integer.reverseBytes(mark) == PcapNg.BYTE_ORDER;
    }

    private static boolean isMagic(int magic) {
        return magic == MICROSECONDS || magic == NANOSECONDS;
    }

    public static void read(InputStream in, PacketSink sink) throws IOException, MalformedException {
        int magic = bytes(in, 4, ByteOrder.BIG_ENDIAN).getInt();
        if (magic == PcapNg.SECTION) {
            new PcapNg(in, sink).read();
        } else {
            readClassic(in, magic, sink);
        }
    }

    private static void readClassic(InputStream in, int magic, PacketSink sink) throws IOException, MalformedException {
        ByteOrder order = isMagic(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        long unit;
        if (magic == NANOSECONDS || Integer.reverseBytes(magic) == NANOSECONDS) {
            unit = 1;
        } else {
            unit = 1000;
        }
        int linkType = bytes(in, 20, order).getInt(16) & 0xFFFF;
        if (!LinkTypes.isKnown(linkType)) {
            throw new MalformedException(
                    20,
                    "the capture's link type " + linkType + " is none of Ethernet, raw IP, loopback and Linux cooked");
        }
        for (ByteBuffer header = next(in, 16, order); header != null; header = next(in, 16, order)) {
            var time = Instant.ofEpochSecond(
                    Integer.toUnsignedLong(header.getInt()), Integer.toUnsignedLong(header.getInt()) * unit);
            LinkTypes.deliver(linkType, bytes(in, header.getInt(), order).array(), time, sink);
        }
    }

    /** Like {@link #bytes}, but the input may end before them. */
    static @Nullable ByteBuffer next(InputStream in, int size, ByteOrder order) throws IOException, MalformedException {
        byte[] bytes = new byte[size];
        int count = in.readNBytes(bytes, 0, size);
        if (count > 0 && count < size) {
            throw cutShort();
        }
        if (count == 0 && size > 0) {
            return null;
        }
        return ByteBuffer.wrap(bytes).order(order);
    }

    static ByteBuffer bytes(InputStream in, int size, ByteOrder order) throws IOException, MalformedException {
        if (size < 0 || size > LONGEST_PACKET) {
            throw new MalformedException(
                    0,
                    "the capture has a packet of " + Integer.toUnsignedString(size)
                            + " bytes, and the limit is 1 MiB; the file may be damaged");
        }
        ByteBuffer bytes = next(in, size, order);
        if (bytes == null) {
            throw cutShort();
        }
        return bytes;
    }

    private static MalformedException cutShort() {
        return new MalformedException(0, "the capture is cut short in the middle of a packet");
    }
}
