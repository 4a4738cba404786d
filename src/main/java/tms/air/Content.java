package tms.air;

import java.util.List;

/** What a transmission turned out to hold. */
public sealed interface Content {
    /** An IPv4 packet. */
    record Ip(byte[] packet) implements Content {}

    /** A UDP payload out of a compressed or Motorola's header. A port that has no known number is 0. */
    record Udp(int sourcePort, int port, byte[] payload) implements Content {}

    /** A text sent as defined short data. */
    record ShortText(String text) implements Content {}

    /** A text sent as unified data transport, on a Tier III system. */
    record UdtText(String text) implements Content {}

    /** The receiver's verdict on confirmed data; a selective one lists the blocks that it wants again. */
    record Response(Verdict verdict, List<Integer> missing) implements Content {}

    /** Data that is named and not interpreted. */
    record Opaque(String name, byte[] data) implements Content {}

    /** A position sent as unified data transport. The data is its blocks, with their CRC. */
    record UdtLocation(byte[] data) implements Content {}

    /** A failed or unfinished transmission, with what could be read of its data. */
    record Damaged(String cause, byte[] data) implements Content {}

    /** The classes of response. */
    enum Verdict {
        ACK,
        NACK,
        SELECTIVE
    }
}
