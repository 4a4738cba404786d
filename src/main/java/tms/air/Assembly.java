package tms.air;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.WireReader;

/** The blocks of one header, as they come in. */
final class Assembly<T> {
    final Header header;
    final T origin;
    /** Motorola's own header, or the one that announces encryption. It counts as the first block. */
    byte @Nullable [] second;

    int corrected;

    private final TreeMap<Integer, byte[]> blocks = new TreeMap<>();
    private int awaited;
    private int seen;
    private int size;
    private int failedCrcs;

    Assembly(Header header, T origin, int corrected) {
        this.header = header;
        this.origin = origin;
        this.corrected = corrected;
        this.awaited = header.blocks();
    }

    /** Expects the blocks of a selective retry. */
    void resume(Header retry) {
        awaited = retry.blocks();
        seen = 0;
    }

    /** Whether as many blocks have come as the latest header announced. */
    boolean ended() {
        return awaited <= 0;
    }

    /** Whether a block of this size can be the next. */
    boolean fits(int blockSize) {
        return size == 0 ? blockSize % 6 == 0 || header.confirmed() : blockSize == size;
    }

    /** It may have travelled as a header or as data, so only its format and CRC count. */
    boolean takesAsSecondHeader(Block block) {
        byte[] bytes = block.bytes();
        return seen == 0
                && (bytes[0] & 15) == Header.PROPRIETARY
                && Block.of(bytes).kind() == Block.Kind.HEADER;
    }

    void add(Block block, Fields fields) {
        byte[] bytes = block.bytes();
        boolean isSecond = takesAsSecondHeader(block);
        corrected += block.corrected();
        awaited--;
        seen++;
        if (isSecond) {
            second = bytes;
            fields.add("second header", bytes, "proprietary; CRC right");
            return;
        }
        size = bytes.length;
        if (!header.confirmed() || size % 6 != 0) {
            blocks.put(firstMissing(), bytes);
            fields.add("data block", bytes, "");
            return;
        }
        int serial = (bytes[0] & 255) >> 1;
        boolean right = Crc.crc9(bytes) == (WireReader.number(bytes, 0, 2) & 0x1FF);
        if (right) {
            blocks.put(serial, Arrays.copyOfRange(bytes, 2, size));
        } else {
            failedCrcs++;
        }
        if (fields.wanted()) {
            fields.add("data block", bytes, "serial " + serial + ", CRC-9 " + (right ? "right" : "wrong"));
        }
    }

    private int firstMissing() {
        int serial = blocks.isEmpty() || blocks.lastKey() == blocks.size() - 1 ? blocks.size() : 0;
        while (blocks.containsKey(serial)) {
            serial++;
        }
        return serial;
    }

    private int needed() {
        return header.blocks() - (second == null ? 0 : 1);
    }

    boolean complete() {
        return firstMissing() >= needed();
    }

    /** Whether a later, whole transmission is this one again. */
    boolean isRepeatedBy(Assembly<T> later) {
        for (Map.Entry<Integer, byte[]> block : blocks.entrySet()) {
            if (!Arrays.equals(block.getValue(), later.blocks.get(block.getKey()))) {
                return false;
            }
        }
        return header.blocks() == later.header.blocks() && header.packetNumber() == later.header.packetNumber();
    }

    /** The data that is there, in order, with padding and CRC-32. */
    byte[] data() {
        var out = new ByteArrayOutputStream(blocks.size() * size);
        for (byte[] block : blocks.headMap(Math.max(0, needed())).values()) {
            out.writeBytes(block);
        }
        return out.toByteArray();
    }

    String shortfall() {
        String count = blocks.headMap(Math.max(0, needed())).size() + " of " + needed() + " blocks";
        return failedCrcs == 0
                ? "the transmission is unfinished: " + count + " came"
                : "the CRC-9 failed on " + failedCrcs + " of the blocks, and no retry made up for it: " + count
                        + " are good";
    }
}
