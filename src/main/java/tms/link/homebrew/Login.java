package tms.link.homebrew;

import java.net.SocketAddress;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.link.Outage;

/** One side of a login, which it keeps alive and makes again. */
interface Login {
    /** A run that has an end waits this long for the first login, which DMRGateway may take 22 s to make. */
    Duration FIRST_PATIENCE = Duration.ofSeconds(30);

    /** The socket. */
    interface PacketSender {
        /** Returns whether it has left. */
        boolean send(byte[] packet, SocketAddress to);
    }

    /**
     * The other side of a login that stands.
     *
     * @param id the login ID, which every burst must carry
     * @param serial tells this login from an earlier one of the same ID and address
     * @param simplex whether the hotspot has said that it has only slot 2
     */
    record Peer(SocketAddress address, int id, long serial, boolean simplex) {}

    @Nullable
    Peer peer();

    /** The latest time at which the peer is known to have been there, by a ping or the answer to one. */
    Instant aliveAt();

    /** Whether the peer has just come back, and its hotspots may not have. */
    default boolean isSettling(Instant now) {
        return false;
    }

    /** Asks the peer for a sign of life after a time, where this side is the one that pings. */
    default void probeAfter(Instant time) {}

    /** Why there is no peer. */
    Outage outage();

    void receive(LoginPacket signal, SocketAddress from, Instant now);

    /** Does what is due, and returns when to be called next. */
    @Nullable
    Instant tick(Instant now);

    void logOut();
}
