package tms.feature.decode.layer;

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
