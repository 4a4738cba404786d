package tms.service;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.control.Routing;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;

/**
 * What a listener is to do.
 *
 * @param routing the fleet's addresses, and the guard
 * @param port the local port for Motorola's format
 * @param from the only senders to heed; all, if there are none
 * @param acknowledge whether texts are acknowledged
 * @param count how many texts to take
 * @param hook what to run for each
 * @param reply whether the hook's output goes back to the sender
 * @param maxReplies the most texts that go to one radio in a minute
 * @param announce whether a radio that registers is told of the service
 * @param relay whether texts are forwarded by their address field
 */
public record ListenerRules(
        Routing routing,
        int port,
        Set<Target> from,
        boolean acknowledge,
        long count,
        @Nullable Hook hook,
        boolean reply,
        int maxReplies,
        boolean announce,
        boolean relay) {

    boolean heeds(Target sender) {
        return from.isEmpty() || from.contains(sender) || (sender.hasId() && from.contains(Target.radio(sender.id())));
    }

    /** A sender as hooks and relayed texts name it: its bare ID, or else its address. */
    static String idOf(Target sender) {
        return sender.hasId() ? Integer.toString(sender.id()) : sender.toString();
    }

    /** The address and port that a datagram came from. */
    Endpoint back(Arrival.Datagram datagram) {
        return new Endpoint(routing, datagram.source(), datagram.sourcePort(), datagram.localPort(), Service.NORMAL);
    }

    /** The text port of the radio at an address. */
    Endpoint radio(int address) {
        return new Endpoint(routing, address, Port.TMS.number(), port, Service.NORMAL);
    }
}
