package tms.protocol;

/** How the control station treats a datagram. The IP TOS byte selects it. */
public enum Service {
    NORMAL(0x00),
    /** Goes ahead of the radio's queue. */
    PRIORITY(0x01),
    /** Interrupts voice. */
    IMMEDIATE(0x02),
    /** Dropped when the channel is busy. */
    UNBUFFERED(0x80),
    UNBUFFERED_IMMEDIATE(0x82);

    private final int tos;

    Service(int tos) {
        this.tos = tos;
    }

    public int tos() {
        return tos;
    }

    /** 2 for immediate, 1 for priority, otherwise 0. */
    public int urgency() {
        return tos & 3;
    }
}
