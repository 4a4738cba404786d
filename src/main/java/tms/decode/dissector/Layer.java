package tms.decode.dissector;

import tms.decode.event.ForeignProtocol;

/** What a frame can be. */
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
    /** The {@link ForeignProtocol}. */
    TMP,
    LRRP,
    NMEA,
    /** Hytera's text and location protocols. */
    HYTERA,

    /** A capture file, whose packets say themselves what they are. */
    PCAP
}
