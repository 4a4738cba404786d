package tms.link.control;

/**
 * A line of a routing table.
 *
 * @param destination the network's address
 * @param prefix the network's length in bits
 * @param gateway the next hop, or 0 for a network on the link
 * @param device the interface's name; on Windows, its address
 * @param metric the lower wins between equal prefixes
 * @param rejects whether the route throws datagrams away
 */
public record Route(int destination, int prefix, int gateway, String device, long metric, boolean rejects) {
    boolean covers(int address) {
        return prefix == 0 || (address ^ destination) >>> (32 - prefix) == 0;
    }

    /** A default route, or one of the two halves by which a VPN overrides it. */
    public boolean isDefault() {
        return prefix <= 1;
    }
}
