package tms.air;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Port;

/** Confirmed blocks whose header was missed. Their serial numbers order them, and the CRC-32 in the last proves them whole. */
final class NumberedBlocks {

    private final Map<Integer, byte[]> bySerial = new HashMap<>();

    /** Returns the message once this block completes it, and otherwise null. */
    @Nullable
    Content add(byte[] block) {
        var confirmed = new ConfirmedBlock(block);
        if (!ConfirmedBlock.isWholeSize(block.length) || !confirmed.isIntact()) {
            return null;
        }
        int serial = confirmed.serial();
        byte[] earlier = bySerial.get(serial);
        if (earlier != null && !Arrays.equals(earlier, confirmed.data())) {
            bySerial.clear(); // another transmission has begun
        }
        bySerial.put(serial, confirmed.data());
        var joined = new ByteArrayOutputStream();
        for (int next = 0; bySerial.containsKey(next); next++) {
            joined.writeBytes(bySerial.get(next));
        }
        byte[] data = joined.toByteArray();
        if (!Crc.endsWithCrc32(data)) {
            return null;
        }
        bySerial.clear();
        return content(Arrays.copyOf(data, data.length - Crc.SIZE_32));
    }

    void clear() {
        bySerial.clear();
    }

    /** Only the header told how much padding there is, and which kind of packet. */
    private static Content content(byte[] padded) {
        int length = Evidence.length(padded);
        if (length > 0 && length <= padded.length) {
            return new Content.Ip(Arrays.copyOf(padded, length));
        }
        try {
            Content.Udp udp = CompressedHeader.decode(padded, Fields.NONE);
            if (udp.port() != 0) {
                return new Content.Udp(udp.sourcePort(), udp.port(), withoutPadding(udp));
            }
        } catch (MalformedException e) {
            // It is too short for that header.
        }
        return new Content.Opaque("data of an unknown kind", padded);
    }

    /** The readers of all payloads pass over zeros at the end, but a text must not be left with half a character. */
    private static byte[] withoutPadding(Content.Udp udp) {
        byte[] payload = udp.payload();
        return udp.port() == Port.DMR_STANDARD.number() ? Arrays.copyOf(payload, payload.length & ~1) : payload;
    }
}
