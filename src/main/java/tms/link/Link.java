package tms.link;

import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;

/** One way to the radios: a control station, a hotspot or the simulator. None of its calls waits for the network. */
public interface Link {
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

    /** Whether a text may go again when its answer may have been lost, since a radio that had it would hide it. */
    default boolean hidesRepeats() {
        return true;
    }

    /** If this throws, nothing has left. */
    void send(OutboundPacket outbound) throws IOException;

    /** Sends what answers an arrival. That is not paced, so a link that knows its channel to be in use holds it back itself. */
    default void answer(OutboundPacket outbound) throws IOException {
        send(outbound);
    }
}
