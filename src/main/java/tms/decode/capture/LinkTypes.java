package tms.decode.capture;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.decode.event.InputStatistics;
import tms.protocol.WireReader;

/** The link headers of capture files. */
final class LinkTypes {
    private static final int ETHERNET = 1;
    /** macOS's PKTAP, whose header names the link type of the frame after it. */
    private static final int PKTAP = 258;

    private static final int IPV4 = 0x0800;
    private static final Set<Integer> USB = Set.of(189, 220, 249);

    private LinkTypes() {}

    static boolean isKnown(int linkType) {
        return linkType == PKTAP || headerSize(linkType) >= 0;
    }

    private static int headerSize(int linkType) {
        return switch (linkType) {
            case 12, 14, 101, 228 -> 0; // raw IP, under its various numbers
            case 0, 108 -> 4; // loopback
            case ETHERNET -> 14;
            case 113 -> 16; // Linux cooked
            case 276 -> 20; // Linux cooked v2
            default -> -1;
        };
    }

    /** Passes on the IPv4 packet in a frame, if there is one. */
    static void deliver(int linkType, byte[] frame, @Nullable Instant time, PacketSink sink) {
        if (linkType == PKTAP) {
            deliverTapped(frame, time, sink);
            return;
        }
        int at = headerSize(linkType);
        if (at < 0) {
            String advice = USB.contains(linkType) ? " (USB; capture on the radio's network interface instead)" : "";
            sink.passOver("packet of link type " + linkType + advice);
            return;
        }
        if (frame.length < at + 20) {
            sink.passOver(InputStatistics.UNRELATED);
            return;
        }
        int type;
        if (at < 14) {
            type = IPV4;
        } else {
            type = WireReader.number(frame, at == 20 ? 0 : at - 2, 2);
        }
        while ((type == 0x8100 || type == 0x88A8 || type == 0x9100) && at + 4 < frame.length) { // VLAN tags
            type = WireReader.number(frame, at + 2, 2);
            at += 4;
        }
        if (type == IPV4 && frame[at] >> 4 == 4) {
            sink.packet(at == 0 ? frame : Arrays.copyOfRange(frame, at, frame.length), time);
        } else {
            sink.passOver(InputStatistics.UNRELATED);
        }
    }

    /**
     * The header starts with three little-endian words: its length, 1 if a frame follows, and that frame's link type.
     */
    private static void deliverTapped(byte[] tapped, @Nullable Instant time, PacketSink sink) {
        ByteBuffer header = ByteBuffer.wrap(tapped).order(ByteOrder.LITTLE_ENDIAN);
        boolean hasFrame = tapped.length >= 12
                && header.getInt(0) >= 12
                && header.getInt(0) <= tapped.length
                && header.getInt(4) == 1
                && header.getInt(8) != PKTAP;
        if (hasFrame) {
            deliver(header.getInt(8), Arrays.copyOfRange(tapped, header.getInt(0), tapped.length), time, sink);
        } else {
            sink.passOver(InputStatistics.UNRELATED);
        }
    }
}
