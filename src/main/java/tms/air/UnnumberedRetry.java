package tms.air;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Places the blocks of a selective retry where a log has left their serial numbers out. They replace the missing or
 * damaged blocks in rising order, and the CRC-32 decides which those are.
 */
final class UnnumberedRetry {
    /** The most blocks that are checked for one retry. Far below 2^32, so that no wrong choice passes by chance. */
    private static final int BUDGET = 100_000;

    private final List<byte[]> heard;
    private final List<byte[]> resent;
    private final int count;
    private final Predicate<List<byte[]>> hasRightCrc;
    private int budget = BUDGET;

    /** The count is that of the whole message's blocks. */
    UnnumberedRetry(List<byte[]> heard, List<byte[]> resent, int count, Predicate<List<byte[]>> hasRightCrc) {
        this.heard = heard;
        this.resent = resent;
        this.count = count;
        this.hasRightCrc = hasRightCrc;
    }

    /**
     * The message's blocks after the retry. If no choice gives a right CRC, the receiver's request is followed, since
     * another retry may come.
     *
     * @param requested the serial numbers that the receiver asked for, or none if that was not heard
     */
    List<byte[]> merge(List<Integer> requested) {
        // Where some blocks were never heard, the others can be placed only if exactly those were resent.
        if (resent.size() > count || (heard.size() != count && heard.size() + resent.size() != count)) {
            return heard;
        }
        List<Integer> asked =
                requested.stream().filter(serial -> serial < count).toList();
        List<byte[]> asAsked = heard;
        if (asked.size() == resent.size()) {
            asAsked = place(asked);
            if (hasRightCrc.test(asAsked)) {
                return asAsked;
            }
        }
        return requireNonNullElse(search(new ArrayList<>(), 0), asAsked);
    }

    private @Nullable List<byte[]> search(List<Integer> serials, int from) {
        if (serials.size() == resent.size()) {
            budget -= count;
            List<byte[]> blocks = place(serials);
            return hasRightCrc.test(blocks) ? blocks : null;
        }
        int last = count - (resent.size() - serials.size());
        for (int serial = from; serial <= last && budget > 0; serial++) {
            serials.add(serial);
            List<byte[]> found = search(serials, serial + 1);
            serials.remove(serials.size() - 1);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private List<byte[]> place(List<Integer> serials) {
        List<byte[]> blocks = new ArrayList<>(heard);
        for (int i = 0; i < serials.size(); i++) {
            if (heard.size() == count) {
                blocks.set(serials.get(i), resent.get(i));
            } else {
                blocks.add(serials.get(i), resent.get(i));
            }
        }
        return blocks;
    }
}
