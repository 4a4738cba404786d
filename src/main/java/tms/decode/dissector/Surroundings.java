package tms.decode.dissector;

/** What stood around some bytes. That says where a frame may end, and what it means if they are no frame. */
public enum Surroundings {
    /** They are a line of hex. In radio data, not knowing them is an error. */
    LINE,
    /** They are all of a dump, a literal or a datagram. If they are not known, they are passed over. */
    ENCLOSED,
    /** Words or code stand beside them, so they may be a mere part of something. */
    AMONG_WORDS,
    /** They are a part of a binary stream, whose start and end mean nothing. */
    STREAM,
    /** They were sent over the air, where all traffic is a radio's. */
    ON_AIR
}
