package tms.link.control;

import org.jspecify.annotations.Nullable;

/** A machine's network at one moment, as far as the route guard needs it. */
public interface Host {
    RouteTable table();

    /** The interface that a route names, if it is there. */
    @Nullable
    Adapter adapter(String device);

    /**
     * The address from which the system would really send to an address, whatever the table says; 0 if it would not.
     */
    int source(int address);

    /** Whether a datagram can be made to leave by a chosen interface. */
    boolean canChoose(Adapter adapter);
}
