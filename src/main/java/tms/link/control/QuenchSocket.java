package tms.link.control;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.IpPacket;
import tms.protocol.MalformedException;
import tms.protocol.UdpPacket;

/**
 * Hears ICMP source quench, by which a control station says that it had no room for a datagram. Linux passes that to
 * no UDP socket, so it takes a raw one, which needs root or {@code CAP_NET_RAW}.
 */
final class QuenchSocket {
    /** No selector can watch this socket. A station answers over its cable at once, so it is read just after a send. */
    private static final Duration WATCH = Duration.ofSeconds(1);

    private static final Duration INTERVAL = Duration.ofMillis(50);
    private static final int BATCH = 256;
    private static final int ICMP_HEADER = 8;

    private final NativeSocket socket;
    private final InstantSource clock;
    private Instant watchedUntil = Instant.EPOCH;

    private QuenchSocket(NativeSocket socket, InstantSource clock) {
        this.socket = socket;
        this.clock = clock;
    }

    /** Returns null where the system or the user's rights allow none. */
    static @Nullable QuenchSocket open(int bind, InstantSource clock) {
        NativeSocket socket = LiveHost.canChooseAny() ? NativeSocket.icmp(NativeSocket.RAW, bind) : null;
        if (socket == null) {
            return null;
        }
        socket.hearOnly(IcmpRefusals.NO_ROOM.type());
        return new QuenchSocket(socket, clock);
    }

    void sent() {
        watchedUntil = clock.instant().plus(WATCH);
    }

    @Nullable
    Instant nextPoll() {
        Instant now = clock.instant();
        return now.isBefore(watchedUntil) ? now.plus(INTERVAL) : null;
    }

    /** The errors about datagrams from some ports, in the form in which a UDP socket gives its own. */
    List<NativeSocket.Packet> poll(Set<Integer> localPorts) {
        List<NativeSocket.Packet> errors = new ArrayList<>();
        for (int i = 0; i < BATCH; i++) {
            NativeSocket.Packet packet = socket.nextPacket();
            if (packet == null) {
                break;
            }
            NativeSocket.Packet error = read(packet, localPorts);
            if (error != null) {
                errors.add(error);
            }
        }
        return errors;
    }

    /** Returns null unless the IP packet is a source quench about a datagram from one of the ports. */
    static NativeSocket.@Nullable Packet read(NativeSocket.Packet packet, Set<Integer> localPorts) {
        try {
            byte[] icmp = IpPacket.decode(packet.data(), Fields.NONE).body();
            if (icmp.length < ICMP_HEADER || icmp[0] != IcmpRefusals.NO_ROOM.type()) {
                return null;
            }
            IpPacket quoted = IpPacket.decode(Arrays.copyOfRange(icmp, ICMP_HEADER, icmp.length), Fields.NONE);
            UdpPacket udp = UdpPacket.decode(quoted, Fields.NONE);
            if (quoted.protocol() != IpPacket.UDP || !localPorts.contains(udp.sourcePort())) {
                return null;
            }
            return new NativeSocket.Packet(
                    udp.destination(),
                    udp.port(),
                    packet.adapter(),
                    udp.payload(),
                    IcmpRefusals.NO_ROOM,
                    packet.address());
        } catch (MalformedException e) {
            return null;
        }
    }

    void close() {
        socket.close();
    }
}
