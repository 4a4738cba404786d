package tms.capture.layer;

import tms.air.Block;
import tms.air.Burst;
import tms.air.Dmrd;
import tms.air.Reassembler;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/** Feeds blocks, bursts and DMRD packets to the reassembler, each on the channel that its wrapping names. */
final class AirFrames {
    /** Bursts have a channel for each sync and colour code, above the slots that logs name. */
    private static final long BURST_CHANNELS = 0x100;
    /** Spreads the values that name a DMRD channel over 64 bits. */
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private final Reassembler<Event.Origin> air;
    private final Fields fields;

    AirFrames(Reassembler<Event.Origin> air, Fields fields) {
        this.air = air;
        this.fields = fields;
    }

    void block(Frame frame) throws MalformedException {
        byte[] bytes = frame.bytes();
        if (!Block.isDataSize(bytes.length)) {
            throw new MalformedException(0, "a block has 12, 18 or 24 bytes, not " + bytes.length);
        }
        // A log's word counts for a header with a wrong CRC, and for data with a right one by chance.
        Block.Kind kind = frame.label().kind();
        Block block = Block.of(bytes);
        if (kind != null
                && bytes.length == Block.SIZE
                && (kind == Block.Kind.DATA || block.kind() == Block.Kind.DATA)) {
            block = new Block(kind, bytes, 0);
        }
        air.accept(frame.label().channel(), block, frame.origin());
    }

    void burst(Frame frame) throws MalformedException {
        Burst burst = Burst.decode(frame.bytes(), fields);
        if (burst != null) {
            long sender = 1L + Burst.sync(frame.bytes(), 0) + 4L * burst.colorCode();
            air.accept(BURST_CHANNELS * sender + Math.max(0, frame.label().channel()), burst.block(), frame.origin());
        }
    }

    /** The flow tells apart the copies of one transmission that a capture may hold. */
    void dmrd(byte[] bytes, long flow, Event.Origin origin) throws MalformedException {
        Dmrd packet = Dmrd.decode(bytes, fields);
        Burst burst = packet.isData() ? Burst.decode(packet.burst(), fields) : null;
        if (burst != null) {
            // The stream ID is no part of the channel, since it changes within a transmission.
            long sender = (flow * MIX + packet.repeater()) * MIX + packet.call().key();
            air.accept(sender * MIX + packet.slot(), burst.block(), origin);
        }
    }
}
