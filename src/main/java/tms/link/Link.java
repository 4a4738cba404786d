package tms.link;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;

/** A way to the radios. One thread uses it, and none of its calls waits for the network. */
public interface Link extends Closeable {
    /** Stands for a port where ICMP echo is meant. */
    int ECHO = -1;

    /** Makes a link that wakes a selector whenever there is something to poll. */
    @FunctionalInterface
    interface Factory {
        Link open(Selector selector) throws IOException;
    }

    /** Takes a local port, unless it has it already. */
    void open(int localPort) throws IOException;

    /** Lets go of every port but these. */
    void retain(Set<Integer> localPorts) throws IOException;

    /** While this is on, another link that has it on too may hold the same ports, so that they pass with no gap. */
    default void overlap(boolean on) throws IOException {}

    void send(Endpoint to, byte[] payload) throws IOException;

    /** Sends an ICMP echo, whose answer repeats the 16-bit token. */
    void echo(Endpoint to, int token, Duration timeout) throws IOException;

    /** Hands over some or all of what has arrived. */
    void poll(Consumer<Arrival> receiver) throws IOException;
}
