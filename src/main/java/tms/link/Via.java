package tms.link;

import tms.position.Lrrp;

/**
 * A link's note of the way to a radio, which others only carry along. A zero leaves the choice to the link.
 *
 * @param station the control station
 * @param port the radio's port
 * @param localPort this PC's port
 */
public record Via(int station, int port, int localPort) {
    public static final Via ANY = new Via(0, 0, 0);
    public static final Via LRRP = new Via(0, Lrrp.PORT, Lrrp.PORT);
}
