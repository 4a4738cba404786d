package tms.link.homebrew;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Call;
import tms.air.Packetizer;
import tms.air.RadioCheck;
import tms.link.OutboundPacket;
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
 * @param outbound what it carries; none for a response
 */
record BurstSequence(
        Call call,
        int slot,
        List<Block> blocks,
        Duration room,
        @Nullable OutboundPacket outbound) {
    static final Duration GAP = Duration.ofMillis(60);

    /** MMDVMHost sends each preamble of data this many times, and those of a control block once. */
    static final int PREAMBLE_COPIES = 15;

    private static final Duration KEY_UP = Duration.ofMillis(600);
    private static final Duration ROOM_FOR_ACK = Duration.ofSeconds(4);
    private static final Duration ROOM_FOR_CHECK = Duration.ofSeconds(1);

    /** A text or another PDU as unconfirmed data, or with no PDU, a radio check. */
    static BurstSequence of(OutboundPacket outbound, Network network, HomebrewConfig.Identity own, int packetId) {
        var call = new Call(own.id(), outbound.to().id(), outbound.to().isGroup());
        Pdu pdu = outbound.pdu();
        if (pdu == null) {
            return new BurstSequence(
                    call,
                    own.slot(),
                    RadioCheck.request(call, PREAMBLE_COPIES * own.preambles()),
                    ROOM_FOR_CHECK,
                    outbound);
        }
        int source;
        if (outbound.via().localPort() != 0) {
            source = outbound.via().localPort();
        } else {
            source = Port.of(pdu).number();
        }
        byte[] packet = new UdpPacket(
                        network.address(Target.radio(own.id())),
                        source,
                        network.address(outbound.to()),
                        outbound.port(),
                        outbound.payload())
                .encode(packetId, Service.NORMAL);
        boolean draws = !call.group() && (outbound.awaitsAnswer() || pdu instanceof Text || pdu instanceof PlainText);
        return new BurstSequence(
                call,
                own.slot(),
                Packetizer.blocks(call, packet, own.preambles()),
                draws ? ROOM_FOR_ACK : Duration.ZERO,
                outbound);
    }

    /** From the first burst until the hotspot has done. It puts two idle bursts before a header. */
    Duration onAir() {
        int count = 0;
        for (Block block : blocks) {
            boolean multiplied = block.kind() == Block.Kind.CSBK && block.bytes()[2] < 0;
            if (multiplied) {
                count += PREAMBLE_COPIES;
            } else if (block.kind() == Block.Kind.HEADER) {
                count += 3;
            } else {
                count++;
            }
        }
        return KEY_UP.plus(GAP.multipliedBy(count));
    }
}
