package tms.decode.dissector;

/** What vouches for a frame, from the least to the most. */
public enum Trust {
    /** Nothing: the bytes merely read as something. {@link EvidenceFilter} holds their events back. */
    UNPROVEN,
    /** Something says what they are: a log, the user, a header around them, or their own size with content to match. */
    LABELLED,
    /** A checksum covers all of them. It overrules a check inside that fails. */
    CHECKSUMMED
}
