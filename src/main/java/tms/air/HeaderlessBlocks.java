package tms.air;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Data blocks that no header has announced. They are one fault, unless they hold a packet that a checksum vouches for.
 */
final class HeaderlessBlocks<T> {
    private static final int MAX_SIZE = 127 * 24;
    private static final String MISSING = "no PDU, or blocks without a header: it is missing, or its CRC-16 failed";

    private final Consumer<Transmission<T>> sink;
    private final ByteArrayOutputStream packet = new ByteArrayOutputStream();
    private final NumberedBlocks numberedBlocks = new NumberedBlocks();
    private final byte[] first;
    private T origin;

    /** The bytes of serial number and CRC-9 before each block's data. */
    private int lead;

    private int corrected;
    private boolean reported;

    HeaderlessBlocks(Block first, T origin, boolean reported, Consumer<Transmission<T>> sink) {
        this.first = first.bytes();
        this.origin = origin;
        this.reported = reported;
        this.sink = sink;
    }

    void add(Block block, T from) {
        byte[] bytes = block.bytes();
        Content whole = numberedBlocks.add(bytes);
        if (whole != null) {
            corrected += block.corrected();
            report(whole, Evidence.CRC_32);
            return;
        }
        boolean numbered = Block.opensConfirmedData(bytes);
        boolean opensPacket =
                bytes[0] == 0x45 && (bytes[2] & 255) < 6 && Evidence.length(packet.toByteArray()) <= packet.size();
        if (numbered || opensPacket) {
            if (packet.size() > 0) {
                end(); // the packet before it came to nothing
                packet.reset();
            }
            lead = numbered ? ConfirmedBlock.LEAD : 0;
            origin = from;
            corrected = 0;
            reported = false;
        } else if (packet.size() == 0 || packet.size() > MAX_SIZE) {
            return;
        }
        packet.write(bytes, lead, bytes.length - lead);
        corrected += block.corrected();
        byte[] data = packet.toByteArray();
        int length = Evidence.length(data);
        if (Evidence.udpPacket(data) != null) {
            report(new Content.Ip(Arrays.copyOf(data, length)), Evidence.UDP);
        } else if (length > 0 && length <= data.length - Crc.SIZE_32 && Crc.endsWithCrc32(data)) {
            report(new Content.Ip(Arrays.copyOf(data, length)), Evidence.CRC_32);
        }
    }

    private void report(Content content, String evidence) {
        sink.accept(new Transmission<>(null, content, corrected, "the data header is missing; " + evidence, origin));
        packet.reset();
        numberedBlocks.clear();
        reported = true;
    }

    void end() {
        if (!reported) {
            reported = true;
            sink.accept(new Transmission<>(
                    null,
                    new Content.Damaged(MISSING, packet.size() > 0 ? packet.toByteArray() : first),
                    0,
                    null,
                    origin));
        }
    }
}
