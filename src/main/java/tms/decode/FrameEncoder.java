package tms.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.air.Packetizer;
import tms.decode.dissector.Layer;
import tms.message.Draft;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UdpPacket;
import tms.strings.BadInputException;

/**
 * Turns the parts of a text into the bytes of one layer, as they would be sent.
 *
 * @param network the fleet's address plan
 * @param from the sending radio
 * @param air how the frames below IP are made
 */
record FrameEncoder(Network network, int from, AirSettings air) {
    private static final int IP_HEADER = 20;

    /** The layers that a text has. For {@link Layer#PCAP} it gives IP packets, which the caller puts in a capture file. */
    static final Layer[] LAYERS = {
        Layer.PDU,
        Layer.TMS,
        Layer.DMR_STANDARD,
        Layer.UDP,
        Layer.IP,
        Layer.BLOCKS,
        Layer.BURSTS,
        Layer.DMRD,
        Layer.PCAP
    };

    /** What a transmission on the air has beside its packet. */
    record AirSettings(int preambles, int colorCode, int slot) {}

    /** The parts are numbered on from the first number. */
    List<byte[]> encode(Layer layer, Target to, List<Pdu> parts, int firstSeq, Draft draft) {
        List<byte[]> frames = new ArrayList<>();
        int seq = firstSeq;
        Service service = draft.service();
        for (Pdu part : parts) {
            byte[] payload = (part instanceof Text text ? text.withSeq(seq) : part).encode();

            int port = Port.of(part).number();
            var udp = new UdpPacket(network.address(Target.radio(from)), port, network.address(to), port, payload);
            switch (layer) {
                case PDU, TMS, DMR_STANDARD -> frames.add(payload);
                case UDP -> frames.add(withoutIpHeader(udp.encode(seq, service)));
                case IP, PCAP -> frames.add(udp.encode(seq, service));
                default -> addAirFrames(layer, to, udp.encode(seq, service), seq + 1, frames);
            }
            seq = (seq + 1) % (seq < 32 ? 32 : 128);
        }
        return frames;
    }

    private static byte[] withoutIpHeader(byte[] packet) {
        return Arrays.copyOfRange(packet, IP_HEADER, packet.length);
    }

    private void addAirFrames(Layer layer, Target to, byte[] packet, int stream, List<byte[]> frames) {
        if (!to.hasId()) {
            throw new BadInputException(
                    "'" + to + "' is no radio or talkgroup, so it has no ID on the air; use --layer ip");
        }
        var call = new Call(from, to.id(), to.isGroup());
        for (Block block : Packetizer.blocks(call, packet, air.preambles)) {
            var burst = new Burst(air.colorCode, block);
            switch (layer) {
                case BLOCKS -> frames.add(block.bytes());
                case BURSTS -> frames.add(burst.encode());
                default ->
                    frames.add(Dmrd.of(frames.size(), call, from, air.slot, stream, burst)
                            .encode());
            }
        }
    }
}
