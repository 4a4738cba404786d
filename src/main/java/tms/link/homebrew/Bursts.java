package tms.link.homebrew;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Call;
import tms.air.Packetizer;
import tms.air.RadioCheck;
import tms.link.Parcel;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UdpPacket;

/**
 * One transmission, ready for a hotspot.
 *
 * @param room how long the channel is to be left free after it, for the radio's answer
 * @param parcel what it carries; none for a response
 */
record Bursts(
        Call call,
        int slot,
        List<Block> blocks,
        Duration room,
        @Nullable Parcel parcel) {
    static final Duration GAP = Duration.ofMillis(60);

    /** MMDVMHost sends each preamble of data this many times, and those of a control block once. */
    static final int PREAMBLE_COPIES = 15;

    private static final Duration KEY_UP = Duration.ofMillis(600);
    private static final Duration ROOM_FOR_ACK = Duration.ofSeconds(4);
    private static final Duration ROOM_FOR_CHECK = Duration.ofSeconds(1);

    /** A text or another PDU as unconfirmed data, or with no PDU, a radio check. */
    static Bursts of(Parcel parcel, Network network, HomebrewPlan.Identity own, int packetId) {
        var call = new Call(own.id(), parcel.to().id(), parcel.to().isGroup());
        Pdu pdu = parcel.pdu();
        if (pdu == null) {
            return new Bursts(
                    call,
                    own.slot(),
                    RadioCheck.request(call, PREAMBLE_COPIES * own.preambles()),
                    ROOM_FOR_CHECK,
                    parcel);
        }
        int source = parcel.via().localPort() != 0
                ? parcel.via().localPort()
                : Port.of(pdu).number();
        byte[] packet = new UdpPacket(
                        network.address(Target.radio(own.id())),
                        source,
                        network.address(parcel.to()),
                        parcel.port(),
                        parcel.payload())
                .encode(packetId, Service.NORMAL);
        boolean draws = !call.group() && (parcel.awaitsAnswer() || pdu instanceof Text || pdu instanceof PlainText);
        return new Bursts(
                call,
                own.slot(),
                Packetizer.blocks(call, packet, own.preambles()),
                draws ? ROOM_FOR_ACK : Duration.ZERO,
                parcel);
    }

    /** From the first burst until the hotspot has done. It puts two idle bursts before a header. */
    Duration onAir() {
        int count = 0;
        for (Block block : blocks) {
            boolean multiplied = block.kind() == Block.Kind.CSBK && block.bytes()[2] < 0;
            count += multiplied ? PREAMBLE_COPIES : block.kind() == Block.Kind.HEADER ? 3 : 1;
        }
        return KEY_UP.plus(GAP.multipliedBy(count));
    }
}
