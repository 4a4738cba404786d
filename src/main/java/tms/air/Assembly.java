package tms.air;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.WireReader;

/** The blocks of one header, as they come in. */
final class Assembly<T> {
    final DataHeader header;
    final T origin;
    /** Motorola's own header, or the one that announces encryption. It counts as the first block. */
    byte @Nullable [] second;

    int corrected;

    /** Whether the header's own CRC failed, as it does on a restricted-access system. */
    boolean headerCrcFailed;

    /** The serial numbers that the receiver has asked for, if its response was heard. */
    List<Integer> requested = List.of();

    /** The blocks of a selective retry that came without their serial numbers, and are not yet placed. */
    private final List<byte[]> resent = new ArrayList<>();

    /** The data of each good block, by its serial number. */
    private final Map<Integer, byte[]> blocks = new HashMap<>();

    /** The data of the first transmission as it came, whatever each block's CRC-9 said. */
    private final ByteArrayOutputStream asHeard = new ByteArrayOutputStream();

    private int firstMissing;
    private boolean resumed;
    private int awaited;
    private int seen;
    private int size;
    private int failedCrcs;

    Assembly(DataHeader header, T origin, int corrected) {
        this.header = header;
        this.origin = origin;
        this.corrected = corrected;
        this.awaited = header.blocks();
    }

    /** Expects the blocks of a selective retry. */
    void resume(DataHeader retry) {
        awaited = retry.blocks();
        resumed = true;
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

    /** A second header may have travelled as a header or as data, so only its format and CRC count. */
    boolean takesAsSecondHeader(Block block) {
        byte[] bytes = block.bytes();
        return seen == 0
                && (bytes[0] & 15) == DataHeader.PROPRIETARY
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
        if (!header.confirmed() || isUnnumbered()) {
            if (resumed) {
                resent.add(bytes);
            } else {
                put(firstMissing, bytes);
            }
            fields.add("data block", bytes, "");
            return;
        }
        int serial = (bytes[0] & 255) >> 1;
        boolean right = Crc.crc9(bytes) == (WireReader.number(bytes, 0, 2) & 0x1FF);
        asHeard.write(bytes, 2, resumed ? 0 : size - 2);
        if (right) {
            put(serial, Arrays.copyOfRange(bytes, 2, size));
        } else {
            failedCrcs++;
        }
        if (fields.wanted()) {
            fields.add("data block", bytes, "serial " + serial + ", CRC-9 " + (right ? "right" : "wrong"));
        }
    }

    /** Whether this is confirmed data from a log that leaves out each block's serial number and CRC-9. */
    boolean isUnnumbered() {
        return size % 6 != 0;
    }

    /** Puts the blocks of an unnumbered retry in their places. The predicate checks the CRC-32 of the whole data. */
    void placeResent(Predicate<byte[]> hasRightCrc) {
        if (resent.isEmpty()) {
            return;
        }
        List<byte[]> heard =
                IntStream.range(0, firstMissing).mapToObj(blocks::get).toList();
        List<byte[]> merged =
                new UnnumberedRetry(heard, resent, needed(), parts -> hasRightCrc.test(join(parts))).merge(requested);
        for (int serial = 0; serial < merged.size(); serial++) {
            put(serial, merged.get(serial));
        }
        resent.clear();
        requested = List.of();
    }

    private static byte[] join(List<byte[]> parts) {
        var out = new ByteArrayOutputStream();
        parts.forEach(out::writeBytes);
        return out.toByteArray();
    }

    private void put(int serial, byte[] data) {
        blocks.put(serial, data);
        while (blocks.containsKey(firstMissing)) {
            firstMissing++;
        }
    }

    /** The serial numbers of the blocks that have not come whole. */
    List<Integer> missing() {
        return IntStream.range(0, needed())
                .filter(serial -> !blocks.containsKey(serial))
                .boxed()
                .toList();
    }

    /** The data with the blocks whose CRC-9 failed, if there were any; otherwise the same as {@link #data}. */
    byte[] asHeard() {
        return failedCrcs == 0 || complete() ? data() : asHeard.toByteArray();
    }

    /** Whether all the blocks have come, and some have failed their CRC-9. */
    boolean lacksOnlyCrc9() {
        return !complete() && failedCrcs > 0 && asHeard.size() == needed() * (size - 2);
    }

    /**
     * Whether every block that came has failed its CRC-9. A stock TYT computes them all wrongly, so they then say
     * nothing.
     */
    boolean hasOnlyBadCrc9() {
        return failedCrcs > 0 && blocks.isEmpty();
    }

    private int needed() {
        return header.blocks() - (second == null ? 0 : 1);
    }

    boolean complete() {
        return firstMissing >= needed();
    }

    /** Whether a later, whole transmission is this one again. */
    boolean isRepeatedBy(Assembly<T> later) {
        int differing = 0;
        for (Map.Entry<Integer, byte[]> block : blocks.entrySet()) {
            if (!Arrays.equals(block.getValue(), later.blocks.get(block.getKey()))) {
                differing++;
            }
        }
        // Without their CRC-9, damaged blocks are among those that were kept.
        int tolerated = isUnnumbered() ? blocks.size() / 2 : 0;
        return differing <= tolerated
                && header.blocks() == later.header.blocks()
                && header.packetNumber() == later.header.packetNumber();
    }

    /** The data that is there, in order, with padding and CRC-32. */
    byte[] data() {
        var out = new ByteArrayOutputStream(blocks.size() * size);
        for (int serial = 0; serial < needed(); serial++) {
            byte[] block = blocks.get(serial);
            if (block != null) {
                out.writeBytes(block);
            }
        }
        return out.toByteArray();
    }

    String shortfall() {
        String count = (Math.max(0, needed()) - missing().size()) + " of " + needed() + " blocks";
        if (failedCrcs == 0) {
            return "the transmission is unfinished: " + count + " came";
        }
        return "the CRC-9 failed on " + failedCrcs + " of the blocks, and no retry made up for it: " + count
                + " are good";
    }
}
