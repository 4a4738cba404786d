package tms.feature.decode.layer;

import tms.feature.decode.event.ForeignProtocol;

/** What a frame can be. */
public enum Layer {
    TMS,
    DMR_STANDARD,
    ARS,
    IP,
    BLOCKS,
    BURSTS,
    DMRD,
    /** The {@link ForeignProtocol}. */
    TMP,
    LRRP,
    NMEA,
    /** Hytera's text and location protocols. */
    HYTERA
}
