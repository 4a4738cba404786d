package tms.protocol;

/** The payload of one UDP datagram to or from a radio. */
public sealed interface Pdu permits Text, PlainText, Ack, Availability, Ars, LrrpPdu, UnknownPdu {
    /** A datagram is at most 1500 bytes with its IP and UDP headers. */
    int MAX_SIZE = 1500 - UdpPacket.HEADERS;

    byte[] encode();

    /** Reads a payload whose port is not known. */
    static Pdu decode(byte[] payload) throws MalformedException {
        return Port.guess(payload).decode(payload, Fields.NONE);
    }
}
