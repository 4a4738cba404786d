package tms.decode.event;

import tms.protocol.Fields;

/** A protocol that is no part of DMR, and that the decoder is to recognise all the same. */
public interface ForeignProtocol {
    /** The length of the packet that starts at a place; beyond the end if it is cut short; 0 if none starts there. */
    int length(byte[] bytes, int at, int end);

    Event.Body decode(byte[] packet, Fields fields);
}
