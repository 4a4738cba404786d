package tms.air;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/** For the logs of receivers, which show a packet without its checksums. */
public final class LoggedPackets {
    private LoggedPackets() {}

    /**
     * Reads a packet that the receiver has checked already.
     *
     * @param second the first ten bytes of its second header, if it has one
     * @param data its data, without serial numbers, padding and CRC-32
     */
    public static <T> Transmission<T> read(
            DataHeader header, byte @Nullable [] second, byte[] data, Fields fields, T origin) {
        ProprietaryHeader proprietary =
                second == null ? null : new ProprietaryHeader(Arrays.copyOf(second, Block.SIZE));
        Content content;
        try {
            content = Unpacker.content(
                    header, proprietary, proprietary == null ? data : proprietary.before(data), fields);
        } catch (MalformedException e) {
            content = new Content.Damaged(e.getMessage(), data);
        }
        return new Transmission<>(header.call(), content, 0, null, origin);
    }
}
