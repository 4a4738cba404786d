package tms.link;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.Network;

/** The sockets or the login that one process holds for every command. One thread uses it. */
public interface Transport extends Closeable {
    /** Opens what a command needs, and returns its links.  */
    LinkSet attach(Network network, LinkRequirements requirements, LinkSettings settings) throws IOException;

    /** Does what is due, and hands over some or all of what has arrived. */
    void poll(Consumer<Arrival> receiver) throws IOException;

    /** When to poll even if the selector has not woken. */
    default @Nullable Instant nextPoll() {
        return null;
    }

    /** Whether closing it now would cut something off. */
    default boolean isBusy() {
        return false;
    }

    /**
     * While this is on, it makes room for another process's transport: beside it if it can, so that there is no gap.
     */
    default void setHandoverMode(boolean on) throws IOException {}
}
