package tms.air;

import java.nio.ByteBuffer;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/**
 * A burst as hotspots carry it over UDP, in the Homebrew protocol.
 *
 * @param counter counts packets, modulo 256
 * @param call who calls whom
 * @param repeater the hotspot's ID
 * @param slot 1 or 2
 * @param type the frame type and data type: the low six bits of the flags
 * @param stream the same for the packets of one transmission, though preambles may have their own
 * @param burst the 33 bytes
 */
public record Dmrd(int counter, Call call, int repeater, int slot, int type, int stream, byte[] burst) {
    /** The size without the optional BER and RSSI. */
    public static final int SHORT_SIZE = 53;

    public static final int SIZE = 55;

    private static final int MAGIC = 0x444D5244;
    private static final int DATA = 0x20;

    public static Dmrd of(int counter, Call call, int repeater, int slot, int stream, Burst burst) {
        return new Dmrd(counter, call, repeater, slot, DATA | burst.dataType(), stream, burst.encode());
    }

    /** Whether "DMRD" stands at a place. */
    public static boolean startsAt(byte[] bytes, int at) {
        return at + 4 <= bytes.length && WireReader.number(bytes, at, 4) == MAGIC;
    }

    public boolean isData() {
        return (type & 0x30) == DATA;
    }

    public byte[] encode() {
        return ByteBuffer.allocate(SIZE)
                .putInt(MAGIC)
                .putInt(counter << 24 | call.source())
                .putShort((short) (call.destination() >> 8))
                .put((byte) call.destination())
                .putInt(repeater)
                .put((byte) ((slot == 2 ? 0x80 : 0) | (call.group() ? 0 : 0x40) | type))
                .putInt(stream)
                .put(burst)
                .array();
    }

    public static Dmrd decode(byte[] bytes, Fields fields) throws MalformedException {
        var in = new WireReader(bytes, fields);
        if (in.number("signature", 4) != MAGIC || (bytes.length != SHORT_SIZE && bytes.length != SIZE)) {
            throw in.fault("a DMRD packet starts with DMRD and has 53 or 55 bytes; this has " + bytes.length);
        }
        in.label("DMRD");
        int counter = in.labelled("counter", 1);
        int source = in.labelled("source", 3);
        int destination = in.labelled("destination", 3);
        int repeater = in.labelled("repeater", 4);
        int flags = in.number("flags", 1);
        int slot = (flags >> 7) + 1;
        boolean group = (flags & 0x40) == 0;
        in.label(group ? "group call on slot " : "private call on slot ", slot);
        int stream = in.labelled("stream ID", 4);
        return new Dmrd(
                counter,
                new Call(source, destination, group),
                repeater,
                slot,
                flags & 0x3F,
                stream,
                in.bytes("burst", Burst.SIZE));
    }
}
