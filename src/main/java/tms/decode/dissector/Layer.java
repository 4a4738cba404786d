package tms.decode.dissector;

/** What a frame can be, as {@code decode --as} and {@code encode --layer} name it. */
public enum Layer {
    /** Any of the next three. */
    PDU,
    TMS,
    DMR_STANDARD,
    ARS,
    UDP,
    IP,
    BLOCKS,
    BURSTS,
    DMRD,
    /** A packet to or from the pager encoder. */
    TMP,
    LRRP,
    NMEA,
    /** Hytera's text and location protocols, and its link between repeaters. */
    HYTERA,
    /** A capture file, whose packets say themselves what they are. */
    PCAP
}
