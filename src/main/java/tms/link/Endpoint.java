package tms.link;

import tms.link.control.Routing;
import tms.protocol.Service;
import tms.protocol.Target;

/** Where a datagram goes, from which port, and how. */
public record Endpoint(Routing routing, int address, int port, int localPort, Service service) {
    public Target target() {
        return routing.network().target(address);
    }
}
