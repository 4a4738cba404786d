package tms.decode.dissector;

import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.decode.event.DuplicateEventFilter;
import tms.decode.event.Event;

/**
 * Where the bytes of an event came from.
 *
 * @param origin their place in the input
 * @param form stands for the way in which they were shown; see {@link DuplicateEventFilter}. {@link #UNIQUE} duplicates nothing.
 * @param firstBlock the kind of the first block, if the bytes came as blocks
 * @param doubtful whether nothing vouches for the bytes; see {@link EvidenceFilter}
 * @param parties those of a payload that has no header to name them
 */
record EventSource(
        Event.Origin origin, long form, Block.@Nullable Kind firstBlock, boolean doubtful, Event.Parties parties) {
    static final long UNIQUE = Long.MIN_VALUE;

    EventSource(Event.Origin origin, long form) {
        this(origin, form, null);
    }

    EventSource(Event.Origin origin, long form, Block.@Nullable Kind firstBlock) {
        this(origin, form, firstBlock, false, Event.Parties.UNKNOWN);
    }

    EventSource doubted() {
        return new EventSource(origin, form, firstBlock, true, parties);
    }

    static EventSource of(Frame frame, Layer layer) {
        long form = frame.origin().line() == 0 ? UNIQUE : -2L - layer.ordinal();
        return new EventSource(
                frame.origin(), form, null, frame.surroundings() == Frame.Surroundings.GUESSED, frame.parties());
    }

    /** A transmission that begins with a data block has lost its header. */
    boolean lacksHeader() {
        return firstBlock == Block.Kind.DATA;
    }
}
