package tms.capture.layer;

/**
 * Where the bytes of an event came from.
 *
 * @param origin their place in the input
 * @param form stands for the way in which they were shown; see {@link DuplicateEventFilter}. {@link #UNIQUE} is the twin of nothing.
 */
record EventSource(Event.Origin origin, long form) {
    static final long UNIQUE = Long.MIN_VALUE;
}
