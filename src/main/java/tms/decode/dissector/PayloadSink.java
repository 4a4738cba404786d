package tms.decode.dissector;

import tms.air.Block;
import tms.air.Call;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/** Receives what a {@link Wrapper} finds in one packet. */
final class PayloadSink {
    /** Spreads the values that name a channel over 64 bits. */
    private static final long MIX = 0x9E3779B97F4A7C15L;

    final Fields fields;
    private final AirFrameDecoder air;
    private final PacketDecoder packets;
    private final Event.Origin origin;
    private final long flow;

    /** The flow tells apart the copies of one transmission that a capture may hold. */
    PayloadSink(AirFrameDecoder air, PacketDecoder packets, Fields fields, Event.Origin origin, long flow) {
        this.air = air;
        this.packets = packets;
        this.fields = fields;
        this.origin = origin;
        this.flow = flow;
    }

    /** The channel on which the blocks of one transmission come, and no others meanwhile. */
    long channel(int repeater, Call call, int slot) {
        return (((flow * MIX + repeater) * MIX + call.key()) * MIX + slot) * MIX;
    }

    void burst(long channel, byte[] burst) throws MalformedException {
        air.burst(burst, channel, origin);
    }

    void block(long channel, Block block) {
        air.block(block, channel, origin);
    }

    void event(Event.Parties parties, Event.Body body, byte[] bytes) {
        packets.emit(new Event(origin, parties, body, bytes), flow == 0 ? EventSource.UNIQUE : flow);
    }

    /** The kind is a noun for {@link InputStatistics}. */
    void passOver(String kind) {
        air.statistics.count(kind);
    }
}
