package tms.air;

import java.util.Map;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/**
 * The two short forms of the IP and UDP headers on the air. Each names the ports by an index, and index 0 means that the
 * port follows in full.
 */
public final class CompressedHeader {
    private static final Map<Integer, Integer> STANDARD_PORTS = Map.of(1, 5016, 95, 4001, 97, 4005, 98, 4007);
    private static final Map<Integer, Integer> MOTOROLA_PORTS = Map.of(1, 4001, 3, 4005, 4, 4007);

    private CompressedHeader() {}

    /** Reads the standard's UDP/IPv4 compressed header (ETSI TS 102 361-3, clause 7.2.3), and its payload. */
    public static Content.Udp decode(byte[] data, Fields fields) throws MalformedException {
        var in = new WireReader(data, fields);
        in.label("compressed UDP/IP; ID ", in.number("IP ID", 2));
        skipNetworks(in);
        int source = in.number("source port index", 1) & 0x7F;
        in.label("", source);
        int destination = in.number("destination port index", 1) & 0x7F;
        in.label("", destination);
        return datagram(in, source, destination, STANDARD_PORTS);
    }

    /** Reads Motorola's own form, which starts in a {@link ProprietaryHeader}. */
    static Content.Udp decodeMotorola(byte[] data, Fields fields) throws MalformedException {
        var in = new WireReader(data, fields);
        skipNetworks(in);
        int indexes = in.number("port indexes", 1);
        in.label("Motorola's header: source and destination");
        in.labelled("IP ID", 2);
        return datagram(in, indexes >> 4, indexes & 15, MOTOROLA_PORTS);
    }

    private static void skipNetworks(WireReader in) throws MalformedException {
        in.skip("network indexes", 1);
        in.label("source and destination: 0 radio, 1 PC, 2 group");
    }

    private static Content.Udp datagram(WireReader in, int source, int destination, Map<Integer, Integer> ports)
            throws MalformedException {
        return new Content.Udp(
                port(in, source, ports), port(in, destination, ports), in.bytes("payload", in.remaining()));
    }

    private static int port(WireReader in, int index, Map<Integer, Integer> ports) throws MalformedException {
        return index == 0 ? in.labelled("port", 2) : ports.getOrDefault(index, 0);
    }
}
