package tms.air;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/** For the logs of receivers, which show a packet without some of its checksums. */
public final class LoggedPackets {
    /** Stands for the SAP of a header whose log does not tell it. */
    public static final int UNKNOWN_SAP = 15;

    private LoggedPackets() {}

    /** The data header with these first ten bytes, and a right CRC. */
    public static Block header(byte[] withoutCrc) {
        return new Block(Block.Kind.HEADER, Crc.seal(Arrays.copyOf(withoutCrc, Block.SIZE), Crc.HEADER_MASK), 0);
    }

    /**
     * Reads a packet that the receiver has checked already.
     *
     * @param header the first ten bytes of its header
     * @param second the first ten bytes of its second header, if it has one
     * @param data its data, without serial numbers, padding and CRC-32
     */
    public static <T> Transmission<T> read(
            byte[] header, byte @Nullable [] second, byte[] data, Fields fields, T origin) {
        var assembly = new Assembly<>(new DataHeader(header(header).bytes()), origin, 0);
        if (second != null) {
            assembly.second = header(second).bytes();
        }
        Content content;
        try {
            if (Unpacker.isEncrypted(assembly)) {
                content = new Content.Opaque("encrypted data", data);
            } else {
                content = Unpacker.content(assembly, Unpacker.withLead(assembly, data), fields);
            }
        } catch (MalformedException e) {
            content = new Content.Damaged(e.getMessage(), data);
        }
        return new Transmission<>(assembly.header.call(), content, 0, null, origin);
    }
}
