package tms.decode.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.MalformedException;

/** Reads the blocks of a pcapng file, whose first four bytes are gone. */
final class PcapNg {
    static final int SECTION = 0x0A0D0D0A;

    static final int BYTE_ORDER = 0x1A2B3C4D;
    private static final int INTERFACE = 1;
    private static final int OLD_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int PACKET = 6;
    private static final int MAX_INTERFACES = 0x10000;

    private final InputStream in;
    private final PacketSink sink;
    private final List<Interface> interfaces = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    private record Interface(int linkType, long ticksPerSecond, long offsetSeconds) {
        @Nullable
        Instant time(long ticks) {
            long seconds = Long.divideUnsigned(ticks, ticksPerSecond) + offsetSeconds;
            long nanos = Math.round(Long.remainderUnsigned(ticks, ticksPerSecond) * (1e9 / (double) ticksPerSecond));
            if (seconds < 0 || seconds >= 1L << 37) {
                return null;
            }
            return Instant.ofEpochSecond(seconds, nanos);
        }
    }

    PcapNg(InputStream in, PacketSink sink) {
        this.in = in;
        this.sink = sink;
    }

    void read() throws IOException, MalformedException {
        section();
        for (ByteBuffer start = Pcap.next(in, 4, order); start != null; start = Pcap.next(in, 4, order)) {
            int type = start.getInt();
            if (type == SECTION) {
                section();
                continue;
            }
            int length = Pcap.bytes(in, 4, order).getInt();
            if ((length >= 0 && length < 12) || length % 4 != 0) {
                throw damaged();
            } else if (type != INTERFACE && type != PACKET && type != OLD_PACKET && type != SIMPLE_PACKET) {
                skip(Integer.toUnsignedLong(length) - 8); // such a block, with keys or names, may be of any size
                continue;
            }
            try {
                block(type, Pcap.bytes(in, length - 8, order).limit(length - 12));
            } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
                throw damaged();
            }
        }
    }

    private void section() throws IOException, MalformedException {
        ByteBuffer start = Pcap.bytes(in, 8, ByteOrder.BIG_ENDIAN);
        if (start.getInt(4) == BYTE_ORDER) {
            order = ByteOrder.BIG_ENDIAN;
        } else {
            order = ByteOrder.LITTLE_ENDIAN;
        }
        if (start.order(order).getInt(4) != BYTE_ORDER || start.getInt(0) < 28) {
            throw damaged();
        }
        skip(start.getInt(0) - 12);
        interfaces.clear();
    }

    /** By reading, since a pipe cannot seek. */
    private void skip(long size) throws IOException, MalformedException {
        for (long left = size; left > 0; left -= 1 << 16) {
            Pcap.bytes(in, (int) Math.min(left, 1 << 16), order);
        }
    }

    private void block(int type, ByteBuffer body) throws MalformedException {
        if (type == INTERFACE && interfaces.size() < MAX_INTERFACES) {
            interfaces.add(describe(body));
        } else if (type == PACKET || type == OLD_PACKET || type == SIMPLE_PACKET) {
            int index = 0;
            if (type == PACKET) {
                index = body.getInt(0);
            } else if (type == OLD_PACKET) {
                index = body.getShort(0) & 0xFFFF;
            }
            int start = type == SIMPLE_PACKET ? 4 : 20;
            int size;
            if (type == SIMPLE_PACKET) {
                size = Math.min(body.getInt(0), body.limit() - start);
            } else {
                size = body.getInt(12);
            }
            if (index < 0 || index >= interfaces.size() || size < 0 || size > body.limit() - start) {
                throw damaged();
            }
            Interface from = interfaces.get(index);
            Instant time = null;
            if (type != SIMPLE_PACKET) {
                time = from.time((long) body.getInt(4) << 32 | Integer.toUnsignedLong(body.getInt(8)));
            }
            byte[] frame = new byte[size];
            body.get(start, frame);
            LinkTypes.deliver(from.linkType, frame, time, sink);
        }
    }

    private static Interface describe(ByteBuffer body) {
        long ticksPerSecond = 1_000_000;
        long offset = 0;
        for (int at = 8; at + 4 <= body.limit(); at += 4 + (((body.getShort(at + 2) & 0xFFFF) + 3) & ~3)) {
            if (body.getShort(at) == 9) { // the resolution: a negative power of ten, or with the top bit, of two
                int power = body.get(at + 4);
                ticksPerSecond = (long) Math.pow(power < 0 ? 2 : 10, power & 0x7F);
            } else if (body.getShort(at) == 14) {
                offset = body.getLong(at + 4);
            }
        }
        return new Interface(body.getShort(0) & 0xFFFF, ticksPerSecond, offset);
    }

    private static MalformedException damaged() {
        return new MalformedException(0, "the pcapng file is damaged: a block's lengths do not add up");
    }
}
