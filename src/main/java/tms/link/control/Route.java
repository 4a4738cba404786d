package tms.link.control;

import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;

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
    public boolean covers(int address) {
        return prefix == 0 || (address ^ destination) >>> (32 - prefix) == 0;
    }

    /** The route as {@code ip route} shows it. */
    public String describe() {
        String via = gateway == 0 ? "" : " via " + Ipv4.format(gateway);
        return Ipv4.format(destination) + "/" + prefix + via + " dev " + device;
    }

    /**
     * Whether the route covers more than one radio network, as a default route does, and those by which a VPN overrides
     * it.
     */
    public boolean isWide() {
        return prefix < 8;
    }

    /** Whether the route leads straight onto a link of this machine, and to no more than a /8. */
    boolean isOnLink() {
        return gateway == 0 && !isWide();
    }

    boolean isBetterThan(@Nullable Route other) {
        return other == null || prefix > other.prefix || (prefix == other.prefix && metric < other.metric);
    }
}
