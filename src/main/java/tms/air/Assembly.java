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

/** The blocks of one header, as they come in. */
final class Assembly<T> {
    final DataHeader header;
    final T origin;

    @Nullable
    ProprietaryHeader second;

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
        return size == 0 ? ConfirmedBlock.isWholeSize(blockSize) || header.hasConfirmedBlocks() : blockSize == size;
    }

    boolean takesAsSecondHeader(Block block) {
        return seen == 0 && ProprietaryHeader.is(block);
    }

    boolean isEncrypted() {
        return second != null && second.announcesEncryption();
    }

    void add(Block block, Fields fields) {
        byte[] bytes = block.bytes();
        boolean isSecond = takesAsSecondHeader(block);
        corrected += block.corrected();
        awaited--;
        seen++;
        if (isSecond) {
            second = new ProprietaryHeader(bytes);
            second.explain(fields);
            return;
        }
        size = bytes.length;
        if (!header.hasConfirmedBlocks() || isUnnumbered()) {
            if (resumed) {
                resent.add(bytes);
            } else {
                put(firstMissing, bytes);
            }
            fields.add("data block", bytes, "");
            return;
        }
        var confirmed = new ConfirmedBlock(bytes);
        if (!resumed) {
            asHeard.writeBytes(confirmed.data());
        }
        if (confirmed.isIntact()) {
            put(confirmed.serial(), confirmed.data());
        } else {
            failedCrcs++;
        }
        if (fields.wanted()) {
            confirmed.explain(fields);
        }
    }

    /** Whether this is confirmed data from a log that leaves out each block's serial number and CRC-9. */
    boolean isUnnumbered() {
        return !ConfirmedBlock.isWholeSize(size);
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
        return !complete() && failedCrcs > 0 && asHeard.size() == needed() * (size - ConfirmedBlock.LEAD);
    }

    /** Whether every block that came has failed its CRC-9. */
    boolean hasOnlyBadCrc9() {
        return Quirks.isCrc9Meaningless(blocks.size(), failedCrcs);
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
                && header.sendSequenceNumber() == later.header.sendSequenceNumber();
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
