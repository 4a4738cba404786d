package tms.capture.container;

import java.time.Instant;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.capture.layer.Event;
import tms.capture.layer.InputStatistics;
import tms.capture.layer.LayerDecoder;
import tms.protocol.WireReader;

/** The link headers of capture files. */
final class LinkTypes {
    private static final int ETHERNET = 1;
    private static final int IPV4 = 0x0800;
    private static final Set<Integer> USB = Set.of(189, 220, 249);

    private LinkTypes() {}

    static boolean isKnown(int linkType) {
        return headerSize(linkType) >= 0;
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
    static void deliver(int linkType, byte[] frame, @Nullable Instant time, LayerDecoder layers) {
        int at = headerSize(linkType);
        if (at < 0) {
            String advice = USB.contains(linkType) ? " (USB; capture on the radio's network interface instead)" : "";
            layers.statistics().count("packet of link type " + linkType + advice);
            return;
        }
        if (frame.length < at + 20) {
            layers.statistics().count(InputStatistics.UNRELATED);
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
            layers.captured(Arrays.copyOfRange(frame, at, frame.length), new Event.Origin(0, time));
        } else {
            layers.statistics().count(InputStatistics.UNRELATED);
        }
    }
}
