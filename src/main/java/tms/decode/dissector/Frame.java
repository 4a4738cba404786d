package tms.decode.dissector;

import tms.decode.event.Event;

/**
 * Bytes out of a container.
 *
 * @param bytes the bytes
 * @param origin where they were
 * @param surroundings what stood around them
 * @param parties those that their line names
 */
public record Frame(byte[] bytes, Event.Origin origin, Surroundings surroundings, Event.Parties parties) {
    /** The longest line, dump or packet. */
    public static final int LIMIT = 1 << 20;

    /** What stood around some bytes, which says how much their being there means. */
    public enum Surroundings {
        /** Nothing: a line of hex. In radio data, not knowing them is an error. */
        ALONE,
        /**
         * More lines of the same width that are no frames, as in a dump of some other file. They are no text without a
         * size.
         */
        IN_DUMP,
        /** A dump or a file, whose end is theirs. If they are not known, they are passed over. */
        ENCLOSED,
        /** Other words. They may be a mere piece of something, so they count only if they vouch for themselves. */
        AMONG_WORDS,

        /** Nothing, but they are only one way to read their line. They count if the input stands alone or is radio data. */
        GUESSED
    }

    public Frame(byte[] bytes, Event.Origin origin, Surroundings surroundings) {
        this(bytes, origin, surroundings, Event.Parties.UNKNOWN);
    }

    public Frame inDump() {
        return new Frame(bytes, origin, Surroundings.IN_DUMP);
    }

    public Frame with(byte[] other) {
        return new Frame(other, origin, surroundings, parties);
    }
}
