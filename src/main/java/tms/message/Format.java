package tms.message;

/** The formats in which a text can be sent. */
public enum Format {
    MOTOROLA,
    DMR_STANDARD
}
