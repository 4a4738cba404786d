package tms.decode.dissector;

import tms.protocol.MalformedException;

/** A packet format around a burst, a block or a text. To add one, implement this and add it to {@link Wrappers}. */
interface Wrapper {
    /** The length of the packet that starts at a place; beyond the end if it is cut short; 0 if none starts there. */
    int length(byte[] bytes, int at, int end);

    /** Hands over what a packet holds. */
    void open(byte[] packet, PayloadSink payloads) throws MalformedException;

    /** Whether bytes are a packet of its link that carries nothing, such as a keep-alive. It is asked last. */
    default boolean carriesNoData(byte[] bytes) {
        return false;
    }
}
