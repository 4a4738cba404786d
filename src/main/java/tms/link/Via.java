package tms.link;

import tms.message.Format;
import tms.position.Lrrp;

/**
 * A link's note of the way to a radio, which others only carry along. A zero leaves the choice to the link.
 *
 * @param station the control station
 * @param port the radio's port
 * @param localPort this PC's port
 * @param bigEndian whether a DMR Standard text goes as Hytera writes it. The published {@code PlainText} cannot say so.
 */
public record Via(int station, int port, int localPort, boolean bigEndian) {
    public static final Via ANY = new Via(0, 0, 0);

    /** The way of LRRP. Its messages travel as an {@code UnknownPdu}, since the published {@code Pdu} is sealed. */
    public static final Via LRRP = new Via(0, Lrrp.PORT, Lrrp.PORT);

    public Via(int station, int port, int localPort) {
        this(station, port, localPort, false);
    }

    public Via withFormat(Format format) {
        return new Via(station, port, localPort, format == Format.DMR_STANDARD_BE);
    }
}
