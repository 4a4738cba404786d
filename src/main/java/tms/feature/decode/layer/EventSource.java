package tms.feature.decode.layer;

import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.feature.decode.event.DuplicateEventFilter;
import tms.feature.decode.event.Event;

/**
 * Where the bytes of an event came from.
 *
 * @param origin their place in the input
 * @param form stands for the way in which they were shown; see {@link DuplicateEventFilter}. {@link #UNIQUE} duplicates nothing.
 * @param firstBlock the kind of the first block, if the bytes came as blocks
 * @param doubtful whether nothing vouches for the bytes; see {@link EvidenceFilter}
 */
record EventSource(Event.Origin origin, long form, Block.@Nullable Kind firstBlock, boolean doubtful) {
    static final long UNIQUE = Long.MIN_VALUE;

    EventSource(Event.Origin origin, long form) {
        this(origin, form, null);
    }

    EventSource(Event.Origin origin, long form, Block.@Nullable Kind firstBlock) {
        this(origin, form, firstBlock, false);
    }

    EventSource doubted() {
        return new EventSource(origin, form, firstBlock, true);
    }

    /** A transmission that begins with a data block has lost its header. */
    boolean lacksHeader() {
        return firstBlock == Block.Kind.DATA;
    }
}
