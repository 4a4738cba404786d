package tms.link;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;

/** One way to the radios: a control station, a hotspot or the simulator. None of its calls waits for the network. */
public interface Link {
    /** The longest that a link which {@link #provesTransmissions} takes over it. */
    Duration LONGEST_PROOF_WAIT = Duration.ofSeconds(30);

    /** Names the channel. Links of the same name share a pace. */
    String name();

    /** The address of its control station, or 0 if it has none. */
    default int station() {
        return 0;
    }

    /** Why it cannot reach a target now, or with none, any radio; nothing if it can. */
    @Nullable
    Outage outage(@Nullable Target to);

    TransmissionCost cost(OutboundPacket outbound);

    /** When the channel is free, as far as the link can hear. */
    default Instant freeAt() {
        return Instant.EPOCH;
    }

    /** Whether it is up, but what lies beyond it may not be yet. Stored texts wait for that, since nobody watches them fail. */
    default boolean isSettling() {
        return false;
    }

    /** Whether each packet that it is given to send is followed by an {@link Arrival.Proof}. */
    default boolean provesTransmissions() {
        return false;
    }

    /** The way that a packet to a target takes, for the log. */
    default String wayTo(Target to) {
        return "by " + name();
    }

    /** If this throws, nothing has left. */
    void send(OutboundPacket outbound) throws IOException;

    /** A listener has taken a datagram. A link that confirms data itself, below the PDU, does so now and not before. */
    default void confirm(Arrival.Datagram datagram) {}

    /**
     * Sends what answers an arrival. That is not paced, so a link that knows its channel to be in use holds it back
     * itself.
     */
    default void answer(OutboundPacket outbound) throws IOException {
        send(outbound);
    }
}
