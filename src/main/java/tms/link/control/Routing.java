package tms.link.control;

import tms.protocol.Network;

/**
 * What the route guard needs to know.
 *
 * @param network the fleet's address plan
 * @param station the control station's address on USB
 * @param anyRoute whether the user has switched the guard off
 */
public record Routing(Network network, int station, boolean anyRoute) {
    /** The station's address on Bluetooth, which follows from the one on USB. */
    public int bluetoothStation() {
        return station + 256;
    }
}
